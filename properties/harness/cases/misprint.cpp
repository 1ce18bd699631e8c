#include "harness/cases/misprint.hpp"

#include "harness/cases/replay.hpp"
#include "harness/text/error.hpp"

namespace fibsqrt::detail {

std::vector<MisprintedTable> misprints_of(const std::vector<Case>& cases) {
  std::vector<MisprintedTable> tables;
  for (const Case& example : cases) {
    int count = 0;
    for (const PrintedTable& table : example.tables) {
      if (!table.misprint) continue;
      const std::string suffix = ++count == 1 ? "" : fmt::format("-{}", count);
      tables.push_back({example.id + "-table" + suffix, example.section, table.misprint->step,
                        table.grid, table.misprint->corrected, computed_grid(example, table.view)});
    }
  }
  return tables;
}

std::string columns_text(const Grid& grid, int step) {
  std::set<int, std::greater<>> columns;
  for (const Cell& cell : grid.cells) {
    if (cell.step == step) columns.insert(cell.place);
  }
  std::vector<std::string> words;
  words.reserve(columns.size());
  for (const int place : columns) words.push_back(place_name(place));
  return fmt::format("step {} over {}", step, fmt::join(words, " and "));
}

}  // namespace fibsqrt::detail
