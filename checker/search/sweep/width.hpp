#pragma once

#include "checker/contract/intervals.hpp"

namespace fibsqrt::detail {

/// The integers in which a sweep computes.
///
/// Floating-point division is exact for operands of at most p bits, where p is the precision: a
/// quotient x/y that is no integer lies at least 1/y from one, which is more than the rounding
/// error (x/y)·2^−p.
enum class Width {
  bits32,  ///< divides in float: operands below 2^24
  bits64,  ///< divides in double: operands below 2^53
  bits128,
  unbounded,
};

/// The rough cost of an operation in that width, as a multiple of one on a 32-bit lane.
constexpr std::uint64_t cost_factor(Width width) {
  return std::array<std::uint64_t, 4>{1, 3, 60, 2000}.at(static_cast<std::size_t>(width));
}

/// The narrowest width that is exact for `program` and for the correction, at every step of `box`.
/// It comes from interval arithmetic, so it may be wider than needed.
Width width_for(const Program& program, const Box& box);

/// Whether doubles hold each of those values exactly. They are then quicker than 64-bit integers,
/// for which AVX2 has no product, no minimum and no conversion.
bool fits_doubles(const Program& program, const Box& box);

}  // namespace fibsqrt::detail
