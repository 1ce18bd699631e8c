// The 16 worked examples of Liber Abaci (§3) and De Practica Geometrie (§4), and the variant
// 72340000, reproduce exactly.
//
// Each `example` is a file of manuscript_cases/. It has N, its root and its remainder, each number
// that the paper gives on the way, and the printed tables. A macro that ends in _FOR makes one test
// for each member of a list.

#include "checker/claims/spec.hpp"

namespace fibsqrt::spec {

REPLAYED_FOR(example, context.cases, labelled("case", case_claim(example))) {
  // The engine works the example by its rule. Any number or cell that differs is a mismatch.
  const Replay replayed = replay(example);
  if (replayed.mismatches.empty()) {
    RC_ASSERT(example.root == floor_sqrt(example.n));
    RC_ASSERT(example.remainder == example.n - square(example.root));
  }
  return case_outcome(example, replayed);
}

/// A table is an erratum only if it differs from the engine's as printed, and not once corrected.
COMPUTED_FOR(table, misprints_of(context.cases), misprint_claim(table)) {
  const std::string differences_as_printed = compare_grids(table.printed, table.computed);
  const std::string differences_as_corrected = compare_grids(table.corrected, table.computed);
  return misprint_outcome(differences_as_printed, differences_as_corrected);
}

}  // namespace fibsqrt::spec
