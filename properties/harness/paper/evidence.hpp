#pragma once

#include <functional>
#include <string>

#include "harness/paper/claim.hpp"
#include "harness/sweep/tally.hpp"

// The ways in which a claim is put to the test. Each gives the verdict with its evidence in words.

namespace fibsqrt::detail {

struct StatedBounds {
  int most_over;
  int within_one_from_a;
  std::optional<int> cap_needed_at;  ///< the first such N, or none if the cap never acts
};

/// That a rule, once capped, is never under and keeps both bounds for all N, that neither could be
/// tighter, and that it first needs the cap where stated.
Outcome prove_bounds(const Subject& subject, const StatedBounds& bounds,
                     const ClaimContext& context);

/// That `holds` is true of every N in from..below − 1. It may use RC_ASSERT too.
Outcome check_every_n(int from, int below, const std::function<bool(const BigInt&)>& holds);

/// Runs a RapidCheck property settings.depth times. It fails if every case is discarded, and a
/// failure comes shrunk, with the command that replays the claim `id`.
Outcome check_at_random(const std::string& id, const Settings& settings,
                        const std::function<void()>& property);

/// The largest N of `count` digits, for a generator inside such a property. The property's evidence
/// then names that size.
BigInt digits(std::size_t count);

/// A sweep's range, and the count and the first N of each error.
std::string errors_text(const Tally& tally);

/// Whether the engine's correction was right at each N of a sweep.
std::string correction_text(const Tally& tally);

}  // namespace fibsqrt::detail
