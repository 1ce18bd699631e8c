#pragma once

#include <array>
#include <memory>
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

/// One solver at work on SMT-LIB text. It is killed with this object.
class SolverRun {
 public:
  SolverRun(std::string_view solver, std::string script, Clock::time_point deadline);

  bool running() const { return child_ && child_->running(); }

  /// What it has said so far. An answer counts only if the solver exited cleanly and, for unsat,
  /// printed nothing else on its standard output.
  Answer answer() const;

  /// Lets those that still run go on, for a moment at the most.
  static void pump(const std::vector<const SolverRun*>& runs);

 private:
  std::string_view solver_;
  std::unique_ptr<const std::string> script_;
  std::unique_ptr<Child> child_;
};

/// The answer of each solver to one script, by `deadline` at the latest.
std::vector<Answer> ask_both_solvers(const std::string& script, Clock::time_point deadline);

}  // namespace fibsqrt::detail
