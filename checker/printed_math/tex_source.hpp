#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "fibsqrt/detail/table.hpp"

// Finds the formulas of a LaTeX file, and the example that each belongs to.

namespace fibsqrt::detail {

/// What a heading, a caption or a table says of an example.
struct ExampleClues {
  std::optional<BigInt> n;
  std::optional<Book> book;
  std::set<std::pair<int, int>> cells = {};  ///< of its table: each digit with its subscript

  bool operator==(const ExampleClues&) const = default;
};

/// One formula, or the rows of an array that go on from each other.
struct TexFormula {
  std::string text;
  std::size_t line;       ///< where it starts, from 1
  std::size_t paragraph;  ///< counts paragraphs, items and sections
  bool is_numbered;       ///< it has a label such as "3:"
  ExampleClues example = {};
};

/// Those that have the sign of a relation. Refuses one that does not end, by `file` and line.
std::vector<TexFormula> formulas_in(std::string_view source, const std::string& file);

}  // namespace fibsqrt::detail
