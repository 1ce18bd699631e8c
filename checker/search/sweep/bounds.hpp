#pragma once

#include "checker/contract/intervals.hpp"

namespace fibsqrt::detail {

/// What on_pieces() gives for a piece that it cannot settle.
inline constexpr int unsettled = -(1 << 30);

/// Interval arithmetic on `outcome`, written as a term so that it can run in vectors.
///
/// A *piece* is a stretch of N with one root: one a, one true digit t, and each c from the variable
/// c to the variable c_high. At a piece within `box`, the result is either `unsettled` or the value
/// that `outcome` has at every N of the piece. It is `unsettled` if c_high < c, and never if c_high
/// = c.
Term on_pieces(const Program& outcome, const Box& box);

}  // namespace fibsqrt::detail
