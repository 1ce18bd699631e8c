// Remainders satisfy eq. 2 (§2.1): N = a² + r with 0 ≤ r ≤ 2a. It makes a the largest root.

#include "checker/claims/spec.hpp"

namespace fibsqrt::spec {

EXHAUSTIVE_FOR(rule, all_rules, id(rule, "engine"), "2.1",
               fmt::format("With {}, the whole engine gives floor(sqrt(N)) for every N < {}, and "
                           "each step keeps N = root² + remainder and eq. 2.",
                           rule.name, bound_text(context.engine_below()))) {
  return check_every_root(rule, context.engine_below(),
                          [](std::int64_t n, std::int64_t a, std::int64_t r) {
                            return a * a + r == n && 0 <= r && r <= 2 * a;
                          });
}

PROPERTY_FOR(rule, all_rules,
             {id(rule, "random"), "2.1",
              fmt::format("With {}, the engine's root and remainder of large N meet the defining "
                          "inequality.",
                          rule.name)},
             {.random_digits = engine_random_digits}) {
  const auto [a, r] = root(n, rule);
  REQUIRE(a * a + r == n);
  REQUIRE(0 <= r && r <= 2 * a);
}

THEOREM({"step-keeps-eq2", "2.1",
         "If 0 ≤ r ≤ 2a, the digit of eq. 1 leaves a remainder from 0 to twice the new root."},
        needs(r_not_negative, r_at_most_2a, two_digits)) {
  const Int digit = Eq1{}(s);
  REQUIRE(0 <= digit && digit <= 9);
  for (const Int& d : digits<Int>) {
    const Int r = residual(s, d);
    REQUIRE(implies(d == digit, 0 <= r && r <= 2 * extended_root(s, d)));
  }
}

}  // namespace fibsqrt::spec
