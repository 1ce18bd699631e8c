#pragma once

#include "harness/roots/families.hpp"

// Tries a whole square root on a family of N, and says what came of it.

namespace fibsqrt::detail {

struct RootOutcome {
  std::string what;  ///< the N of the family
  BigInt tested = 0;
  bool exhausted = false;  ///< it was right at every N of the domain
  std::optional<WrongRoot> wrong = {};
  bool smallest = false;
  bool repeats = true;  ///< it was wrong there again, when called on that N alone

  bool is_empty() const { return tested == 0 && !wrong; }
};

/// `progress` is told the share that is done.
RootOutcome try_family(const RootUnderTest& root, const RootFamily& family,
                       const std::function<void(double)>& progress = {});

/// `replay` is the command that repeats a failure, or "".
std::string report_of(const RootUnderTest& root, const RootOutcome& outcome,
                      const std::string& replay);

}  // namespace fibsqrt::detail
