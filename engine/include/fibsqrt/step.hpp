#pragma once

#include <utility>

#include "fibsqrt/digits.hpp"

// The paper works in base B = 10. Its step is the same in every base, so B stands where it has 10.

namespace fibsqrt {

/// What is known when the last digit of the root of N = B²n + B·b1 + b0 is sought (§2.1).
/// N = B²a² + c, and the steps with a ≥ 1 and 0 ≤ r ≤ 2a match the N ≥ B² one to one.
template <detail::StepInteger Int>
struct Step {
  Int a;            ///< floor(sqrt(n))
  Int r;            ///< n − a²
  Int b1;           ///< the tens of N
  Int b0;           ///< the units of N
  Int c;            ///< the coupled number, B²r + B·b1 + b0
  Int B = Int(10);  ///< the base
};

template <detail::StepInteger Int>
constexpr Step<Int> make_step(Int a, Int r, const Int& b1, const Int& b0,
                              const std::type_identity_t<Int>& B = Int(10)) {
  Int c = B * (B * r + b1) + b0;
  return {std::move(a), std::move(r), b1, b0, std::move(c), B};
}

/// N itself. It needs twice the width of the step's other numbers.
template <detail::StepInteger Int>
constexpr Int radicand(const Step<Int>& step) {
  return step.B * step.B * step.a * step.a + step.c;
}

/// 10a + d: the root if `d` is the next digit.
template <detail::StepInteger Int>
constexpr Int extended_root(const Step<Int>& step, const Int& d) {
  return step.B * step.a + d;
}

/// N − (10a + d)²: what remains if `d` is the next digit. Left side of eq. 1 and eq. 2.
template <detail::StepInteger Int>
constexpr Int residual(const Step<Int>& step, const Int& d) {
  return step.c - (2 * step.B * step.a + d) * d;
}

namespace detail {

/// Eq. 1: the root is not too large.
template <Integer Int>
constexpr auto meets_eq1(const Int& remainder) {
  return remainder >= 0;
}

/// Eq. 2: the root is not too small.
template <Integer Int>
constexpr auto meets_eq2(const Int& root, const Int& remainder) {
  return remainder <= 2 * root;
}

/// How a trial digit must move: −1 if eq. 1 fails, +1 if eq. 2 fails, 0 at the true digit.
/// The two cannot both fail, since a root is not negative. It is written as a difference because a
/// branch would keep the sweep from running it in vectors.
template <Integer Int>
constexpr Int correction(const Int& root, const Int& remainder) {
  return choose(meets_eq1(remainder), Int(1), Int(0)) -
         choose(meets_eq2(root, remainder), Int(1), Int(0));
}

/// The correction moves by one this often at the most, which is enough for any decimal digit. A
/// guess that is further off is given up, and eq. 1 chooses.
inline constexpr int max_moves = 9;

/// The first digit of a root comes from the squares of the digits. `pair` is below B².
template <Integer Int>
constexpr Int first_digit(const Int& pair, const Int& B = Int(10)) {
  return last_digit_with(B, [&](const Int& d) { return d * d <= pair; });
}

}  // namespace detail
}  // namespace fibsqrt
