#pragma once

#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "fibsqrt/detail/table.hpp"

namespace fibsqrt::detail {

/// A row and a place.
using Position = std::pair<int, int>;

/// The step of a cell that is printed without one, as in the manuscripts.
inline constexpr int no_subscript = 0;

/// A table as it stands on a page.
struct Grid {
  std::string radicand;
  std::vector<Cell> cells;  ///< sorted
  std::optional<Corner> corner;
  std::set<Position> red;  ///< the editor's insertions

  const Cell* at(Position position) const;
  bool has(const Cell& cell) const;
  int top_row() const;
  int bottom_row() const;
  int columns() const;
  /// The digit of the radicand in a column, or "".
  std::string radicand_digit(int place) const;
};

Grid grid_of(const Table& table);

/// Reads rows of equal length. `[8]` is a digit of the radicand, `4_2` the digit 4 with subscript
/// 2, `4_2*` the same in red, `(23_6` the corner, and `.` is empty. A subscript may be left out.
/// A bare `42` may be a mistyped `4_2`, so it is read only in a first edition.
Grid parse_grid(std::string_view text, bool first_edition);

/// One cell as parse_grid reads it.
std::string word_at(const Grid& grid, Position position);

/// "units", "tens" and so on.
std::string place_name(int place);

/// "row 1 above, in the tens".
std::string position_name(Position at);

/// `computed` without those subscripts that `printed` leaves out.
Grid with_subscripts_of(const Grid& printed, Grid computed);

/// The form that parse_grid reads, with `<` after each marked cell.
std::string grid_text(const Grid& grid, const std::set<Position>& marked = {});

/// Where the cells or the digits of the radicands differ.
std::set<Position> differences(const Grid& x, const Grid& y);

}  // namespace fibsqrt::detail
