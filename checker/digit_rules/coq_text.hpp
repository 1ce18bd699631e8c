#pragma once

#include <string>
#include <string_view>

#include "checker/term/program.hpp"

namespace fibsqrt::detail {

enum class CoqSort { number, truth };

/// A term as a function of Coq, on the variables that it reads.
struct CoqFunction {
  std::string definition;  ///< "Definition rule (a c : Z) : Z := c / (20 * a)."
  std::string call;        ///< "rule a c"
};

/// Throws std::domain_error for a term with `unit`, which has no definition there.
CoqFunction coq_function(std::string_view name, const Term& term, CoqSort sort);

/// Any text as one Coq comment, which nothing in it can end.
std::string coq_comment(std::string_view text);

}  // namespace fibsqrt::detail
