#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "harness/generators/search.hpp"
#include "harness/proof/prover.hpp"
#include "harness/sweep/tally.hpp"

namespace fibsqrt::detail {

/// Every rule is swept below this bound first. The shares in a comparison are over this range.
inline constexpr int sample_below = 1'000'000;

/// From best to worst.
enum class Verdict { proved, undecided, refuted };

std::string_view verdict_name(Verdict verdict);

struct Counterexample {
  Instance instance;
  Choice choice;  ///< from the exact evaluator
  bool smallest = false;
  bool shrunk = false;  ///< it comes from the random search
};

/// The worst error in one direction.
struct Worst {
  int by = 0;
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
  Worst over;
  Worst under;
  Settling settling;
  std::vector<std::string> solvers;  ///< those that confirmed the proof, or else the bounds
  std::string trouble;               ///< what any other solver did
  Tally sample;                      ///< always first_step_n ≤ N < sample_below
  BigInt swept_below;
  std::uint64_t swept = 0;  ///< the N of the domain below swept_below
  int random_cases = 0;
};

struct CheckOptions {
  ProofOptions proof;
  Settings settings;
};

/// Proves that a rule keeps within `tolerance` on its domain, or finds the smallest N where it does
/// not. Refuses a domain that is empty, or whose condition is undefined somewhere. The rule must
/// not be opaque. The worst errors get a second allowance of time.
Judgement check(const Subject& subject, const Tolerance& tolerance, const CheckOptions& options);

/// The boundary generators on a rule, for N of up to 200 digits or as far as it reaches.
Search<BigInt> search_violation(const Subject& subject, const Tolerance& tolerance,
                                const Settings& settings);

/// The rule at `n`, which must break the tolerance: anything else throws std::logic_error.
Counterexample confirm(const Subject& subject, const Tolerance& tolerance, const BigInt& n);

}  // namespace fibsqrt::detail
