#pragma once

#include <functional>

#include "harness/sweep/isa.hpp"
#include "harness/sweep/tally.hpp"

namespace fibsqrt::detail {

/// Counts are 64-bit, and so is the length of a sweep.
inline constexpr std::uint64_t max_sweep_length = 1'000'000'000'000'000'000;
inline constexpr unsigned max_threads = 256;

struct SweepOptions {
  unsigned threads = 0;  ///< 0 for every core that this process may use
  Isa isa = default_isa();
  /// Called on the calling thread with the share that is done.
  std::function<void(double)> progress;
  /// The tolerance that the tally will be asked about.
  Tolerance tolerance = {};
  /// Start no more work once an N breaks it. The tally's `below` then says how far it got.
  bool stop_at_violation = false;
};

/// Refuses a range that runs backwards or is longer than max_sweep_length.
void validate_range(const BigInt& from, const BigInt& below);

/// Runs the rule, and the correction after it, on the last step of each N in from..below − 1.
Tally sweep(const Subject& subject, const BigInt& from, const BigInt& below,
            const SweepOptions& options = {});

// These two depend on the rule alone, never on a clock. Neither passes the end of the domain.

/// The end of a sweep from the first N that takes a moment: 10^6 in base 10.
BigInt quick_bound(const Subject& subject);

/// The end of one that takes a few seconds: 2^32 unless the rule is long or needs wide integers, or
/// else the bound `asked`. In a large base, where the first N is far out, as many N from there.
BigInt affordable_bound(const Subject& subject, const std::optional<BigInt>& asked = {});

}  // namespace fibsqrt::detail
