#pragma once

#include <cstdint>

#include "fibsqrt/detail/written_number.hpp"

namespace fibsqrt {

enum class Rounding { down, nearest, up };

/// What a whole square root promises: for each x of its domain, sqrt(x·scale), rounded that way.
/// `from`, `below` and `scale` take an integer, a BigInt, or text such as "2^64".
struct RootContract {
  std::int64_t max_over = 0;
  std::int64_t max_under = 0;
  detail::WrittenNumber from = 0;
  /// Empty means the end of the argument's type, or 10^1000 if it has none. It may be 10^10000.
  detail::WrittenNumber below = {};
  /// 2^16 for Q16.16, or 10^18 for 18 decimals.
  detail::WrittenNumber scale = 1;
  Rounding rounding = Rounding::down;
  /// If one of these is not 0, the right result is rounded to so many leading digits or bits, and
  /// max_over and max_under count in units of the last of those.
  int significant_digits = 0;
  int significant_bits = 0;
};

}  // namespace fibsqrt
