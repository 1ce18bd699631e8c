#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "checker/printed_math/tex_table.hpp"

// Finds the formulas and the tables of a LaTeX file, and the example that each belongs to.

namespace fibsqrt::detail {

/// What a heading, a caption or a table says of an example.
struct ExampleClues {
  std::optional<BigInt> n;  ///< as the words have it
  std::optional<Book> book;
  std::shared_ptr<const TexTable> table = {};
  bool has_caption = false;  ///< `n` is from the caption of the table's own figure

  bool has_example() const { return n || table; }
  bool operator==(const ExampleClues&) const = default;
};

/// One formula, the rows of an array that go on from each other, or a table.
struct TexFormula {
  enum class Kind {
    relation,
    fragment,  ///< it states nothing, but may have subscripts or be an estimate
    columns,   ///< relations_in_columns() has written its text
    table,     ///< it is that of its example
    stage,     ///< the same, but it is an array within a formula
  };

  Kind kind;
  std::string text;
  std::size_t line;       ///< where it starts, from 1
  std::size_t paragraph;  ///< counts paragraphs, items and sections
  ExampleClues example;
  bool leaves_out_squares;   ///< its section has said that N is no perfect square
  bool is_numbered = false;  ///< it has a label such as "3:"
  bool is_inline = false;
  std::string extreme = {};  ///< as in a Reading
};

/// Refuses a formula that does not end, by `file` and line.
std::vector<TexFormula> formulas_in(std::string_view source, const std::string& file);

}  // namespace fibsqrt::detail
