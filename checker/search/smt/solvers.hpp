#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "checker/process/deadline.hpp"
#include "checker/search/smt/encodings.hpp"
#include "fibsqrt/detail/fraction.hpp"

namespace fibsqrt::detail {

inline constexpr std::array<std::string_view, 2> solver_names{"z3", "cvc5"};

/// A way to run a solver. z3's default changes its method by the wall clock, so ours name one.
struct SolverMethod {
  std::string_view solver;
  std::string_view tactic;
  /// For each Encoding, its own resource units that take about as long as one of ours. With 0, it
  /// is not given that encoding.
  std::array<double, 3> rlimit_scales;

  double rlimit_scale(Encoding encoding) const {
    return rlimit_scales.at(static_cast<std::size_t>(encoding));
  }
};

inline constexpr std::array<SolverMethod, 3> solver_methods{
    {{"z3", "smt", {1, 1, 1}}, {"z3", "qfnra-nlsat", {0, 0, 16}}, {"cvc5", "", {0.5, 0.25, 0.1}}}};

/// Most of z3's start is spent in faults on small pages. This in its environment more than halves
/// it.
inline constexpr const char* z3_malloc =
    "GLIBC_TUNABLES=glibc.malloc.hugetlb=1:glibc.malloc.mmap_threshold=33554432:"
    "glibc.malloc.trim_threshold=1000000000:glibc.malloc.top_pad=33554432";

/// Those of solver_names that are on the PATH.
std::vector<std::string_view> installed_solvers();

/// What one solver has said to one query.
struct Reply {
  enum class Kind {
    sat,
    unsat,    ///< it ended cleanly, and printed nothing else on its standard output
    gave_up,  ///< more resource units might help
    failed,
    stopped,  ///< it hung, or took far more processor time than its units can need
  };
  Kind kind;
  std::string text = {};  ///< the model, or else what went wrong
};

/// Gives a solver `units` for `script`, which ends with (check-sat). At `end` it is stopped.
Reply run_solver(const SolverMethod& method, Encoding encoding, std::int64_t units,
                 const std::string& script, Clock::time_point end);

/// The value of `name` in a model, if it is a fraction that is not negative.
std::optional<Rational> model_value(const std::string& model, const std::string& name);

}  // namespace fibsqrt::detail
