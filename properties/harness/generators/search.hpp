#pragma once

#include <functional>
#include <optional>

#include "harness/generators/settings.hpp"

namespace fibsqrt::detail {

enum class Trial { passed, failed, skipped };

inline Trial trial_of(bool holds) { return holds ? Trial::passed : Trial::failed; }

template <class Value>
struct Search {
  int cases = 0;                 ///< those that were not skipped
  std::optional<Value> failure;  ///< shrunk, but not known to be the smallest

  /// A property that ran no case has not passed.
  bool passed() const { return cases > 0 && !failure; }
};

/// falsify() on gen::boundary_numbers(limit), for callers that need no RapidCheck header.
Search<BigInt> search_numbers(const BigInt& limit, const Settings& settings,
                              const std::function<Trial(const BigInt&)>& property);

}  // namespace fibsqrt::detail
