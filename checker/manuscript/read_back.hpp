#pragma once

#include <string>

#include "checker/manuscript/grid.hpp"

namespace fibsqrt::detail {

/// Reads a table of one new digit as a person would, from its cells alone: the root, its second
/// row or its double, each running remainder and the corner. Gives "" if they are right for the
/// radicand, and otherwise the first thing that is not.
std::string read_back(const Grid& grid, Book book);

}  // namespace fibsqrt::detail
