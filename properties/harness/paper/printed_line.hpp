#pragma once

#include <string>
#include <vector>

#include "harness/cases/case.hpp"
#include "harness/formula/syntax.hpp"

namespace fibsqrt::detail {

/// Evaluates a line of the ledger in exact fractions, and gives "" if it is true or else why it is
/// not. A line that has no meaning is refused, never taken as false. docs/ledger.md has the
/// language. `example` may be null.
std::string fault_in_line(const Syntax& line, const Case* example, const std::vector<Case>& cases);

}  // namespace fibsqrt::detail
