#pragma once

#include <string>

#include "fibsqrt/detail/term.hpp"

namespace fibsqrt::detail {

/// A term written as a formula, for a message. Parts that lie too deep are shown as "…".
std::string term_text(const Term& term);

/// A whole term as a formula. What it uses twice gets a `let`, but only within the branches that
/// need it, so that nothing is evaluated which the term's conditions guard.
std::string formula_text(const Term& term);

}  // namespace fibsqrt::detail
