#pragma once

#include <functional>
#include <map>
#include <string_view>

#include "checker/io/syntax.hpp"
#include "fibsqrt/detail/term.hpp"

namespace fibsqrt::detail {

/// Counted with each largest() and smallest() written out for each digit.
inline constexpr int max_formula_operations = 10'000;

struct Dialect : Grammar {
  /// More names that a formula may read. A `let` or a search may still take one for itself.
  std::map<std::string, std::function<GuardedTerm()>> names = {};
  /// Gives the call of any function that is not built in, for the steps that have `reached` it.
  std::function<GuardedTerm(const std::string& name, const std::vector<Term>& arguments,
                            const Term& reached)>
      call = {};
  /// `computed` is to have just the sides of those comparisons that are in no search.
  bool keeps_sides = false;
};

/// A formula as a term, for a step in base B. Refuses an error or a passed limit with its column.
GuardedTerm parse_formula(std::string_view formula, const Term& B = 10,
                          const Dialect& dialect = {});

/// That a hazard happens which leaves the term defined.
Term any_hazard(const GuardedTerm& term);

/// `term`, made undefined where one does.
GuardedTerm as_condition(GuardedTerm term);

}  // namespace fibsqrt::detail
