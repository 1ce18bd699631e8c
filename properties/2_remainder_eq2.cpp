// Remainders satisfy eq. 2 (§2.1): N = a² + r with 0 ≤ r ≤ 2a. It makes a the largest root.
//
// root(n, rule) is the engine, which takes each digit from that rule and corrects it. A macro that
// ends in _FOR makes one test for each of eqs. 1 to 5. It names the test's ctest label, its ID, its
// section of the paper and what it claims.

#include "checker/claims/spec.hpp"

namespace fibsqrt::spec {

PROPERTY_FOR(rule, all_rules,
             labelled("remainder", {id(rule, "random"), "2.1",
                                    about(rule,
                                          "With {}, the engine's root and remainder of large N "
                                          "meet the defining inequality.")})) {
  const BigInt n = *gen::boundary_numbers(gen::digits(3000));
  const Root<BigInt> found = root(n, rule);
  RC_ASSERT(found.root == floor_sqrt(n));
  RC_ASSERT(found.remainder == n - square(found.root));
  RC_ASSERT(0 <= found.remainder && found.remainder <= 2 * found.root);
}

/// Every N below 10^7 must give the root that comes by counting. After each step, the condition
/// below must hold of the digits n read so far, and of their root a and remainder r.
EXHAUSTIVE_FOR(
    rule, all_rules,
    labelled("remainder",
             {id(rule, "engine"), "2.1",
              fmt::format("With {}, the whole engine gives floor(sqrt(N)) for every N < {}, and "
                          "each step keeps N = root² + remainder and eq. 2.",
                          rule.name, bound_text(context.engine_below()))})) {
  return check_every_root(rule, context.engine_below(),
                          [](std::int64_t n, std::int64_t a, std::int64_t r) {
                            return a * a + r == n && 0 <= r && r <= 2 * a;
                          });
}

/// A theorem is about every step `s`. Its body is run on numbers, and then on symbols for the
/// solvers. It must fail without each premise that it `needs`. With the digit d, the new root is
/// extended_root(s, d) = 10a + d, and the new remainder is residual(s, d) = c − (20a + d)·d.
THEOREM(labelled(
            "remainder",
            {"step-keeps-eq2", "2.1",
             "If 0 ≤ r ≤ 2a, the digit of eq. 1 leaves a remainder from 0 to twice the new root."}),
        needs(r_not_negative, r_at_most_2a, two_digits)) {
  const Int digit = Eq1{}(s);
  REQUIRE(0 <= digit && digit <= 9);
  for (const Int& d : digits<Int>) {
    const Int r = residual(s, d);
    REQUIRE(implies(d == digit, 0 <= r && r <= 2 * extended_root(s, d)));
  }
}

}  // namespace fibsqrt::spec
