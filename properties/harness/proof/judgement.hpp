#pragma once

#include <optional>
#include <string>
#include <vector>

#include "harness/generators/search.hpp"
#include "harness/proof/prover.hpp"
#include "harness/sweep/tally.hpp"

// What is found out about a rule, and how it is tried at single N.

namespace fibsqrt::detail {

/// Whether the cap changes the rule's value anywhere on the domain. If neither `first` nor
/// `ruled_out` is set, that is not known.
struct CapUse {
  std::optional<Instance> first;
  bool smallest = false;
  bool ruled_out = false;
};

/// The worst error in one direction.
struct Worst {
  BigInt by = 0;
  bool proved = false;  ///< no N is worse
  std::optional<BigInt> first;
  bool first_is_smallest = false;
};

/// From which a the rule is defined and within 1 of the true digit.
struct Settling {
  std::optional<BigInt> from_a;      ///< proved, and the least such; 1 if it always is
  std::optional<Instance> last_far;  ///< otherwise, the furthest step found that is not
  bool left_open = false;            ///< the solvers gave no answer on the a beyond that step
};

struct Judgement {
  Verdict verdict = Verdict::undecided;
  std::optional<Counterexample> counterexample;
  CapUse cap;
  Worst over;
  Worst under;
  Settling settling;
  std::vector<std::string> solvers;  ///< those that confirmed the proof, or else the bounds
  BigInt solvers_from = 0;  ///< their proof starts at this N, and a sweep covers those below it
  std::string trouble;      ///< what any other solver did
  std::vector<std::string> cut_short;  ///< the questions and searches that the clock ended
  /// By runs, no N of the domain below this breaks the contract. If that is the whole domain, the
  /// rule is `exhausted`, which is a proof.
  BigInt searched_below;
  bool exhausted = false;
  Tally sample;  ///< the sweep up to quick_bound()
  BigInt swept_below;
  BigInt swept = 0;  ///< the N of the domain below swept_below
  int random_cases = 0;
};

struct CheckOptions {
  ProofOptions proof;
  Settings settings;
  /// The solvers' steps for the worst errors and the like. By default, as many as for the verdict.
  std::optional<std::int64_t> detail_steps = {};
  /// Called with the share that is done of a long search by runs.
  std::function<void(double)> progress = {};
};

/// The worst error of a sweep from the first N: over the true digit if `sign` is 1, under it if −1.
Worst worst_in(const Tally& tally, int sign);

/// Told of each step of the domain that keeps the contract, with each way of working it.
using OnPass = std::function<void(const Instance&, const std::vector<Choice>&)>;

/// Works the rule at `n` in every way.
Trial try_at(const Subject& subject, const Tolerance& tolerance, const BigInt& n,
             const OnPass& on_pass = {});

/// The boundary generators on a rule, for N of up to 200 digits or as far as it reaches, and below
/// `below` if that is given. It tries nothing more once `deadline` has come.
Search<BigInt> search_violation(const Subject& subject, const Tolerance& tolerance,
                                const Settings& settings, const std::optional<BigInt>& below = {},
                                const OnPass& on_pass = {},
                                Clock::time_point deadline = Clock::time_point::max());

/// The rule at `n`, which must break the tolerance: anything else throws std::logic_error.
Counterexample confirm(const Subject& subject, const Tolerance& tolerance, const BigInt& n);

}  // namespace fibsqrt::detail
