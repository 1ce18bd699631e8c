#pragma once

#include <cstdint>
#include <vector>

#include "fibsqrt/integer.hpp"

// Random N in bulk. RapidCheck takes microseconds for an N, and this takes nanoseconds.

namespace fibsqrt::detail {

struct SampledRange {
  BigInt first;
  BigInt last;
  BigInt scale = 1;  ///< the root in question is that of N·scale
  BigInt base = 10;  ///< of the root's last digit
};

/// `count` numbers of the range, the same for the same seed. A quarter each are uniform, spread
/// over all lengths, long runs of equal bits, and built from a root. The last kind spreads the root
/// over all lengths, and likewise the distance of its last digit and of its remainder from their
/// ends. Number is BigInt, or std::uint64_t for a range that it holds.
template <class Number>
std::vector<Number> sampled(const SampledRange& range, std::size_t count, std::uint64_t seed);

}  // namespace fibsqrt::detail
