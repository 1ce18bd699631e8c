// Each rule's digit against the last digit of floor(sqrt(N)) (§2.1).
//
// N = 100n + 10·b1 + b0, a = floor(sqrt(n)), r = n − a² and c = 100r + 10·b1 + b0. A rule maps
// that step to a digit d. `cap` brings it into 0..9, and the engine then corrects it.
//
//   rule        d is                                               needs    most_over()
//   eq1         the largest with c − (20a + d)·d ≥ 0                        0
//   eq2         the smallest with c − (20a + d)·d ≤ 2(10a + d)              0
//   eq3         c / 20a                                            a ≥ 1    3
//   eq4         (10r + b1) / 2a                                    a ≥ 1    3
//   eq5         r / (2a/10)                                        a ≥ 5    5
//   eq5-short   (r/10) / (2a/100)                                  a ≥ 50   5
//
// A macro that ends in _FOR makes one test for each rule. It names the test's ctest label, its ID,
// its section of the paper and what it claims.

#include "checker/claims/spec.hpp"
#include "known_errors.hpp"

namespace fibsqrt::spec {

/// The first N at which a rule is used: its a has a digit, and its divisor is not 0.
constexpr int first_n_for(auto rule) { return 100 * std::max(1, rule.least_a * rule.least_a); }

template <class Int>
void assert_last_digit(auto rule, const Int& n) {
  const Int a = floor_sqrt(Int(n / 100));
  const Step<Int> step = make_step<Int>(a, n / 100 - a * a, n / 10 % 10, n % 10);
  const Int digit = floor_sqrt(n) % 10;
  static const int most_over = known_errors(rule).most_over();

  const Int guess = cap(rule(step));
  RC_ASSERT(digit <= guess);
  RC_ASSERT(guess <= digit + most_over);

  const Int corrected = work_step<Int>(step, rule).digit;
  RC_ASSERT(corrected == digit);
}

PROPERTY_FOR(rule, all_rules,
             labelled("last-digit", {id(rule, "digit"), "2.1",
                                     about(rule,
                                           "At random N, {} keeps its bounds, and once corrected "
                                           "gives the last digit of floor(sqrt(N)).")})) {
  const BigInt n = *gen::boundary_numbers(gen::digits(3000));
  RC_PRE(n >= first_n_for(rule));
  assert_last_digit(rule, n);
}

EVERY_N_FOR(rule, all_rules,
            labelled("last-digit",
                     {id(rule, "every-n"), "2.1",
                      about(rule,
                            "At each of its first 100,000 N, {} keeps its bounds, and once "
                            "corrected gives the last digit of floor(sqrt(N)).")}),
            {.from = first_n_for(rule), .below = first_n_for(rule) + 100'000}) {
  assert_last_digit(rule, n);
}

/// The same for every N below 2^32, by a vector loop that knows each true digit by counting.
/// Interval arithmetic then carries the bounds on to 10^16.
EXHAUSTIVE_FOR(rule, all_rules,
               labelled("last-digit", sweep_claim(rule.name, known_errors(rule), context))) {
  const KnownErrors known = known_errors(rule);
  return sweep_bounds(under_test(rule, known.most_over()), known.outside, context);
}

// The solvers prove the bounds for all N.

PROVED_FOR(rule, exact_rules,
           labelled("last-digit", {id(rule, "exact"), "2.1",
                                   about(rule, "Rule {} gives the true digit for every N ≥ 100."),
                                   "It gives the true digit."})) {
  return prove_bounds(under_test(rule), {.within_one_from_a = 1}, context);
}

PROVED_FOR(rule, estimates,
           labelled("last-digit", bounds_claim(rule.name, rule.least_a, known_errors(rule)))) {
  const KnownErrors known = known_errors(rule);
  return prove_bounds(under_test(rule, known.most_over()),
                      {known.within_one_from_a, known.cap_needed_at, known.first[1]}, context);
}

// A theorem is about every step `s`. Its body is run on numbers, and then on symbols for the
// solvers. It must fail without each premise that it `needs`. residual(s, d) is c − (20a + d)·d.

THEOREM(labelled("last-digit",
                 {"eq2-from-eq1", "2.1",
                  "For the largest digit d of eq. 1, N − (10a + d + 1)² < 0, which is eq. 2."}),
        needs(r_at_most_2a, coupled)) {
  const Int largest = Eq1{}(s);
  for (const Int& d : digits<Int>) {
    const auto next_is_too_large = n_of(s) - square<Int>(10 * s.a + d + 1) < 0;
    REQUIRE(implies(largest == d, next_is_too_large));
    REQUIRE(next_is_too_large == (residual(s, d) - 2 * (10 * s.a + d) < 1));
    REQUIRE(next_is_too_large == meets_eq2(extended_root(s, d), residual(s, d)));
  }
}

THEOREM(labelled("last-digit", {"eq1-equals-eq2", "2.1",
                                "The largest digit of eq. 1 is the smallest digit of eq. 2."}),
        needs()) {
  REQUIRE(Eq1{}(s) == Eq2{}(s));
}

}  // namespace fibsqrt::spec
