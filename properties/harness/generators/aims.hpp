#pragma once

#include <vector>

#include "fibsqrt/integer.hpp"

namespace fibsqrt::detail {

/// Some x ≤ `limit` of each length for which x·scale lies just beside a square k², or beside a
/// halfway point k² + k. Under a large scale they are too rare for any sample, so k is solved for.
/// The closest have the most room.
std::vector<BigInt> scaled_near_misses(const BigInt& scale, const BigInt& limit);

}  // namespace fibsqrt::detail
