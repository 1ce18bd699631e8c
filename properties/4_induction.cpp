// The induction on the pairs of digits of N (§2.1), which makes the root right whatever the rule.
//
// After each pair, the engine holds the root a and the remainder r of the digits so far, with
// 0 ≤ r ≤ 2a. That a step keeps this last inequality is step-keeps-eq2, in 2_remainder_eq2.cpp.
// Each theorem calls the engine's own functions, on terms in place of numbers.

#include "harness/paper/spec.hpp"

namespace fibsqrt::spec {

PROVED("first-digit", "2.1",
       "For N < 100, the squares of 0 to 9 give the root, and the remainder meets eq. 2.") {
  const Step<Term> s = symbolic_step();
  const Term d = first_digit(s.c);
  const Term r = n_of(s) - square(d);
  return prove(s.a == 0, d == true_digit() && 0 <= r && r <= 2 * d, context.proof);
}

EXHAUSTIVE(also("first-digit")) {
  return check_every_n(0, 100, [](const BigInt& n) { return first_digit(n) == oracle_root(n); });
}

PROVED("residual-identity", "2.1",
       "N − (10a + d)² = 100(n − a²) + 10β₁ + β₀ − 20ad − d² for each digit d.") {
  const Step<Term> s = symbolic_step();
  const Term conclusion = for_every_digit(
      [&](const Term& d) { return residual(s, d) == n_of(s) - square(extended_root(s, d)); });
  return prove(every_step, conclusion, context.proof);
}

PROVED("true-digit", "2.1",
       "The root of N is 10a + d for one digit d, so only the last digit is to be found.") {
  const Step<Term> s = symbolic_step();
  const Term n = n_of(s);
  const Term one_digit = for_every_digit([&](const Term& d) {
    const Term is_root = square(10 * s.a + d) <= n && n < square(10 * s.a + d + 1);
    return is_root == (d == true_digit());
  });
  const Term ten_is_too_large = s.c < (20 * s.a + 10) * 10;
  return prove(every_step, one_digit && ten_is_too_large, context.proof);
}

PROVED("correction", "2.1",
       "From any digit, the correction moves one nearer to the true digit and stops only there, so "
       "it ends within nine moves.") {
  const Step<Term> s = symbolic_step();
  const Term t = true_digit();
  const Term conclusion = for_every_digit([&](const Term& d) {
    const Term towards_t = (d < t) - (d > t);  // +1, −1 or 0
    return correction(extended_root(s, d), residual(s, d)) == towards_t;
  });
  return prove(every_step, conclusion, context.proof);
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
