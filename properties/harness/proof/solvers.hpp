#pragma once

#include <array>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "fibsqrt/detail/fraction.hpp"
#include "harness/proof/smt.hpp"
#include "harness/system/backstop.hpp"

namespace fibsqrt::detail {

inline constexpr std::array<std::string_view, 2> solver_names{"z3", "cvc5"};

/// A way to run a solver. z3's default changes its method by the wall clock, so ours name one.
struct SolverMethod {
  std::string_view solver;
  std::string_view tactic;
  /// For each Encoding, how many of its own steps take about as long as one of ours. It is not
  /// given those with 0.
  std::array<double, 3> paces;

  double pace(Encoding encoding) const { return paces.at(static_cast<std::size_t>(encoding)); }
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

/// How a solver's process ended. It counts as sat or unsat only after a clean exit, and as unsat
/// only if it printed nothing else on its standard output.
struct Ending {
  enum class Kind {
    sat,
    unsat,
    gave_up,  ///< more steps might help
    failed,
    overran,  ///< it took far more processor time than its steps can need
    hung,     ///< the wall clock stopped it
  };
  Kind kind;
  std::string text;  ///< the model after sat; otherwise what went wrong, if anything
};

/// One solver on one script.
struct Attempt {
  SolverMethod method;
  Encoding encoding;
  std::function<const std::string&()> script;  ///< SMT-LIB that ends with (check-sat)
  std::function<bool()> wanted;                ///< once false, it must stay so
  std::function<void(const Ending&)> take;
};

/// Gives each attempt that many steps, and takes their endings in the order of the list, so that
/// nothing depends on which ends first. Later ones start early, but no more run than there are
/// cores. At `end` the one whose turn it is has hung, and of the rest only those that have ended
/// are taken.
void run_in_order(const std::vector<Attempt>& attempts, std::uint64_t steps, Clock::time_point end);

/// The value of `name` in a model, if it is a fraction that is not negative.
std::optional<Rational> model_value(const std::string& model, const std::string& name);

}  // namespace fibsqrt::detail
