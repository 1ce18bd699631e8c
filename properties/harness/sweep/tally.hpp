#pragma once

#include <cstdint>
#include <map>
#include <optional>

#include "harness/rule/subject.hpp"

namespace fibsqrt::detail {

struct Occurrences {
  std::uint64_t count = 0;
  BigInt first;  ///< the smallest N, if there is any
  BigInt last;

  void merge(const Occurrences& other);
  bool operator==(const Occurrences&) const = default;
};

/// What a rule did on every N of a range. checked + outside + undefined is the range's length.
struct Tally {
  BigInt from;
  BigInt below;
  std::map<int, Occurrences> errors;  ///< by chosen − true digit; no entry is empty
  std::uint64_t outside = 0;
  Occurrences undefined;
  /// Where the correction missed the true digit or eq. 2: a fault of the engine, not of the rule.
  Occurrences miscorrected;

  std::uint64_t checked() const;
  std::uint64_t count_of(int error) const;
  /// The sum of |error|, which is the count of corrections.
  std::uint64_t corrections() const;
  /// All N at which the rule is undefined or beyond the tolerance.
  Occurrences violations(const Tolerance& tolerance) const;

  /// Adds the counts of another range. It leaves `from` and `below` alone.
  void merge(const Tally& other);
  bool operator==(const Tally&) const = default;
};

}  // namespace fibsqrt::detail
