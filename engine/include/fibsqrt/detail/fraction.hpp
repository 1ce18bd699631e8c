#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "fibsqrt/integer.hpp"

namespace fibsqrt::detail {

using Rational = boost::multiprecision::number<boost::multiprecision::cpp_rational_backend,
                                               boost::multiprecision::et_off>;

/// numerator / denominator. Use this for every fraction of two integers: Boost 1.74's constructor
/// throws on a negative denominator, and 1.81 gets 1 divided by an integer wrong.
Rational ratio(const BigInt& numerator, const BigInt& denominator);

BigInt floor_of(const Rational& value);

// The three iterations of §5, generic so that the solvers get the same definitions.

template <class Real>
struct Iterate {
  Real value;
  Real residual;  ///< N − value²
};

/// Eqs. 6 to 8. N is not needed: the new residual is minus the square of the correction.
template <class Real>
Iterate<Real> fibonacci_step(const Iterate<Real>& x) {
  const Real correction = x.residual / (Real(2) * x.value);
  return {x.value + correction, Real(0) - correction * correction};
}

/// Eq. 9.
template <class Real>
Real heron_step(const Real& n, const Real& x) {
  return (x + n / x) / Real(2);
}

/// Eq. 10, with p(x) = x² − N.
template <class Real>
Real newton_step(const Real& n, const Real& x) {
  return x - (x * x - n) / (Real(2) * x);
}

/// Each iteration doubles the size of a fraction.
inline constexpr std::size_t max_fraction_digits = 20'000;
inline constexpr int max_iterations = 64;

enum class Start { floor, ceiling };

struct FractionOptions {
  int iterations = 1;
  Start start = Start::floor;
  /// Start from the root of N·100^scale, divided by 10^scale (§3.5).
  int scale = 0;
};

/// The start and each of Fibonacci's iterates for sqrt(n). For a square they all equal the root.
/// Throws std::invalid_argument if N·100^scale or a numerator passes max_fraction_digits.
std::vector<Iterate<Rational>> approximate(const BigInt& n, const FractionOptions& options);

/// How many decimals of `x`, cut off and not rounded, are those of sqrt(n). It is 0 if the integer
/// parts differ, and empty if `x` is the root itself.
std::optional<std::size_t> correct_decimals(const BigInt& n, const Rational& x);

}  // namespace fibsqrt::detail
