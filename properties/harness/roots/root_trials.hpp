#pragma once

#include "harness/roots/families.hpp"

// Tries a whole square root on a family of N, and says what came of it.

namespace fibsqrt::detail {

struct RootOutcome {
  std::string what;  ///< the N of the family
  BigInt tested = 0;
  BigInt with_remainder = 0;  ///< of those
  bool exhausted = false;     ///< it was right at every N of the domain
  std::optional<WrongRoot> wrong = {};
  bool from_start = false;  ///< no N of the domain before the last one was left out

  bool is_empty() const { return tested == 0 && !wrong; }
};

/// Tries the N of a family in rising order, up to the first that is wrong or to `below`. `progress`
/// is told the share that is done.
RootOutcome scan_family(const RootUnderTest& root, const RootFamily& family,
                        const std::optional<BigInt>& below = {},
                        const std::function<void(double)>& progress = {});

/// Shrinks the wrong N of an outcome, unless that is the smallest, and tries it alone. Each call of
/// `first_wrong` must have a process of its own.
void narrow(const RootUnderTest& root, RootOutcome& outcome,
            const std::function<std::optional<WrongRoot>(const std::vector<BigInt>&)>& first_wrong);

/// `replay` is the command that repeats a failure, or "".
std::string report_of(const RootUnderTest& root, const RootOutcome& outcome,
                      const std::string& replay);

}  // namespace fibsqrt::detail
