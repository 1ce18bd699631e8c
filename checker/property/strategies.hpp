#pragma once

#include "checker/property/property.hpp"
#include "checker/search/random/settings.hpp"
#include "checker/search/smt/prover.hpp"

// The ways to try a property. Each gives evidence, and none gives a verdict. Those that take what
// is `known` go on from there, and give only what they add.

namespace fibsqrt::detail {

/// Tries the N of a list in its order, up to the first that fails. `what` names them in a report.
Evidence on_list(const Property& property, std::span<const BigInt> numbers,
                 const std::string& what = "",
                 Clock::time_point deadline = Clock::time_point::max());

/// Tries the parts of one list on several threads. They are handed out in order, and each that is
/// begun is finished. So the result does not depend on the threads.
Evidence in_parts(std::size_t count, const std::function<Evidence(std::size_t)>& part,
                  const SweepOptions& options);

/// Numbers of a domain.
struct LongList {
  std::string what;
  /// Those below 2^64 that are too many to hold come first, a batch at a time.
  std::vector<std::function<std::vector<std::uint64_t>()>> batches = {};
  std::vector<BigInt> numbers = {};
  bool is_rising = true;
  bool is_from_start = false;  ///< no N of the domain below its last is left out
};

inline constexpr std::uint64_t words_in_a_batch = 1U << 17U;

/// The same for such a list, or for its part below `below`. Of `options` it uses the threads, which
/// do not change the result, and the progress. Unless they stop at a violation, it goes on for the
/// sake of Evidence::failures.
Evidence on_long_list(const Property& property, LongList list, const std::optional<BigInt>& below,
                      const SweepOptions& options);

/// A random sample of the N from the domain's first to `last`. Those below `machine_end`, which is
/// at most 2^64, get Settings::machine_samples(). Each doubling of the length beyond that gets the
/// same work, which is `work` times the usual, on the guess that a call costs the length squared.
LongList large_sample(const Property& property, const BigInt& last, const BigInt& machine_end,
                      const Settings& settings, double work = 1);

/// Marks `evidence` as being from every N of the domain below `below`, or up to its counterexample.
Evidence from_start(Evidence evidence, const BigInt& below);

/// Where a sweep up to `below` starts: at the domain's start, or at its `first` if that is near.
BigInt sweep_start(const Domain& domain, const BigInt& below);

/// Tries each N below `below`.
Evidence each_n(const Property& property, const Evidence& known, const BigInt& below,
                const SweepOptions& options = {});

// These two ends of a sweep depend on the property alone, never on a clock.

/// A sweep to here takes a moment: 10^6 in base 10.
BigInt quick_bound(const Property& property);
/// One to here takes a few seconds: `usual`, unless an N costs much or another bound is `asked`
/// for. If the domain starts far out, it is as many N from there.
BigInt affordable_bound(const Property& property, const std::optional<BigInt>& asked = {},
                        std::uint64_t usual = std::uint64_t{1} << 32U);

/// Tries N below `below` from RapidCheck's generator of boundaries, and shrinks a failure.
Evidence at_random(const Property& property, const Settings& settings, const BigInt& below,
                   Clock::time_point deadline = Clock::time_point::max());

/// The N at which a, c or N itself is at or beside a constant that the term compares with. A
/// special case hides there, and no sample would meet it.
std::vector<BigInt> beside_constants(const Property& property);

/// The N of a random search are below 10 to this power, unless a property says otherwise.
inline constexpr std::size_t usual_digits = 200;

/// That power of 10, or more for a domain that starts near it or beyond.
BigInt sample_end(const Domain& domain);

// The work that a search by runs may take: some milliseconds, under a second, and about a minute.
// The last is enough for every 64-bit N, unless the term needs the loop.
inline constexpr Effort brief_search{std::uint64_t{1} << 30, std::uint64_t{1} << 28};
inline constexpr Effort short_search{std::uint64_t{1} << 35, std::uint64_t{1} << 31};
inline constexpr Effort long_search{std::uint64_t{1} << 42, std::uint64_t{1} << 38};

/// Judges whole runs of N, up to the known counterexample or else to the end of the domain. Refuses
/// a domain that turns out to be empty.
Evidence by_runs(const Property& property, const Evidence& known,
                 const std::optional<Effort>& limit, const SweepOptions& options = {});

inline Standard standard_of(const ProofOptions& options) {
  return options.both_solvers ? Standard::two_solvers : Standard::proof;
}

/// Asks the solvers for a counterexample, unless one is known. Refuses a domain that is empty, or
/// whose condition is undefined somewhere.
Evidence by_solvers(const Property& property, const Evidence& known, Prover& prover);

/// Asks them for ever smaller counterexamples than the known one, until there is none.
Evidence by_descent(const Property& property, const Evidence& known, Prover& prover);

/// Tries one step that a solver has found.
Evidence at_step(const Property& property, const SolvedStep& step);

/// The property at an N where a quicker way has found it to fail. Throws std::logic_error if it
/// holds.
Counterexample confirm(const Property& property, const BigInt& n);

/// Looks for a smaller counterexample in at most so many `rounds`, each of which is one list, and
/// then tries that N alone. `timeout` is what a hang takes.
Counterexample shrink(const Property& property, Counterexample example,
                      std::chrono::milliseconds timeout, int rounds = 64,
                      Clock::time_point deadline = Clock::time_point::max());

}  // namespace fibsqrt::detail
