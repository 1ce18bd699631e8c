#pragma once

#include <optional>
#include <string>
#include <vector>

#include "checker/contract/machine_type.hpp"
#include "checker/contract/oracle.hpp"
#include "checker/term/program.hpp"
#include "fibsqrt/detail/rule.hpp"

// One call of a C++ rule on symbols, along the path that one real step takes.

namespace fibsqrt::detail {

inline constexpr std::size_t max_decisions = 300;  ///< on one path

struct Walk {
  /// Calls `rule`. Its integers have `type`, or else are unbounded.
  Walk(const TracedRule& rule, const SolvedStep& at, std::optional<MachineType> type);

  /// The walk that this thread is on, or null.
  static Walk* current();

  /// Ends the call by an exception, and sets `reason`, which is `fault` or `obstacle`. A rule may
  /// catch the exception, so whatever it decides or gives afterwards is ignored.
  [[noreturn]] void stop(std::string Walk::*reason, const std::string& text);

  Evaluator step;
  std::optional<MachineType> own;
  std::uint32_t call;  ///< tells this walk's symbols from those of any other
  TypeSet mixed = 0;   ///< see mixed_types

  /// For each decision, the code up to it with the condition as its value, and whether that held.
  std::vector<std::pair<GuardedTerm, bool>> decided;
  GuardedTerm last;       ///< the code after the last decision, and the rule's result
  std::string fault;      ///< why the rule gives no value on this path, or ""
  std::string obstacle;   ///< why we cannot follow the rule, or ""
  bool has_cast = false;  ///< so it has a path for each value of something

  /// What to say after a limit on paths that has been passed.
  std::string workaround() const;
};

/// Whether `condition` holds on the current walk, which records that as a decision.
bool branch_on(const Term& condition);

/// The count of a shift on that walk, as a constant.
Term count_on_path(const Term& count);

/// Whether one of two variable terms lies wholly below the bits of the other there.
bool are_disjoint_on_path(const Term& x, const Term& y);

/// The value of `x` on that walk, as a machine integer of that width holds it.
BigInt cast_on_path(const Term& x, std::size_t bits, bool has_sign);

}  // namespace fibsqrt::detail
