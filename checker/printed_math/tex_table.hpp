#pragma once

#include <map>
#include <string>

#include "checker/manuscript/grid.hpp"

// Reads the tables of a TeX file. Each function takes the rows of a tabular or an array.

namespace fibsqrt::detail {

/// One of Fibonacci's tables, as the TeX has it.
struct TexTable {
  Grid grid;
  std::map<int, std::size_t> row_lines = {};  ///< the line on which each row of the grid starts
  std::map<Position, std::size_t> cell_lines = {};
  std::size_t corner_line = 0;
  std::string trouble = {};  ///< why it cannot be read, or ""
};

/// The table, if a row has the bold digits of a radicand. Its text starts on `line`.
std::optional<TexTable> read_tex_table(std::u32string_view text, std::size_t line);

/// A subtraction may be set out under the headings 10², 10 and 1. Its columns then add up to the
/// remainder, and further down a relation may go on in the cell below. This gives those formulas,
/// each with its line. It gives none for any other table.
std::vector<std::pair<std::string, std::size_t>> relations_in_columns(std::u32string_view text,
                                                                      std::size_t line);

}  // namespace fibsqrt::detail
