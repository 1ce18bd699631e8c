#pragma once

#include <string>

#include "fibsqrt/detail/term.hpp"

namespace fibsqrt::detail {

/// A term written as a formula, for a message. Parts that lie too deep are shown as "…".
std::string term_text(const Term& term);

}  // namespace fibsqrt::detail
