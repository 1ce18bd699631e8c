#pragma once

#include <functional>

#include "checker/process/deadline.hpp"
#include "checker/search/sweep/runs.hpp"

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
  /// The same once the work has passed this, which is at the same N on any machine. The counts of a
  /// tally that ends early may go beyond its `below`.
  std::optional<Effort> limit = {};
};

/// Refuses a range that runs backwards or is longer than max_sweep_length.
void validate_range(const BigInt& from, const BigInt& below);

/// Runs the rule, and the correction after it, on the last step of each N in from..below − 1.
Tally sweep(const RuleUnderTest& subject, const BigInt& from, const BigInt& below,
            const SweepOptions& options = {});

/// Gives a number for what a rule does at a step with its true digit. Half of it, rounded down, is
/// a bin of a Tally.
Program outcomes_of(const RuleUnderTest& subject);

/// The tallies of many short ranges of one rule, by runs alone and on this thread.
class RunsTallier {
 public:
  /// All its ranges together get so much slow work.
  explicit RunsTallier(const RuleUnderTest& subject, std::uint64_t work = most_slow_work);
  /// It is empty if runs do not pay, or the work is spent.
  std::optional<Tally> operator()(const BigInt& from, const BigInt& below, Isa isa = default_isa());

 private:
  const RuleUnderTest& subject_;
  Program outcome_;
  Effort effort_;
};

/// Looks through from..below − 1 for the first N whose step in base B meets `goal`. It goes by
/// runs, and by the loop where those do not pay. It stops once its work passes `limit`, which is at
/// the same N on any machine.
FirstStep search_range(const Term& goal, const BigInt& B, const BigInt& from, const BigInt& below,
                       const std::optional<Effort>& limit = {}, const SweepOptions& options = {});

/// The rough cost of the loop for one N of that range, in vector operations on a 32-bit lane.
std::uint64_t cost_of(const RuleUnderTest& subject, const BigInt& from, const BigInt& below);
std::uint64_t cost_of(const Program& goal, const BigInt& B, const BigInt& from,
                      const BigInt& below);

}  // namespace fibsqrt::detail
