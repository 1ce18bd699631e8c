#pragma once

#include <array>
#include <string>
#include <vector>

#include "harness/sweep/tally.hpp"

// Nearly every step of a long root has an a far beyond any sweep, so a rule is scored there too.

namespace fibsqrt::detail {

/// The counts of decimal digits of a at which a rule is scored.
inline constexpr std::array scored_lengths{3, 5, 7, 10, 14, 20, 40};

/// How a rule did on some N of its domain.
struct Counts {
  BigInt sample;
  BigInt exact;
  BigInt corrections;

  bool operator==(const Counts&) const = default;
};

Counts counts_of(const Tally& tally);

struct LengthScore : Counts {
  int digits = 0;
  bool drawn = false;  ///< its N are drawn, and are not every N of six values of a

  bool operator==(const LengthScore&) const = default;
};

/// The rule at N drawn with a uniform among those of so many digits, and c uniform. Misses that are
/// too rare for a draw are counted instead, on every N of six values of a. `is_exact` says that
/// the rule is proved to be, which saves the draws.
LengthScore score_length(const RuleUnderTest& subject, int digits, bool is_exact = false);

/// The same on those six alone, as baselines of version 2 have it. Where the rule has too many
/// pieces to be counted there, the N are drawn from them.
LengthScore score_on_six_values(const RuleUnderTest& subject, int digits);

/// A length at which the domain has none of the N is left out.
std::vector<LengthScore> score_lengths(const RuleUnderTest& subject, bool is_exact);

/// How far the true share of exact guesses at that length may be from the score, with a confidence
/// of 95%.
double margin_of(const LengthScore& score);

/// "97.19%" and "0.0282", or "–" for an empty sample.
std::string exact_share(const Counts& counts);
std::string mean_corrections(const Counts& counts);

/// Each way in which `now` is worse than `before`. Counts that are `comparable` are compared
/// exactly. Otherwise only a change beyond the margin of a draw counts.
std::vector<std::string> regressions_between(const Counts& before, const Counts& now,
                                             bool comparable);

}  // namespace fibsqrt::detail
