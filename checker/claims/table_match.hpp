#pragma once

#include "checker/manuscript/case.hpp"
#include "checker/printed_math/tex_source.hpp"

// Finds the example that a part of a TeX file is about, and holds its table to the engine's.

namespace fibsqrt::detail {

struct WrongCell {
  std::size_t line;
  std::string reason;
};

struct TableMatch {
  Case example;
  bool is_table_known = false;  ///< it is one of our cases, or its table is the engine's
  std::vector<WrongCell> wrong = {};
  bool is_known_misprint = false;  ///< the case has just this table, as one that is misprinted
  bool has_other_red = false;      ///< it is a right table of the case, but for what is red
};

/// Of the cases with an N that the clues name, and then of each book's usual way to work it, the
/// one whose table is nearest. A partial table is compared as far as it goes.
TableMatch match_example(const ExampleClues& clues, const std::vector<Case>& cases);

}  // namespace fibsqrt::detail
