// Each rule's digit against the last digit of floor(sqrt(N)) (§2.1).
//
// N = 100n + 10·b1 + b0, a = floor(sqrt(n)), r = n − a² and c = 100r + 10·b1 + b0. Eqs. 1 and 2
// give the digit exactly. Eqs. 3 to 5 give it once they are capped and corrected.

#include "checker/claims/spec.hpp"
#include "known_errors.hpp"

namespace fibsqrt::spec {

PROVED_FOR(rule, exact_rules, id(rule, "exact"), "2.1",
           fmt::format("Rule {} gives the true digit for every N ≥ 100.", rule.name),
           "It gives the true digit.") {
  return prove_bounds(under_test(rule), {.within_one_from_a = 1}, context);
}

/// A sweep knows each true digit and remainder by counting. It tallies the rule's errors, and then
/// has the engine correct each digit. Far beyond that, whole runs of N are judged at once.
EXHAUSTIVE_FOR(
    rule, all_rules, id(rule, "sweep"), "2.1",
    fmt::format(
        "For every N < {} in its domain, {} is {}{}. For every N < {}, once corrected it gives the "
        "true digit and a remainder that meets eq. 2.",
        bound_text(context.settings.runs_below), rule.name,
        describe({known_errors(rule).most_over(), 0}), known_errors(rule).proviso(),
        bound_text(context.sweep_below())),
    fmt::format("{} exact, and its remainder meets eq. 2, at every N below {}.",
                rule.least_a > 0 ? "Once corrected it is" : "It is",
                bound_text(context.sweep_below()))) {
  const KnownErrors known = known_errors(rule);
  return sweep_bounds(under_test(rule, known.most_over()), known.outside, context);
}

EXHAUSTIVE_FOR(rule, all_rules, id(rule, "counts"), "2.1",
               fmt::format("Uncorrected{}, {} has the errors and first failures below 10^6 that an "
                           "independent brute force finds.",
                           known_errors(rule).cap_needed_at ? " but capped" : "", rule.name)) {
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

THEOREM({"eq2-from-eq1", "2.1",
         "For the largest digit d of eq. 1, N − (10a + d + 1)² < 0, which is eq. 2."},
        needs(r_at_most_2a, coupled)) {
  const Int largest = Eq1{}(s);
  for (const Int& d : digits<Int>) {
    const auto next_is_too_large = n_of(s) - square<Int>(10 * s.a + d + 1) < 0;
    REQUIRE(implies(largest == d, next_is_too_large));
    REQUIRE(next_is_too_large == (residual(s, d) - 2 * (10 * s.a + d) < 1));
    REQUIRE(next_is_too_large == meets_eq2(extended_root(s, d), residual(s, d)));
  }
}

THEOREM({"eq1-equals-eq2", "2.1", "The largest digit of eq. 1 is the smallest digit of eq. 2."},
        needs()) {
  REQUIRE(Eq1{}(s) == Eq2{}(s));
}

}  // namespace fibsqrt::spec
