// Each rule's digit against the last digit of floor(sqrt(N)) (§2.1).
//
// N = 100n + 10·b1 + b0, a = floor(sqrt(n)), r = n − a² and c = 100r + 10·b1 + b0. Eqs. 1 and 2
// give the digit exactly. Eqs. 3 to 5 give it once they are capped and corrected.

#include "harness/paper/spec.hpp"
#include "known_errors.hpp"

namespace fibsqrt::spec {

PROVED_FOR(rule, exact_rules, id(rule, "exact"), "2.1",
           fmt::format("Rule {} gives the true digit for every N ≥ 100.", rule.name),
           "alone: exact") {
  return prove_bounds(subject_of(rule), {.most_over = 0, .within_one_from_a = 1}, context);
}

RANDOM_FOR(rule, exact_rules, also(id(rule, "exact"))) {
  const BigInt n = *gen::boundary_numbers(digits(200));
  RC_PRE(n >= 100);
  RC_ASSERT(rule(instance_of(n).step) == oracle_root(n) % 10);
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
    "corrected: exact, with eq. 2, for N < " + bound_text(context.sweep_below())) {
  const KnownErrors known = known_errors(rule);
  const Subject subject = subject_of(rule);
  const Tolerance bounds{.over = known.most_over(), .under = 0};
  const Tally tally = sweep(subject, 100, context.sweep_below());
  const FirstStep breach =
      search_range(subject, Sought::breach(subject, bounds), 100, context.settings.runs_below);
  const bool within_bounds =
      tally.violations(bounds).count == 0 && breach.none_below == context.settings.runs_below;
  const bool corrected = tally.miscorrected.count == 0;
  const bool none_skipped = tally.checked() + known.outside == context.sweep_below() - 100;
  return checked(
      within_bounds && corrected && none_skipped,
      fmt::format("{}; {}\nby runs, {} N = {}", errors_text(tally), correction_text(tally),
                  breach.found ? "the bounds fail at" : "the bounds hold below",
                  bound_text(breach.none_below)));
}

EXHAUSTIVE_FOR(rule, all_rules, id(rule, "counts"), "2.1",
               fmt::format("Uncorrected{}, {} has the errors and first failures below 10^6 that an "
                           "independent brute force finds.",
                           known_errors(rule).cap_needed_at ? " but capped" : "", rule.name)) {
  const KnownErrors known = known_errors(rule);
  const Tally tally = sweep(subject_of(rule), 100, 1'000'000);
  bool same = tally.errors.size() == known.counts.size() && tally.outside == known.outside &&
              tally.cap_needed_at == known.cap_needed_at;
  for (std::size_t i = 0; same && i < known.counts.size(); ++i) {
    const auto error = static_cast<int>(i);
    same =
        tally.count_of(error) == known.counts[i] && tally.errors.at(error).first == known.first[i];
  }
  return checked(same, errors_text(tally));
}

PROVED("eq2-from-eq1", "2.1",
       "For the largest digit d of eq. 1, N − (10a + d + 1)² < 0, which is eq. 2.") {
  const Step<Term> s = symbolic_step();
  const Term conclusion = for_every_digit([&](const Term& d) {
    const Term next_is_too_large = n_of(s) - square(10 * s.a + d + 1) < 0;
    return implies(Eq1{}(s) == d, next_is_too_large) &&
           next_is_too_large == (residual(s, d) - 2 * (10 * s.a + d) < 1) &&
           next_is_too_large == meets_eq2(extended_root(s, d), residual(s, d));
  });
  return prove(every_step, conclusion, {r_at_most_2a, coupled}, context.proof);
}

PROVED("eq1-equals-eq2", "2.1", "The largest digit of eq. 1 is the smallest digit of eq. 2.") {
  const Step<Term> s = symbolic_step();
  return prove(every_step, Eq1{}(s) == Eq2{}(s), {}, context.proof);
}

}  // namespace fibsqrt::spec
