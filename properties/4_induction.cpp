// The induction on the pairs of digits of N (§2.1), which makes the root right whatever the rule.
//
// After each pair, the engine holds the root a and the remainder r of the digits so far, with
// 0 ≤ r ≤ 2a. That a step keeps this last inequality is step-keeps-eq2, in 2_remainder_eq2.cpp.
// Each theorem calls the engine's own functions, on numbers and on terms.
// coq/induction.v proves that the parts join.

#include "checker/claims/spec.hpp"

namespace fibsqrt::spec {

THEOREM({"first-digit", "2.1",
         "For N < 100, the squares of 0 to 9 give the root, and the remainder meets eq. 2."},
        needs(stated, r_at_most_2a)) {
  ASSUME(s.a == 0);
  const Int digit = first_digit(s.c);
  REQUIRE(0 <= digit && digit <= 9);
  for (const Int& d : digits<Int>) {
    const Int r = n_of(s) - square(d);
    REQUIRE(implies(d == digit, is_root(s, d) && 0 <= r && r <= 2 * d));
  }
}

THEOREM({"residual-identity", "2.1",
         "N − (10a + d)² = 100(n − a²) + 10β₁ + β₀ − 20ad − d² for each digit d."},
        needs(coupled)) {
  for (const Int& d : digits<Int>) REQUIRE(residual(s, d) == n_of(s) - square(extended_root(s, d)));
}

THEOREM({"true-digit", "2.1",
         "The root of N is 10a + d for one digit d, so only the last digit is to be found."},
        needs(r_not_negative, r_at_most_2a, two_digits)) {
  Int roots = 0;
  for (const Int& d : digits<Int>) roots += choose(is_root(s, d), Int(1), Int(0));
  REQUIRE(roots == 1);
}

THEOREM(
    {"correction", "2.1",
     "From any digit, the correction moves one nearer to the true digit and stops only there, so "
     "it ends within nine moves."},
    needs(coupled)) {
  for (const Int& d : digits<Int>) {
    const Int move = correction(extended_root(s, d), residual(s, d));
    for (const Int& t : digits<Int>) REQUIRE(implies(is_root(s, t), move == (d < t) - (d > t)));
  }
}

PROPERTY("root-length", "2.1",
         "An N of 2k − 1 or 2k digits lies between its leading pair and the next, times 100^(k−1), "
         "and its root has k digits. For k ≥ 2, the first k − 1 are the root of N without its last "
         "two.") {
  const BigInt n = *gen::boundary_numbers(gen::digits(1000));
  const std::size_t k = (to_decimal(n).size() + 1) / 2;
  const BigInt unit = power_of_ten(2 * (k - 1));
  const BigInt pair = n / unit;
  RC_ASSERT(n == 0 || pair > 0);
  RC_ASSERT(pair < 100 && n < (pair + 1) * unit);
  RC_ASSERT(to_decimal(floor_sqrt(n)).size() == k);
  RC_ASSERT(floor_sqrt(n) / 10 == floor_sqrt(n / 100));
}

}  // namespace fibsqrt::spec
