#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "harness/proof/check.hpp"

namespace fibsqrt::detail {

/// How good a rule is. The counts are over the part of scored_sample() in its domain.
struct Score {
  Verdict verdict = Verdict::undecided;
  std::string domain;  ///< a formula; empty for every N with a step
  BigInt over = 0;
  BigInt under = 0;
  std::uint64_t sample = 0;
  std::uint64_t exact = 0;
  std::uint64_t corrections = 0;
  Assumptions setting = {};  ///< without `when` and `below`, which are in `domain`

  bool operator==(const Score&) const = default;
};

/// What a rule is scored on: in base 10 every N below 10^6, and in any other base the fixed steps
/// of spread_steps(), since the first million N of a large base all have the same a.
Tally scored_sample(const Subject& subject, const Judgement& judgement);

Score score_of(const Subject& subject, const Judgement& judgement, const Tally& sample);

/// "97.19%" and "0.0282", or "–" for an empty sample.
std::string exact_share(const Score& score);
std::string mean_corrections(const Score& score);

using Baseline = std::map<std::string, Score>;

/// TOML, sorted by name, with one value a line and nothing that changes from run to run.
std::string baseline_text(const Baseline& baseline);

Baseline parse_baseline(std::string_view text, const std::string& file);

/// Each way in which `now` is worse than `before`. A domain that lost an N is one of them.
std::vector<std::string> regressions(const Score& before, const Score& now,
                                     const ProofOptions& options);

}  // namespace fibsqrt::detail
