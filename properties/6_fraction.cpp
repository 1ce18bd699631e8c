// The fractional part (§5). From an approximation a with the residual r = N − a², Fibonacci goes on
// to a + r/2a. The proofs call the engine's own iterations, for all real N > 0 and a > 0.

#include "checker/claims/spec.hpp"
#include "fibsqrt/detail/fraction.hpp"

namespace fibsqrt::spec {

Iterate<Real> next_iterate(const Real& n, const Real& a) {
  return fibonacci_step<Real>({a, n - a * a});
}

PROVED("iterates-positive", "5", "From a positive start, the next iterate is positive.") {
  const auto [n, a] = positive_reals();
  return prove_for_reals(next_iterate(n, a).value > Real(0), {n_positive, a_positive},
                         context.proof);
}

PROVED("heron-same-iterates", "5",
       "Fibonacci's iteration (eqs. 6 and 7) gives Heron's iterates (eq. 9).") {
  const auto [n, a] = positive_reals();
  return prove_for_reals(next_iterate(n, a).value == heron_step(n, a), {a_positive}, context.proof);
}

PROVED("newton-same-iterates", "5", "Fibonacci's iteration gives Newton's iterates (eq. 10).") {
  const auto [n, a] = positive_reals();
  return prove_for_reals(next_iterate(n, a).value == newton_step(n, a), {a_positive},
                         context.proof);
}

PROVED("residual-is-minus-square", "5",
       "a₁² − N is the square of the correction r/2a, so the new residual is minus that square, "
       "and eq. 8 follows from eq. 7.") {
  const auto [n, a] = positive_reals();
  const auto [a1, r1] = next_iterate(n, a);
  return prove_for_reals(r1 == n - square(a1) && r1 == Real(0) - square(a1 - a), {a_positive},
                         context.proof);
}

PROVED("residuals-negative", "5",
       "After a residual that is not 0, the next is negative. For a non-square, so is every "
       "residual after the first.") {
  const auto [n, a] = positive_reals();
  return prove_for_reals(n - a * a == Real(0) || next_iterate(n, a).residual < Real(0),
                         {a_positive}, context.proof);
}

constexpr std::array starts{Start::floor, Start::ceiling};

std::string start_name(Start start) { return start == Start::floor ? "floor" : "ceiling"; }

/// All of the above in exact fractions, on three iterations. For a square, nothing moves.
void assert_iterates(Start start, const BigInt& n) {
  const std::vector<Iterate<Rational>> iterates = approximate(n, {.iterations = 3, .start = start});
  const BigInt floor = floor_sqrt(n);
  const bool is_square = square(floor) == n;
  const BigInt ceiling = is_square ? floor : floor + 1;
  RC_ASSERT(iterates[0].value == Rational(start == Start::floor ? floor : ceiling));
  RC_ASSERT(is_square || (iterates[0].residual > 0) == (start == Start::floor));
  for (std::size_t i = 1; i < iterates.size(); ++i) {
    const Rational& a = iterates[i - 1].value;
    const auto& [a1, r1] = iterates[i];
    RC_ASSERT(r1 == Rational(n) - square(a1));
    RC_ASSERT(r1 == -square(a1 - a));
    RC_ASSERT((r1 < 0) == !is_square);
    if (n == 0) continue;  // Heron and Newton would divide by a = 0
    RC_ASSERT(a1 == heron_step(Rational(n), a));
    RC_ASSERT(a1 == newton_step(Rational(n), a));
  }
}

std::string iterates_statement(Start start) {
  return fmt::format(
      "From the {} of the root of a non-square, in exact fractions: the first "
      "residual is {}, the three methods agree, and each later residual is minus "
      "the square of its correction.",
      start_name(start), start == Start::floor ? "positive" : "negative");
}

PROPERTY_FOR(start, starts, "iterates-from-" + start_name(start), "5", iterates_statement(start)) {
  assert_iterates(start, *gen::boundary_numbers(gen::digits(40)));
}

EVERY_N_FOR(start, starts,
            {"small-iterates-from-" + start_name(start), "5", iterates_statement(start)},
            {.from = 0, .below = 1000}) {
  assert_iterates(start, n);
}

}  // namespace fibsqrt::spec
