#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <optional>

#include "checker/contract/rule_under_test.hpp"

namespace fibsqrt::detail {

/// Errors of this size or more are counted together, so that a tally stays small in any base.
inline constexpr int histogram_limit = 1000;

/// A sweep counts outcomes in numbered bins. An error up to ±histogram_limit is its own number. The
/// bins ±(histogram_limit + 1) hold the errors beyond a far tolerance, and higher ones are for the
/// codes.
constexpr std::int32_t bin_of_code(StepStatus code) { return histogram_limit + 1 + code; }

struct Occurrences {
  BigInt count = 0;
  BigInt first;  ///< the smallest N, if there is any
  BigInt last;

  void merge(const Occurrences& other);
  bool operator==(const Occurrences&) const = default;
};

/// What a rule did on every N of a range. checked + failed + outside is the range's length.
struct Tally {
  BigInt from;
  BigInt below;
  /// By the value judged less the true digit, up to ±histogram_limit. No entry is empty.
  std::map<int, Occurrences> errors;
  BigInt outside = 0;
  Occurrences undefined;
  Occurrences overflow;
  Occurrences disagrees;
  Occurrences wrong_remainder;
  /// Where the correction missed the true digit or eq. 2: a fault of the engine, not of the rule.
  Occurrences miscorrected;
  /// The first N at which the cap changed the rule's value.
  std::optional<BigInt> cap_needed_at;

  /// `errors` cannot judge a tolerance of histogram_limit or more. A sweep that is given one keeps
  /// it here, with the far errors that pass it.
  std::optional<Tolerance> far_tolerance;
  Occurrences beyond_far_tolerance;

  BigInt checked() const;
  /// The N of the domain at which there was no digit to judge.
  Occurrences failed() const;
  BigInt count_of(int error) const;
  /// The sum of |error|, which is the count of corrections. A far error counts as histogram_limit.
  BigInt corrections() const;
  /// All N at which the rule failed or is beyond the tolerance.
  Occurrences violations(const Tolerance& tolerance) const;

  /// Adds one N, as the exact evaluator judged it.
  void add(const SolvedStep& instance, const Output& output);
  /// Adds the N of one bin. Refuses any at which the condition of `subject` is undefined.
  void add_bin(std::int32_t bin, const Occurrences& seen, const RuleUnderTest& subject);
  /// Adds the counts of another range. It leaves `from` and `below` alone.
  void merge(const Tally& other);
  bool operator==(const Tally&) const = default;
};

/// A way in which a rule can fail at an N, other than by its error.
struct FailureKind {
  StepStatus code;
  Occurrences Tally::*seen;
  const char* key;  ///< in a shard
  const char* label;
};

inline constexpr auto failure_kinds = std::to_array<FailureKind>({
    {status_undefined, &Tally::undefined, "undefined", "undefined"},
    {status_overflow, &Tally::overflow, "overflow", "overflow"},
    {status_disagrees, &Tally::disagrees, "disagrees", "unlike its term"},
    {status_wrong_remainder, &Tally::wrong_remainder, "wrong_remainder", "wrong remainder"},
});

inline bool is_far(const Tolerance& tolerance) {
  return tolerance.over >= histogram_limit || tolerance.under >= histogram_limit;
}

}  // namespace fibsqrt::detail
