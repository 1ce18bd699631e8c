#pragma once

#include <vector>

#include "checker/search/random/sampler.hpp"

namespace fibsqrt::detail {

/// Some x of the range for which x·scale lies within `reach` of a square k², or of a halfway point
/// k² + k. Under a large scale they are too rare for any sample, so k is solved for. Each solution
/// gives its first x and one more. One within 64 gives an x of many lengths.
std::vector<BigInt> scaled_near_misses(const SampledRange& range, int reach);

}  // namespace fibsqrt::detail
