#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "checker/digit_rules/check.hpp"
#include "checker/digit_rules/regress/lengths.hpp"

namespace fibsqrt::detail {

inline constexpr int baseline_version = 4;

/// How good a rule is. The counts are over the part of scored_sample() in its domain.
struct Score : Counts {
  Verdict verdict = Verdict::undecided;
  std::string domain;         ///< a formula; empty for every N with a step
  RuleContract setting = {};  ///< see settings_of()
  /// The worst errors. One that is not proved to be the worst is no fact, and is left out.
  std::optional<BigInt> over = {};
  std::optional<BigInt> under = {};
  std::vector<LengthScore> lengths = {};  ///< none in a file of version 1
  /// Of the file that it was read from. In version 2 the lengths are from score_on_six_values(),
  /// and in version 3 they are seven, from score_on_sample().
  int version = baseline_version;

  bool operator==(const Score&) const = default;
};

/// What a rule is scored on: in base 10 every N below 10^6, and in any other base the fixed steps
/// of spread_steps(), since the first million N of a large base all have the same a.
Tally scored_sample(const RuleUnderTest& subject, const CheckResult& checked);

/// Whether `checked` shows the rule to give the true digit on its whole domain.
bool is_proved_exact(const RuleUnderTest& subject, const CheckResult& checked);

/// score_lengths() for a rule that has been checked. If the deadline comes first, there are none,
/// and `checked` says that the clock has ended them.
std::vector<LengthScore> lengths_of(const RuleUnderTest& subject, CheckResult& checked,
                                    std::span<const int> lengths, Clock::time_point deadline);

/// All but the lengths.
Score score_of(const RuleUnderTest& subject, const CheckResult& checked, const Tally& sample);

/// The steps that `score` is about.
Term domain_of(const Score& score);

/// It has room for the longest domains and counts of as many rules as a rules file can hold.
inline constexpr std::size_t max_baseline_bytes = std::size_t{16} << 20;

using Baseline = std::map<std::string, Score>;

/// TOML, sorted by name, with one value a line and nothing that changes from run to run.
std::string baseline_text(const Baseline& baseline);

Baseline parse_baseline(std::string_view text, const std::string& file);

}  // namespace fibsqrt::detail
