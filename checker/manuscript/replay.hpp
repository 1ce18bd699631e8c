#pragma once

#include <string>
#include <vector>

#include "checker/manuscript/case.hpp"

namespace fibsqrt::detail {

/// The numbers that a [[step]] of a case file can give.
std::vector<std::string> worked_value_names();

struct Replay {
  int values = 0;  ///< how many numbers were compared
  int cells = 0;
  std::vector<std::string> mismatches;
};

/// Works the example with the engine and compares every number and every table. A misprinted table
/// must match its corrected form, and differ as printed in just the way that the file states.
Replay replay(const Case& example);

/// The engine's table for a case, in a view, with the red of the case's printed tables.
Grid computed_grid(const Case& example, const View& view = {});

/// Names each cell that differs and marks it in both tables, or gives "" if they are the same. A
/// subscript counts only where `printed` has one.
std::string compare_grids(const Grid& printed, const Grid& computed);

}  // namespace fibsqrt::detail
