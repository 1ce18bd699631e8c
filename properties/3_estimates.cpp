// How far the estimates of eqs. 3 to 5 lie from the true digit, and where they are defined (§2.1).
// Their bounds are tested and proved in 1_last_digit.cpp.

#include "checker/claims/spec.hpp"
#include "known_errors.hpp"

namespace fibsqrt::spec {

EXHAUSTIVE_FOR(
    rule, all_rules,
    labelled("last-digit",
             {id(rule, "counts"), "2.1",
              fmt::format("Uncorrected{}, {} has the errors and first failures below 10^6 that an "
                          "independent brute force finds.",
                          known_errors(rule).cap_needed_at ? " but capped" : "", rule.name)})) {
  const KnownErrors known = known_errors(rule);
  const Tally tally = sweep(under_test(rule), 100, 1'000'000);
  bool same = tally.errors.size() == known.counts.size() && tally.outside == known.outside &&
              tally.cap_needed_at == known.cap_needed_at;
  for (std::size_t i = 0; same && i < known.counts.size(); ++i) {
    const auto error = static_cast<int>(i);
    same =
        tally.count_of(error) == known.counts[i] && tally.errors.at(error).first == known.first[i];
  }
  return checked(same, errors_text(tally));
}

THEOREM(labelled("last-digit",
                 {"eq3-middle", "2.1",
                  "For a ≥ 1, the middle form of eq. 3, d ≤ c / (20a + d), is eq. 1 again."}),
        needs(stated)) {
  ASSUME(s.a >= 1);
  for (const Int& d : digits<Int>) {
    const Int divisor = 20 * s.a + d;
    REQUIRE(divisor != 0);
    REQUIRE((d <= s.c / divisor) == meets_eq1(residual(s, d)));
  }
}

/// Eq. 3 is d ≤ c/(20a + d) ≤ c/20a. Here both inequalities are multiplied out.
THEOREM(
    labelled("last-digit",
             {"eq3-chain", "2.1",
              "For a ≥ 1, the true digit d meets both inequalities of eq. 3, taken as fractions."}),
    needs(stated, coupled)) {
  ASSUME(s.a >= 1);
  for (const Int& d : digits<Int>) {
    const auto left = d * (20 * s.a + d) <= s.c;
    const auto right = s.c * (20 * s.a) <= s.c * (20 * s.a) + s.c * d;
    REQUIRE(implies(is_root(s, d), 20 * s.a > 0 && left && right));
  }
}

THEOREM(labelled("last-digit",
                 {"eq3-equals-eq4", "2.1",
                  "For a ≥ 1, eq. 3 and eq. 4 have the same floor, also before the cap."}),
        needs(two_digits, coupled)) {
  ASSUME(s.a >= 1);
  REQUIRE(Eq3{}(s) == Eq4{}(s));
}

std::string title(Eq3 /*rule*/) { return "The right side of eq. 3"; }
std::string title(Eq4 /*rule*/) { return "Eq. 4"; }
std::string title(Eq5 /*rule*/) { return "Eq. 5"; }
std::string title(Eq5Short /*rule*/) { return "The shortened eq. 5"; }

/// The paper's step starts from a root a of at least one digit. That is enough for eqs. 3 and 4,
/// but the divisor of the others is still zero for some such a.
template <class Builtin>
ClaimMetadata where_defined(Builtin rule) {
  ClaimMetadata heading{id(rule, "defined"), "2.1", title(rule) + " estimates the last digit"};
  if (rule.least_a == 1) {
    heading.statement += " for a ≥ 1, which the text implies.";
    return heading;
  }
  heading.statement += ". The paper states no precondition beyond a ≥ 1.";
  heading.expected = Status::conditional;
  heading.precondition =
      fmt::format("a ≥ {}, that is N ≥ {}", rule.least_a, 100 * rule.least_a * rule.least_a);
  return heading;
}

PROVED_FOR(rule, estimates, labelled("last-digit", where_defined(rule))) {
  const Term defined = trace_rule(rule).defined;
  const Term a = symbolic_step().a;
  Outcome outcome =
      prove({.holds = defined == (a >= rule.least_a)}, needs(a_not_negative), context.proof);
  if (outcome.verdict != Status::holds) return outcome;
  if (Program(defined).evaluate(last_step_of(100).step) == 0) outcome.verdict = Status::conditional;
  outcome.evidence = fmt::format("defined just where a ≥ {}, {}", rule.least_a, outcome.evidence);
  return outcome;
}

}  // namespace fibsqrt::spec
