#pragma once

#include <string>
#include <vector>

#include "harness/cases/case.hpp"

namespace fibsqrt::detail {

/// A table that a case file calls misprinted, beside the engine's.
struct MisprintedTable {
  std::string id;  ///< of its claim
  std::string section;
  int step;  ///< whose digits are misplaced
  Grid printed;
  Grid corrected;
  Grid computed;
};

std::vector<MisprintedTable> misprints_of(const std::vector<Case>& cases);

/// "step 5 over tens and units".
std::string columns_text(const Grid& grid, int step);

}  // namespace fibsqrt::detail
