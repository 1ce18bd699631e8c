#pragma once

#include <string>
#include <vector>

#include "checker/manuscript/case.hpp"

namespace fibsqrt::cli {

/// What each subscript of a table stands for, and where its numbers come from. The first text is
/// for the subscript 1, and each may have several rows. A digit is chosen by the example's rule, or
/// else by eq. 1.
std::vector<std::string> worked_lines(const detail::Table& table, const detail::Case& example);

}  // namespace fibsqrt::cli
