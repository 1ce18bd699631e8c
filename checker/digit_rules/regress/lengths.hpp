#pragma once

#include <array>
#include <string>
#include <vector>

#include "checker/search/sweep/sweep.hpp"

// Nearly every step of a long root has an a far beyond any sweep, so a rule is scored there too.

namespace fibsqrt::detail {

/// The counts of decimal digits of a at which a rule is scored.
inline constexpr std::array scored_lengths{1,  2,  3,  4,  5,  6,  7,  8,  9,  10, 11,
                                           12, 13, 14, 15, 16, 17, 18, 19, 20, 40};

/// How a rule did on some N of its domain.
struct Counts {
  BigInt sample;
  BigInt exact;
  BigInt corrections;

  bool operator==(const Counts&) const = default;
};

Counts counts_of(const Tally& tally);

/// On which N of one length a rule is scored.
enum class Scoring {
  every_n,     ///< all that the domain has
  six_values,  ///< all those of six values of a, where misses are too rare for a draw
  drawn,       ///< a fixed sample, with a and c uniform
};

struct LengthScore : Counts {
  int digits = 0;
  Scoring scoring = Scoring::six_values;

  bool drawn() const { return scoring == Scoring::drawn; }
  bool operator==(const LengthScore&) const = default;
};

/// The rule at every N whose a has so many digits. It is empty if that takes more than `work`.
std::optional<LengthScore> score_on_every_n(const RuleUnderTest& subject, int digits,
                                            const Effort& work);

/// The rule on a sample of those N, which is drawn or else is of six values of a. `is_exact` says
/// that the rule is proved to be, which saves the draws.
LengthScore score_on_sample(const RuleUnderTest& subject, int digits, bool is_exact = false);

/// The same on those six alone, as baselines of version 2 have it. Where the rule has too many
/// pieces to be counted there, the N are drawn from them.
LengthScore score_on_six_values(const RuleUnderTest& subject, int digits);

/// Scores a length that starts below 2^32 on every N, if that is quick, and any other on a sample.
/// A length at which the domain has none of those N is left out. The result is missing if
/// `deadline` comes first.
std::optional<std::vector<LengthScore>> score_lengths(const RuleUnderTest& subject,
                                                      std::span<const int> lengths, bool is_exact,
                                                      Clock::time_point deadline);

/// How far the true share of exact guesses at that length may be from the score, with a confidence
/// of 95%.
double margin_of(const LengthScore& score);

/// "97.19%" and "0.0282", or "–" for an empty sample.
std::string exact_share(const Counts& counts);
std::string mean_corrections(const Counts& counts);

/// How `now` differs from `before`, one phrase for each figure.
struct Changes {
  std::vector<std::string> losses = {};
  std::vector<std::string> gains = {};
};

/// Counts that are `comparable` are compared exactly. Otherwise only a change beyond the margin of
/// a draw counts.
Changes changes_between(const Counts& before, const Counts& now, bool comparable);

}  // namespace fibsqrt::detail
