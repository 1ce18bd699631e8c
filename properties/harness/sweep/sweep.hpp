#pragma once

#include <functional>

#include "harness/sweep/isa.hpp"
#include "harness/sweep/tally.hpp"

namespace fibsqrt::detail {

/// Counts are 64-bit, and nine corrections for each N must fit.
inline constexpr std::uint64_t max_sweep_length = 1'000'000'000'000'000'000;
inline constexpr unsigned max_threads = 256;

/// The first N with a step.
inline constexpr int first_step_n = 100;

struct SweepOptions {
  unsigned threads = 0;  ///< 0 for every core that this process may use
  Isa isa = default_isa();
  /// Called on the calling thread with the share that is done.
  std::function<void(double)> progress;
  /// Start no more work once an N breaks this. The tally's `below` then says how far it got.
  std::optional<Tolerance> stop_beyond;
};

/// Refuses a range that runs backwards or is longer than max_sweep_length.
void validate_range(const BigInt& from, const BigInt& below);

/// Runs the rule, and the correction after it, on the last step of each N in from..below − 1.
Tally sweep(const Subject& subject, const BigInt& from, const BigInt& below,
            const SweepOptions& options = {});

/// A bound that the sweep of `subject` reaches in a few seconds: 2^32 unless the rule is long or
/// needs wide integers. It depends on the rule alone, never on a clock.
BigInt affordable_bound(const Subject& subject);

}  // namespace fibsqrt::detail
