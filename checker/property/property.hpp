#pragma once

#include <functional>
#include <span>

#include "checker/property/verdict.hpp"
#include "checker/search/sweep/sweep.hpp"

namespace fibsqrt::detail {

/// What came of a property at one N.
struct Trial {
  /// One for each backend that was run, and none if the N is outside the domain.
  std::vector<Output> outputs = {};
  bool failed = false;  ///< by the last of them
};

/// That a condition holds at every N of a domain. A rule's contract, a whole root's, a reader's
/// claim and a theorem of the paper are each one of these.
struct Property {
  Domain domain;
  /// The condition, at an N from domain.first on and below domain.testable_below.
  std::function<Trial(const BigInt& n)> at;

  // The rest is optional. It says the same in forms that a strategy can use.

  /// For runs and solvers: that a step is in the domain, and the condition fails there.
  std::optional<Term> fails = {};
  /// If the domain is in any base: the property in one of them.
  std::function<Property(const BigInt& base)> in_base = {};
  /// Tries every N of a range. It gives the first counterexample, a witness and `swept`.
  std::function<Evidence(const BigInt& from, const BigInt& below, const SweepOptions&)> sweep = {};
  /// What one N of such a range costs; see cost_of().
  std::function<std::uint64_t(const BigInt& from, const BigInt& below)> cost = {};
  /// Tries a list whose N are all in the domain. It gives `with_remainder` and its failures, and
  /// need not stop at the first even if it is told that it may.
  std::function<Evidence(std::span<const BigInt>, bool stops)> at_each = {};
  /// The same for machine integers. If it leaves out some N, it gives
  /// `coverage`, `tested` and a witness too. Several threads may call it at once.
  std::function<Evidence(std::span<const std::uint64_t>, bool stops)> check_u64_batch = {};
  /// The source file that its formulas call, and the same property with other functions for those.
  std::shared_ptr<Functions> functions = {};
  std::function<Property(const std::shared_ptr<Functions>&)> with_functions = {};
  /// The root in question is that of N·scale, so samples and the shrinker aim by that number.
  BigInt scale = 1;
};

/// Whether to work out the failure that follows `count` others in one list. Code may fail at
/// millions of N, so after the first thousand only some are.
inline bool is_worth_noting(std::size_t count) { return count < 1024 || count % 64 == 0; }

}  // namespace fibsqrt::detail
