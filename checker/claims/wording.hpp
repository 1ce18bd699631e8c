#pragma once

#include "checker/claims/claim.hpp"
#include "checker/manuscript/replay.hpp"
#include "checker/manuscript/survey.hpp"

// The words of those claims whose statement or evidence is made from figures.

namespace fibsqrt::detail {

/// How a rule errs once it is capped to 0..9, but before it is corrected.
struct KnownErrors {
  int within_one_from_a;  ///< the least a from which the rule is never more than 1 over
  std::uint64_t outside;  ///< how many N with 100 ≤ N < 10^6 have an a too small for the rule
  /// These two lists are for the errors 0, +1, +2 and so on, up to the worst.
  std::vector<std::uint64_t> counts;  ///< how many N below 10^6 get that error
  std::vector<int> first;             ///< the smallest N that gets it
  std::optional<int> cap_needed_at;   ///< the smallest N at which the rule's value is above 9

  int most_over() const { return static_cast<int>(counts.size()) - 1; }
};

/// RULE-sweep: that a rule keeps its bounds, and is right once corrected, as far as it is swept.
ClaimMetadata sweep_claim(std::string_view rule, const KnownErrors& known,
                          const ClaimContext& context);

/// RULE-bounds: that an estimate keeps its bounds from `least_a` on, and that they are tight.
ClaimMetadata bounds_claim(std::string_view rule, int least_a, const KnownErrors& known);

/// That the engine reproduces an example.
ClaimMetadata case_claim(const Case& example);
Outcome case_outcome(const Case& example, const Replay& replayed);

/// That a table is misprinted. Each of the two strings has the cells that differ from the engine's.
ClaimMetadata misprint_claim(const MisprintedTable& table);
Outcome misprint_outcome(const std::string& as_printed, const std::string& as_corrected);

}  // namespace fibsqrt::detail
