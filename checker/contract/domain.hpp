#pragma once

#include <optional>
#include <string>

#include "checker/contract/contract.hpp"
#include "checker/frontend/formula/formula.hpp"

namespace fibsqrt::detail {

/// The N that a property is about.
struct Domain {
  BigInt base = 10;                           ///< of the steps, or any_base
  BigInt first = 0;                           ///< it has no smaller N
  std::optional<BigInt> end = {};             ///< it has no N from here on
  std::optional<BigInt> testable_below = {};  ///< no N from here on can be tried
  /// Which of those N it has, by their last step. This holds also where the user's condition is
  /// undefined, so that no N escapes a proof.
  Term includes = 1;
  Term is_defined = 1;  ///< where that condition is

  /// The user's condition seems to ask for N below `first` too, which have no step.
  bool asks_for_less = false;

  std::string when = {};       ///< the user's condition
  std::string condition = {};  ///< the same, joined with a rule's own bound on a
  std::string formula = {};    ///< the same, joined with the bound on N

  /// Where work on it starts. It has no smaller N, and this is usually its first.
  BigInt start() const;
  /// The first N of the domain from `from` on, or else an N that lies before that. It is `below` or
  /// more if the domain has no N below that. The base must not be any_base.
  BigInt next_n(const BigInt& from, const BigInt& below) const;

  /// What its condition says that its writer probably does not mean.
  std::vector<std::string> warnings() const;

  [[noreturn]] void refuse_undefined(const BigInt& n) const;
  [[noreturn]] void refuse_empty() const;
};

/// The N ≥ B² that meet the contract's `below` and `when`, and whose a is at least `least_a`.
/// `condition` is `when` as a term.
Domain domain_of_steps(const RuleContract& contract, const GuardedTerm& condition,
                       const Term& least_a = 0);

/// The same, with `when` read as a rule's is.
Domain domain_of(const RuleContract& contract, const Term& least_a = 0);

/// `dialect`, in which a formula on that domain may also call the contract's functions.
Dialect with_calls(Dialect dialect, const RuleContract& contract, const Domain& domain);

/// " below 2^31 with a >= 4", for those bounds that the domain has.
std::string domain_text(const Domain& domain, const RuleContract& contract);

}  // namespace fibsqrt::detail
