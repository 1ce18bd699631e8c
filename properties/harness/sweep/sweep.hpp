#pragma once

#include <functional>

#include "harness/sweep/runs.hpp"
#include "harness/system/backstop.hpp"

namespace fibsqrt::detail {

inline constexpr UInt128 max_sweep_length = UInt128{1} << 64U;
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
  /// Judge whole runs of N at once where that is quicker. The tally is the same, but the correction
  /// is not run there. A C++ rule is still called at each N.
  bool by_runs = false;
  /// Start no more work from then on. The result says how far it got.
  Clock::time_point deadline = Clock::time_point::max();
};

/// Refuses a range that runs backwards or is longer than max_sweep_length.
void validate_range(const BigInt& from, const BigInt& below);

/// Runs the rule, and the correction after it, on the last step of each N in from..below − 1.
Tally sweep(const Subject& subject, const BigInt& from, const BigInt& below,
            const SweepOptions& options = {});

/// The tallies of many short ranges of one rule, by runs alone and on this thread.
class RunsTallier {
 public:
  explicit RunsTallier(const Subject& subject);
  /// It is empty if runs do not pay.
  std::optional<Tally> operator()(const BigInt& from, const BigInt& below,
                                  Isa isa = default_isa()) const;

 private:
  const Subject& subject_;
  Program outcome_;
};

/// Something to look for, as a term for runs and as a reading of a tally for the loop.
struct Sought {
  Term goal;
  std::function<std::optional<BigInt>(const Tally&)> first_in;
  Tolerance tolerance = {};

  static Sought breach(const Subject& subject, const Tolerance& tolerance);
  static Sought cap(const Subject& subject);
  /// Any N at which the rule gives a value.
  static Sought choice(const Subject& subject);
};

/// Looks through from..below − 1 for the first N that is sought, by runs and if need be by the
/// loop, until the work passes `limit`, which is at the same N on any machine. It judges the rule's
/// term, and must not be given an opaque rule.
FirstStep search_range(const Subject& subject, const Sought& sought, const BigInt& from,
                       const BigInt& below, const std::optional<Effort>& limit = {},
                       const SweepOptions& options = {});

// These two depend on the rule alone, never on a clock. Neither passes the end of the domain.

/// The end of a sweep from the first N that takes a moment: 10^6 in base 10.
BigInt quick_bound(const Subject& subject);

/// The end of one that takes a few seconds: 2^32 unless the rule is long or needs wide integers, or
/// else the bound `asked`. In a large base, where the first N is far out, as many N from there.
BigInt affordable_bound(const Subject& subject, const std::optional<BigInt>& asked = {});

}  // namespace fibsqrt::detail
