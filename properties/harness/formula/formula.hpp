#pragma once

#include <string_view>

#include "fibsqrt/detail/term.hpp"

namespace fibsqrt::detail {

/// Counted with each largest() and smallest() written out for each digit.
inline constexpr int max_formula_operations = 10'000;

/// A formula as a term, for a step in base B. Refuses an error or a passed limit with its column.
/// See parse_syntax for `is_composed`.
Partial parse_formula(std::string_view formula, const Term& B = 10, bool is_composed = false);

}  // namespace fibsqrt::detail
