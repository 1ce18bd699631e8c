#pragma once

#include "checker/property/decide.hpp"

// A rule's contract as a property, and what `check` finds out about a rule beyond its verdict.

namespace fibsqrt::detail {

/// That the rule keeps its contract. Only a C++ rule may be given machine integers, and only those
/// below its machine_end().
Property property_of(const RuleUnderTest& subject);

/// A sweep throws this where the engine's correction fails. That is no fault of the rule.
struct WrongCorrection : std::logic_error {
  using std::logic_error::logic_error;
};

/// What a rule's sweep of any range has shown.
Evidence evidence_of(const RuleUnderTest& subject, const Tally& tally);

/// Whether the cap changes the rule's value anywhere on the domain. If neither `first` nor
/// `ruled_out` is set, that is not known.
struct CapUse {
  std::optional<SolvedStep> first;
  bool smallest = false;
  bool ruled_out = false;
};

/// The worst error in one direction.
struct Worst {
  BigInt by = 0;
  bool proved = false;  ///< no N is worse
  std::optional<BigInt> first;
  bool first_is_smallest = false;
};

/// From which a the rule is defined and within 1 of the true digit.
struct WithinOneThreshold {
  std::optional<BigInt> from_a;        ///< proved, and the least such; 1 if it always is
  std::optional<SolvedStep> last_far;  ///< otherwise, the furthest step found that is not
  bool left_open = false;              ///< the solvers gave no answer on the a beyond that step
};

struct RuleDetails {
  CapUse cap;
  Worst over;
  Worst under;
  WithinOneThreshold within_one;
};

struct CheckResult : Decision, RuleDetails {};

/// Proves that a rule keeps its contract, or finds the smallest N where it does not. The rule must
/// not be opaque.
CheckResult check(const RuleUnderTest& subject, const CheckOptions& options);

}  // namespace fibsqrt::detail
