#pragma once

#include "harness/sweep/isa.hpp"
#include "harness/sweep/tally.hpp"
#include "harness/sweep/width.hpp"

namespace fibsqrt::detail {

/// The width in which the N from `from` to `below` − 1 are swept.
Width width_for(const Subject& subject, const BigInt& from, const BigInt& below);

/// Sweeps `length` ≥ 1 numbers from `from` on this thread.
Tally sweep_chunk(const Subject& subject, const BigInt& from, std::uint64_t length, Isa isa);

}  // namespace fibsqrt::detail
