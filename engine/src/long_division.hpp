#pragma once

#include "fibsqrt/integer.hpp"

namespace fibsqrt::detail {

struct Division {
  BigInt quotient;
  BigInt remainder;
};

/// x / y for x ≥ 0 and y > 0. Boost's own division is quadratic. This one puts the work into
/// products, which Boost does in less.
Division divide(const BigInt& x, const BigInt& y);

}  // namespace fibsqrt::detail
