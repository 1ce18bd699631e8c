#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "fibsqrt/detail/rule.hpp"

namespace fibsqrt::detail {

/// A batch never crosses a multiple of this in c. It is a multiple of 100 and of the
/// interpreter's blocks.
inline constexpr std::size_t batch_size = 1600;

/// The decimal r, b1 and b0 for each c below batch_size, so that no lane divides by 100.
struct DigitTable {
  alignas(64) std::array<std::int32_t, batch_size> r{};
  alignas(64) std::array<std::int32_t, batch_size> b1{};
  alignas(64) std::array<std::int32_t, batch_size> b0{};
};

inline constexpr DigitTable places = [] {
  DigitTable table;
  for (std::size_t c = 0; c < batch_size; ++c) {
    table.r[c] = static_cast<std::int32_t>(c / 100);
    table.b1[c] = static_cast<std::int32_t>(c / 10 % 10);
    table.b0[c] = static_cast<std::int32_t>(c % 10);
  }
  return table;
}();

/// Consecutive N with the same root.
template <class Int>
struct Batch {
  Int a;
  Int c;               ///< of the first N
  Int remainder;       ///< of the first N, by counting
  Int digit;           ///< the true one, by counting
  Int base_r;          ///< in base 10, r at the last multiple of batch_size in c
  std::size_t offset;  ///< c mod batch_size
  std::size_t count;
  Int B = 10;

  // A loop over a batch counts in an int: a std::size_t would take twice the vectors of the lanes.

  /// The step of the i-th N with only a, c and B, which are all that the correction reads.
  [[gnu::always_inline]] Step<Int> coupled_step(int i) const { return {a, 0, 0, 0, c + i, B}; }

  /// The step of the i-th N. Its r, b1 and b0 are right only in base 10.
  template <class Lane = Int>
  [[gnu::always_inline]] Step<Lane> step(int i) const {
    const auto place = [&](const auto& table) { return (table.data() + offset)[i]; };
    return {Lane(a), Lane(base_r + place(places.r)), Lane(place(places.b1)), Lane(place(places.b0)),
            Lane(c + i)};
  }
};

/// Vectors divide only in floating point. Width says for which operands that is exact.
template <class Int>
using RealFor = std::conditional_t<sizeof(Int) == 4, float, double>;

}  // namespace fibsqrt::detail
