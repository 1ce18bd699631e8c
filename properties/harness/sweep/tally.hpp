#pragma once

#include <cstdint>
#include <map>
#include <optional>

#include "harness/rule/subject.hpp"

namespace fibsqrt::detail {

/// Errors of this size or more are counted together, so that a tally stays small in any base.
inline constexpr int far_error = 1000;

struct Occurrences {
  std::uint64_t count = 0;
  BigInt first;  ///< the smallest N, if there is any
  BigInt last;

  void merge(const Occurrences& other);
  bool operator==(const Occurrences&) const = default;
};

/// What a rule did on every N of a range. checked + failed + outside is the range's length.
struct Tally {
  BigInt from;
  BigInt below;
  /// By the value judged less the true digit, up to ±far_error. No entry is empty.
  std::map<int, Occurrences> errors;
  std::uint64_t outside = 0;
  Occurrences undefined;
  Occurrences overflow;
  Occurrences disagrees;
  /// Where the correction missed the true digit or eq. 2: a fault of the engine, not of the rule.
  Occurrences miscorrected;
  /// The first N at which the cap changed the rule's value.
  std::optional<BigInt> cap_needed_at;

  /// `errors` cannot judge a tolerance of far_error or more. A sweep that is given one keeps it
  /// here, with the far errors that pass it.
  std::optional<Tolerance> far_tolerance;
  Occurrences beyond_far_tolerance;

  std::uint64_t checked() const;
  /// The N of the domain at which there was no digit to judge.
  Occurrences failed() const;
  std::uint64_t count_of(int error) const;
  /// The sum of |error|, which is the count of corrections. A far error counts as far_error.
  std::uint64_t corrections() const;
  /// All N at which the rule failed or is beyond the tolerance.
  Occurrences violations(const Tolerance& tolerance) const;

  /// Adds one N, as the exact evaluator judged it.
  void add(const Instance& instance, const Choice& choice);
  /// Adds the counts of another range. It leaves `from` and `below` alone.
  void merge(const Tally& other);
  bool operator==(const Tally&) const = default;
};

/// The smaller of two N, of which either may be missing.
inline std::optional<BigInt> least_of(const std::optional<BigInt>& x,
                                      const std::optional<BigInt>& y) {
  return !x || (y && *y < *x) ? y : x;
}

inline bool is_far(const Tolerance& tolerance) {
  return tolerance.over >= far_error || tolerance.under >= far_error;
}

}  // namespace fibsqrt::detail
