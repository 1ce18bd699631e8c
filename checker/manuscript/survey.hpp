#pragma once

#include <string>
#include <vector>

#include "checker/manuscript/case.hpp"

// What a case's file shows of how the example was worked and written down.

namespace fibsqrt::detail {

/// The table as the paper prints it, but for a misprint.
const Grid& intended_grid(const PrintedTable& table);

/// Whether its book's usual procedure writes each of its printed tables.
bool is_written_as_usual(const Case& example);

/// In words, how its procedure differs from its book's.
std::vector<std::string> departures(const Case& example);

/// Whether one of its numbers would differ if another estimate chose the digit.
bool shows_its_rule(const Case& example);

/// A table that a case file calls misprinted, beside the engine's.
struct MisprintedTable {
  std::string id;  ///< of its claim
  const Case* example;
  int step;  ///< whose digits are misplaced
  Grid printed;
  Grid corrected;
  Grid computed;
};

std::vector<MisprintedTable> misprints_of(const std::vector<Case>& cases);

/// "step 5 over tens and units".
std::string columns_text(const Grid& grid, int step);

}  // namespace fibsqrt::detail
