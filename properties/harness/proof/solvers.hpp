#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "harness/system/process.hpp"

namespace fibsqrt::detail {

inline constexpr std::array<std::string_view, 2> solver_names{"z3", "cvc5"};

struct Answer {
  enum class Kind { sat, unsat, none };
  std::string solver;
  Kind kind = Kind::none;
  std::string text;  ///< the model after sat; after none, what went wrong
};

/// Runs z3 and cvc5 side by side on SMT-LIB text.
class Solvers {
 public:
  /// Unless `patient`, one solver gets only a short while more once the other has answered.
  explicit Solvers(bool patient) : patient_(patient) {}

  /// One answer for each solver, by `deadline` at the latest. An answer counts only if the solver
  /// exited cleanly and, for unsat, printed nothing else.
  std::vector<Answer> ask(const std::string& script, Clock::time_point deadline);

 private:
  bool patient_;
  bool one_lags_ = false;
};

}  // namespace fibsqrt::detail
