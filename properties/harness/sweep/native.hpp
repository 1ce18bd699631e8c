#pragma once

#include "harness/sweep/batch.hpp"
#include "harness/sweep/isa.hpp"

namespace fibsqrt::detail {

/// Replaces each code of 0 by a built-in rule's digit. Needs Width::bits32.
using NativeKernel = void (*)(const Batch<std::int32_t>& batch, Code* codes, Isa isa);

/// The rule's own definition compiled for vector lanes, or null if it is no built-in.
NativeKernel native_kernel(const Rule& rule);

}  // namespace fibsqrt::detail
