#pragma once

#include "checker/property/strategies.hpp"

// Uses the strategies, the cheapest first, until a property is proved or its smallest
// counterexample is known.

namespace fibsqrt::detail {

/// In any base, every N below 100,000 is swept in each base up to this one.
inline constexpr int last_swept_base = 16;

struct CheckOptions {
  ProofOptions proof;
  Settings settings;
  /// The solvers' resource units for the questions after the verdict, such as a rule's worst error.
  /// By default, as many as for the verdict.
  std::optional<std::int64_t> detail_budget = {};
  /// Called with the share that is done of a long search by runs.
  std::function<void(double)> progress = {};

  std::int64_t full_budget() const { return proof.scaled(verdict_budget); }
  Effort scaled(const Effort& work) const {
    return {proof.scaled(work.quick), proof.scaled(work.slow)};
  }
};

struct Decision : Evidence {
  Verdict verdict = Verdict::undecided;
  bool has_term = true;    ///< or else the code was only called
  bool exhausted = false;  ///< every N of the domain was judged, and none fails
  Tally first_sweep = {};  ///< up to quick_bound()
  BigInt random_cases = 0;
  std::vector<std::string> solvers =
      {};                    ///< those that confirmed the proof, or else any other unsat
  BigInt solvers_from = 0;   ///< their proof starts at this N, and a sweep covers those below it
  std::string trouble = {};  ///< what any other solver did
  std::string doubt = {};    ///< the same, but under a proof only what shows a solver to be broken
  std::vector<std::string> cut_short = {};  ///< the questions and searches that the clock ended
};

/// Further questions to the same solvers, once the verdict seems settled. They are asked again if a
/// step that they come upon shows a solver to be unsound.
using FollowUp = std::function<void(const Evidence&, Prover&)>;

/// The property needs its term, a sweep and a cost. Refuses a domain that is empty, or whose
/// condition is undefined somewhere.
Decision decide(const Property& property, const CheckOptions& options,
                const FollowUp& follow_up = {});

}  // namespace fibsqrt::detail
