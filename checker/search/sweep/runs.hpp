#pragma once

#include <map>
#include <optional>

#include "checker/search/sweep/isa.hpp"
#include "checker/search/sweep/tally.hpp"

namespace fibsqrt::detail {

/// Work done, in rough vector operations on a 32-bit lane. It is counted so that a search can stop
/// at a limit that does not depend on a clock.
struct Effort {
  std::uint64_t quick = 0;  ///< on many runs at once
  std::uint64_t slow = 0;   ///< on single runs, and on single N

  void operator+=(const Effort& more) {
    quick += more.quick;
    slow += more.slow;
  }
  bool is_within(const Effort& limit) const { return quick <= limit.quick && slow <= limit.slow; }
};

/// The slow work after which count_by_runs() gives up: a second or two.
inline constexpr std::uint64_t most_slow_work = std::uint64_t{1} << 33U;

/// The N at which a term has each of its values.
using Histogram = std::map<int, Occurrences>;

/// The values of `outcome`, a term of a step and its true digit, on the N in from..below − 1.
///
/// A root lasts for a *run* of 2·root + 1 numbers, over which only c moves. Interval arithmetic
/// cuts each run into pieces on which the term has one value, so the result is exact. It is empty
/// if there are so many pieces that a loop over each N would be quicker, or once `effort.slow` has
/// passed most_slow_work.
std::optional<Histogram> count_by_runs(const Program& outcome, const BigInt& B, const BigInt& from,
                                       const BigInt& below, Isa isa, Effort& effort);

}  // namespace fibsqrt::detail
