#pragma once

#include "harness/sweep/batch.hpp"
#include "harness/sweep/isa.hpp"

namespace fibsqrt::detail {

/// Stores a built-in rule's value at each N of a batch. Needs base 10 and Width::bits32.
using NativeKernel = void (*)(const Batch<std::int32_t>& batch, std::int32_t* values, Isa isa);

/// The rule's own definition compiled for vector lanes, or null if it is no built-in.
NativeKernel native_kernel(const Rule& rule);

}  // namespace fibsqrt::detail
