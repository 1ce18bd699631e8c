#pragma once

#include <rapidcheck.h>

#include "harness/generators/search.hpp"

namespace fibsqrt::detail {

/// Tries `property` on settings.depth values and shrinks the first failure in at most `budget`
/// further tries.
///
/// This drives RapidCheck's generators directly. Its own runner takes a random seed, ignores a
/// misspelt setting and passes a property that ran no case.
template <class Value, class Property>
Search<Value> falsify(const rc::Gen<Value>& generator, const Settings& settings,
                      const Property& property, int budget = 20'000) {
  Search<Value> search;
  rc::Random random(settings.seed);
  for (int i = 0; i < settings.depth; ++i) {
    rc::Shrinkable<Value> found = generator(random.split(), i % (rc::kNominalSize + 1));
    const Trial trial = property(found.value());
    search.cases += trial == Trial::skipped ? 0 : 1;
    if (trial != Trial::failed) continue;
    rc::Seq<rc::Shrinkable<Value>> shrinks = found.shrinks();
    for (; budget > 0; --budget) {
      const rc::Maybe<rc::Shrinkable<Value>> smaller = shrinks.next();
      if (!smaller) break;
      if (property(smaller->value()) != Trial::failed) continue;
      found = *smaller;
      shrinks = found.shrinks();
    }
    search.failure = found.value();
    break;
  }
  return search;
}

}  // namespace fibsqrt::detail
