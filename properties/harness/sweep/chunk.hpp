#pragma once

#include "harness/sweep/isa.hpp"
#include "harness/sweep/tally.hpp"
#include "harness/sweep/width.hpp"

namespace fibsqrt::detail {

/// How the N of a range are swept: the rule's programs as they are there, and a width for them.
struct Plan {
  Program codes;
  Program values;
  Width width;
  bool native;  ///< the values come from a built-in's own compiled loop

  Plan(const Subject& subject, const Box& box);
};

/// Sweeps `length` ≥ 1 numbers from `from` on this thread. `far` becomes the tally's far_tolerance.
Tally sweep_chunk(const Subject& subject, const BigInt& from, std::uint64_t length, Isa isa,
                  const std::optional<Tolerance>& far);

}  // namespace fibsqrt::detail
