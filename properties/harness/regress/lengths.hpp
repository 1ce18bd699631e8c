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
  /// The rule has too many pieces to be counted on every N, so these are some N drawn from them.
  bool drawn = false;

  bool operator==(const LengthScore&) const = default;
};

/// The rule on every N of a few fixed a of each length. In a base above 16, on those of a few
/// digits for each a. A length at which the domain has none of those N is left out.
std::vector<LengthScore> score_lengths(const RuleUnderTest& subject);

/// "97.19%" and "0.0282", or "–" for an empty sample.
std::string exact_share(const Counts& counts);
std::string mean_corrections(const Counts& counts);

/// Each way in which `now` is worse than `before`. Counts on the same N are compared exactly.
/// Otherwise one is a draw, and only a change that is far beyond its chance error counts.
std::vector<std::string> regressions_between(const Counts& before, const Counts& now,
                                             bool on_same_numbers);

}  // namespace fibsqrt::detail
