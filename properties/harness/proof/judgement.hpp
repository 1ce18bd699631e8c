#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "harness/generators/search.hpp"
#include "harness/proof/prover.hpp"
#include "harness/sweep/tally.hpp"

// What is found out about a rule, and the searches for it that need no solver.

namespace fibsqrt::detail {

/// From best to worst.
enum class Verdict { proved, undecided, refuted };

std::string_view verdict_name(Verdict verdict);

struct Counterexample {
  Instance instance;
  Choice choice;  ///< from the exact evaluator, or from a call of the rule's C++
  bool smallest = false;
  bool shrunk = false;  ///< it comes from the random search
};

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
};

struct Judgement {
  Verdict verdict = Verdict::undecided;
  std::optional<Counterexample> counterexample;
  CapUse cap;
  Worst over;
  Worst under;
  Settling settling;
  std::vector<std::string> solvers;  ///< those that confirmed the proof, or else the bounds
  std::string trouble;               ///< what any other solver did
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
  /// The time for the worst errors and the like, after the verdict. By default, as long again.
  std::optional<std::chrono::milliseconds> details_timeout = {};
  /// Called with the share that is done of a long search by runs.
  std::function<void(double)> progress = {};
};

/// The worst error of a sweep from the first N: over the true digit if `sign` is 1, under it if −1.
Worst worst_in(const Tally& tally, int sign);

/// The boundary generators on a rule, for N of up to 200 digits or as far as it reaches, and below
/// `below` if that is given.
Search<BigInt> search_violation(const Subject& subject, const Tolerance& tolerance,
                                const Settings& settings, const std::optional<BigInt>& below = {});

/// The rule at `n`, which must break the tolerance: anything else throws std::logic_error.
Counterexample confirm(const Subject& subject, const Tolerance& tolerance, const BigInt& n);

}  // namespace fibsqrt::detail
