#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "harness/proof/check.hpp"

namespace fibsqrt::detail {

/// How good a rule is. The counts are over its domain below sample_below.
struct Score {
  Verdict verdict = Verdict::undecided;
  std::string domain;  ///< a formula; empty for every N ≥ 100
  int over = 0;
  int under = 0;
  std::uint64_t sample = 0;
  std::uint64_t exact = 0;
  std::uint64_t corrections = 0;

  bool operator==(const Score&) const = default;
};

Score score_of(const Subject& subject, const Judgement& judgement);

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
