#pragma once

#include <optional>
#include <vector>

#include "fibsqrt/step.hpp"

namespace fibsqrt::detail {

/// floor(sqrt(n)) by Newton's iteration, confirmed by the defining inequality. It shares no code
/// with the engine.
BigInt floor_sqrt(const BigInt& n);

/// The same for an n below 2^100, from the root of a double.
std::uint64_t floor_sqrt_u128(UInt128 n);

/// The defining inequality, which is eq. 1 and eq. 2 together.
template <class Int>
bool is_root_of(const Int& n, const Int& root, const Int& remainder) {
  return root * root + remainder == n && remainder >= 0 && remainder <= 2 * root;
}

inline Step<BigInt> step_at(const BigInt& a, const BigInt& c, const BigInt& B) {
  Step<BigInt> step{a, 0, 0, 0, c, B};
  BigInt tens;
  divide_qr(c, B, tens, step.b0);
  divide_qr(tens, B, step.r, step.b1);
  return step;
}

/// The last step for an N, and its true digit, by the oracle.
struct SolvedStep {
  BigInt n;
  Step<BigInt> step;
  BigInt digit = 0;
};

SolvedStep last_step_of(const BigInt& n, const BigInt& B = 10);

/// The same for N = B²a² + c, where 0 ≤ c ≤ max_c(a, B).
SolvedStep solved_step(const BigInt& a, const BigInt& c, const BigInt& B = 10);

/// The smaller of two N, of which either may be missing.
inline std::optional<BigInt> least_of(const std::optional<BigInt>& x,
                                      const std::optional<BigInt>& y) {
  return !x || (y && *y < *x) ? y : x;
}

/// The largest c that goes with `a`: that of r = 2a and the two highest digits.
inline BigInt max_c(const BigInt& a, const BigInt& B) { return B * B * (2 * a + 1) - 1; }

/// The smallest c whose true digit is d.
inline BigInt min_c_for_digit(const BigInt& a, const BigInt& d, const BigInt& B) {
  return (2 * B * a + d) * d;
}

/// The first and the last c of each digit, for one a. In a large base, of a few digits at each end
/// and in the middle.
std::vector<BigInt> boundary_values_of_c(const BigInt& a, const BigInt& B = 10);

}  // namespace fibsqrt::detail
