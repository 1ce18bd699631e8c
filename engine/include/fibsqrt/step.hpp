#pragma once

#include "fibsqrt/integer.hpp"

namespace fibsqrt {

/// What is known when the last digit of the root of N = 100n + 10·b1 + b0 is sought (§2.1).
/// N = 100a² + c, and the steps with a ≥ 1 and 0 ≤ r ≤ 2a match the N ≥ 100 one to one.
template <Integer Int>
struct Step {
  Int a;   ///< floor(sqrt(n))
  Int r;   ///< n − a²
  Int b1;  ///< the tens of N
  Int b0;  ///< the units of N
  Int c;   ///< the coupled number, 100r + 10·b1 + b0
};

template <Integer Int>
constexpr Step<Int> make_step(Int a, Int r, const Int& b1, const Int& b0) {
  Int c = 100 * r + (10 * b1 + b0);
  return {std::move(a), std::move(r), b1, b0, std::move(c)};
}

/// 10a + d: the root if `d` is the next digit.
template <Integer Int>
constexpr Int extended_root(const Step<Int>& step, const Int& d) {
  return 10 * step.a + d;
}

/// N − (10a + d)²: what remains if `d` is the next digit. Left side of eq. 1 and eq. 2.
template <Integer Int>
constexpr Int residual(const Step<Int>& step, const Int& d) {
  return step.c - (20 * step.a + d) * d;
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

/// The first digit of a root comes from the squares of 0..9. `pair` is below 100.
template <Integer Int>
constexpr Int first_digit(const Int& pair) {
  return largest_digit<Int>([&](const Int& d) { return d * d <= pair; });
}

}  // namespace detail
}  // namespace fibsqrt
