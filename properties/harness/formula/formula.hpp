#pragma once

#include <functional>
#include <map>
#include <string_view>

#include "fibsqrt/detail/term.hpp"
#include "harness/formula/syntax.hpp"

namespace fibsqrt::detail {

/// Counted with each largest() and smallest() written out for each digit.
inline constexpr int max_formula_operations = 10'000;

struct Dialect : Grammar {
  /// More names that a formula may read. A `let` or a search may still take one for itself.
  std::map<std::string, std::function<Partial()>> names = {};
};

/// A formula as a term, for a step in base B. Refuses an error or a passed limit with its column.
/// Where comparisons chain, `computed` has just the sides of those that are in no search.
Partial parse_formula(std::string_view formula, const Term& B = 10, const Dialect& dialect = {});

}  // namespace fibsqrt::detail
