#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

// Cuts a list, or a sheet that was saved as text, into cells.

namespace fibsqrt::detail {

/// A cell that is not empty. Its text has no blanks, quotes or comment around it.
struct SheetCell {
  std::string_view text;
  std::uint32_t line = 0;    ///< on which its row starts, from 1
  std::uint16_t column = 0;  ///< from 1
  bool quoted = false;
  bool numeric = false;  ///< it resembles a number, or is a spreadsheet's #N/A or the like
};

using SheetRow = std::span<const SheetCell>;

struct Sheet {
  std::vector<SheetCell> cells;
  char separator = '\n';  ///< a line end if there is only one column
  bool declared = false;  ///< the first line is `sep=`

  /// Calls `visit` with each row that has a cell, until it returns false.
  template <class Visitor>
  void each_row(const Visitor& visit) const {
    for (std::size_t first = 0, end = 0; first < cells.size(); first = end) {
      while (end < cells.size() && cells[end].line == cells[first].line) ++end;
      if (!visit(SheetRow(cells).subspan(first, end - first))) return;
    }
  }
};

/// Finds the separator from the first rows. A comma that may mark thousands is a separator only if
/// a header has one too, or the user `expects_columns`. The cells point into `text`, which has
/// plain spaces.
Sheet read_sheet(std::string_view text, std::string_view name, bool expects_columns);

}  // namespace fibsqrt::detail
