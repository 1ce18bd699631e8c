#pragma once

#include <rapidcheck.h>

#include <optional>

#include "checker/search/random/settings.hpp"

namespace fibsqrt::detail {

template <class Value>
struct Search {
  int cases = 0;                 ///< those that were not skipped
  std::optional<Value> failure;  ///< shrunk, but not known to be the smallest

  /// A property that ran no case has not passed.
  bool passed() const { return cases > 0 && !failure; }
};

/// For tests that draw other values than an N. It tries `property` on settings.depth of them, and
/// shrinks the first failure in at most `budget` further tries. An empty result skips a value.
template <class Value, class Holds>
Search<Value> falsify(const rc::Gen<Value>& generator, const Settings& settings,
                      const Holds& property, int budget = 20'000) {
  Search<Value> search;
  rc::Random random(settings.seed);
  for (int i = 0; i < settings.depth; ++i) {
    rc::Shrinkable<Value> found = generator(random.split(), i % (rc::kNominalSize + 1));
    const std::optional<bool> holds = property(found.value());
    search.cases += holds ? 1 : 0;
    if (holds.value_or(true)) continue;
    rc::Seq<rc::Shrinkable<Value>> shrinks = found.shrinks();
    for (; budget > 0; --budget) {
      const rc::Maybe<rc::Shrinkable<Value>> smaller = shrinks.next();
      if (!smaller) break;
      if (std::optional<bool>(property(smaller->value())).value_or(true)) continue;
      found = *smaller;
      shrinks = found.shrinks();
    }
    search.failure = found.value();
    break;
  }
  return search;
}

}  // namespace fibsqrt::detail
