// The induction on the pairs of digits of N (§2.1), which makes the root right whatever the rule.
//
// After each pair, the engine holds the root a and the remainder r of the digits so far, with
// 0 ≤ r ≤ 2a. That a step keeps this last inequality is step-keeps-eq2, in 2_remainder_eq2.cpp.
// Each theorem calls the engine's own functions, on terms in place of numbers.
// coq/induction.v proves that the parts join.

#include "harness/paper/spec.hpp"

namespace fibsqrt::spec {

PROVED("first-digit", "2.1",
       "For N < 100, the squares of 0 to 9 give the root, and the remainder meets eq. 2.") {
  const Step<Term> s = symbolic_step();
  const Term conclusion = for_every_digit([&](const Term& d) {
    const Term r = n_of(s) - square(d);
    return implies(d == first_digit(s.c), is_root(s, d) && 0 <= r && r <= 2 * d);
  });
  const Term is_digit = 0 <= first_digit(s.c) && first_digit(s.c) <= 9;
  return prove(s.a == 0, is_digit && conclusion, {stated, r_at_most_2a}, context.proof);
}

EXHAUSTIVE(also("first-digit")) {
  return check_every_n(0, 100, [](const BigInt& n) { return first_digit(n) == oracle_root(n); });
}

PROVED("residual-identity", "2.1",
       "N − (10a + d)² = 100(n − a²) + 10β₁ + β₀ − 20ad − d² for each digit d.") {
  const Step<Term> s = symbolic_step();
  const Term conclusion = for_every_digit(
      [&](const Term& d) { return residual(s, d) == n_of(s) - square(extended_root(s, d)); });
  return prove(every_step, conclusion, {coupled}, context.proof);
}

PROVED("true-digit", "2.1",
       "The root of N is 10a + d for one digit d, so only the last digit is to be found.") {
  const Step<Term> s = symbolic_step();
  Term digits_of_a_root = 0;
  for (int d = 0; d <= 9; ++d) digits_of_a_root += is_root(s, d);
  return prove(every_step, digits_of_a_root == 1, {r_not_negative, r_at_most_2a, two_digits},
               context.proof);
}

PROVED("correction", "2.1",
       "From any digit, the correction moves one nearer to the true digit and stops only there, so "
       "it ends within nine moves.") {
  const Step<Term> s = symbolic_step();
  const Term conclusion = for_every_digit([&](const Term& t) {
    const auto moves_towards_t = [&](const Term& d) {
      return correction(extended_root(s, d), residual(s, d)) == (d < t) - (d > t);  // +1, −1 or 0
    };
    return implies(is_root(s, t), for_every_digit(moves_towards_t));
  });
  return prove(every_step, conclusion, {coupled}, context.proof);
}

RANDOM("root-length", "2.1",
       "An N of 2k − 1 or 2k digits lies between its leading pair and the next, times 100^(k−1), "
       "and its root has k digits. For k ≥ 2, the first k − 1 are the root of N without its last "
       "two.") {
  const BigInt n = *gen::boundary_numbers(digits(1000));
  const std::size_t k = (to_decimal(n).size() + 1) / 2;
  const BigInt unit = power_of_ten(2 * (k - 1));
  const BigInt pair = n / unit;
  RC_ASSERT(n == 0 || pair > 0);
  RC_ASSERT(pair < 100 && n < (pair + 1) * unit);
  RC_ASSERT(to_decimal(oracle_root(n)).size() == k);
  RC_ASSERT(oracle_root(n) / 10 == oracle_root(n / 100));
}

}  // namespace fibsqrt::spec
