#include "checker/manuscript/grid.hpp"

#include <algorithm>
#include <array>
#include <iterator>
#include <sstream>

#include "checker/io/error.hpp"
#include "checker/io/number.hpp"
#include "checker/io/text.hpp"

namespace fibsqrt::detail {
namespace {

using Row = std::vector<std::string>;

std::vector<Row> split_rows(std::string_view text) {
  std::vector<Row> rows;
  for (const std::string_view line : split_lines(text)) {
    std::istringstream words(one_line(line));
    Row row{std::istream_iterator<std::string>(words), {}};
    if (!row.empty()) rows.push_back(std::move(row));
  }
  return rows;
}

void read_cell(std::string_view word, Position position, bool first_edition, Grid& grid) {
  if (word == ".") return;
  const bool corner = word.starts_with('(');
  const bool red = word.ends_with('*');
  const std::string_view bare = word.substr(corner ? 1 : 0, word.size() - (red || corner ? 1 : 0));
  const std::size_t bar = bare.find('_');
  const bool has_subscript = bar != std::string_view::npos;
  if ((!has_subscript && !corner && !first_edition && bare.size() != 1) || (red && corner)) {
    refuse(
        "{} is no cell; write one digit, or a digit and its subscript as 4_2, or set first_edition",
        quote(word));
  }
  const int step = has_subscript ? static_cast<int>(parse_count(bare.substr(bar + 1), 1, 1'000'000))
                                 : no_subscript;
  if (corner) {
    if (grid.corner || position.first < 1 || position.second != 0) {
      refuse("the corner {} must stand once, in the last column above the radicand", quote(word));
    }
    grid.corner = Corner{parse_number(bare.substr(0, bar)), step};
    return;
  }
  const auto digit = static_cast<int>(parse_count(bare.substr(0, bar), 0, 999'999'999));
  grid.cells.push_back({position.first, position.second, digit, step});
  if (red) grid.red.insert(position);
}

std::string with_step(const std::string& digits, int step) {
  return step == no_subscript ? digits : fmt::format("{}_{}", digits, step);
}

}  // namespace

std::string word_at(const Grid& grid, Position position) {
  if (position.first == 0) {
    const std::string digit = grid.radicand_digit(position.second);
    return digit.empty() ? "." : "[" + digit + "]";
  }
  if (grid.corner && position == Position{grid.top_row() + 1, 0}) {
    return "(" + with_step(to_decimal(grid.corner->value), grid.corner->step);
  }
  const Cell* cell = grid.at(position);
  if (cell == nullptr) return ".";
  return with_step(std::to_string(cell->digit), cell->step) +
         (grid.red.contains(position) ? "*" : "");
}

const Cell* Grid::at(Position position) const {
  const auto found =
      std::lower_bound(cells.begin(), cells.end(), Cell{position.first, position.second, -1, 0});
  return found != cells.end() && Position{found->row, found->place} == position ? &*found : nullptr;
}

bool Grid::has(const Cell& cell) const {
  return std::binary_search(cells.begin(), cells.end(), cell);
}

int Grid::top_row() const { return cells.empty() ? 0 : std::max(cells.back().row, 0); }

int Grid::bottom_row() const { return cells.empty() ? 0 : std::min(cells.front().row, 0); }

int Grid::columns() const {
  int count = static_cast<int>(radicand.size());
  for (const Cell& cell : cells) count = std::max(count, cell.place + 1);
  return count;
}

std::string Grid::radicand_digit(int place) const {
  const auto from_right = static_cast<std::size_t>(place) + 1;
  return from_right > radicand.size() ? "" : radicand.substr(radicand.size() - from_right, 1);
}

Grid grid_of(const Table& table) {
  Grid grid{to_decimal(table.n), table.cells, table.corner, {}};
  std::sort(grid.cells.begin(), grid.cells.end());
  return grid;
}

Grid parse_grid(std::string_view text, bool first_edition) {
  const std::vector<Row> rows = split_rows(text);
  const auto radicand = std::find_if(rows.begin(), rows.end(),
                                     [](const Row& row) { return row.back().starts_with('['); });
  if (radicand == rows.end()) refuse("no row holds the radicand, written as [8] [6] [4]");
  Grid grid;
  for (const std::string& word : *radicand) {
    if (word == "." && grid.radicand.empty()) continue;
    if (word.size() != 3 || word[0] != '[' || word[1] < '0' || word[1] > '9' || word[2] != ']') {
      refuse("{} in the radicand's row is no digit in brackets", quote(word));
    }
    grid.radicand += word[1];
  }
  for (auto row = rows.begin(); row != rows.end(); ++row) {
    if (row == radicand) continue;
    at_place(fmt::format("row {}", row - rows.begin() + 1), [&] {
      if (row->size() != radicand->size()) {
        refuse("{} cells, where the radicand has {}; write . for an empty cell", row->size(),
               radicand->size());
      }
      auto place = static_cast<int>(row->size());
      for (const std::string& word : *row) {
        read_cell(word, {static_cast<int>(radicand - row), --place}, first_edition, grid);
      }
    });
  }
  std::sort(grid.cells.begin(), grid.cells.end());
  return grid;
}

std::string grid_text(const Grid& grid, const std::set<Position>& marked) {
  int top = grid.top_row() + (grid.corner ? 1 : 0);
  int bottom = grid.bottom_row();
  for (const Position& position : marked) {
    top = std::max(top, position.first);
    bottom = std::min(bottom, position.first);
  }
  const int columns = grid.columns();
  std::string text;
  for (int row = top; row >= bottom; --row) {
    std::string line;
    for (int place = columns - 1; place >= 0; --place) {
      const bool mark = marked.contains({row, place});
      line += fmt::format("{:<6} ", word_at(grid, {row, place}) + (mark ? "<" : ""));
    }
    text += trim(line) + "\n";
  }
  return text;
}

std::set<Position> differences(const Grid& x, const Grid& y) {
  std::vector<Cell> unmatched;
  std::set_symmetric_difference(x.cells.begin(), x.cells.end(), y.cells.begin(), y.cells.end(),
                                std::back_inserter(unmatched));
  std::set<Position> positions;
  for (const Cell& cell : unmatched) positions.emplace(cell.row, cell.place);
  for (int place = 0; place < std::max(x.columns(), y.columns()); ++place) {
    if (x.radicand_digit(place) != y.radicand_digit(place)) positions.emplace(0, place);
  }
  return positions;
}

Grid with_subscripts_of(const Grid& printed, Grid computed) {
  const bool has_none = std::all_of(printed.cells.begin(), printed.cells.end(),
                                    [](const Cell& cell) { return cell.step == no_subscript; });
  for (Cell& cell : computed.cells) {
    const Cell* there = printed.at({cell.row, cell.place});
    if (there != nullptr ? there->step == no_subscript : has_none) cell.step = no_subscript;
  }
  if (computed.corner && (printed.corner ? printed.corner->step == no_subscript : has_none))
    computed.corner->step = no_subscript;
  return computed;
}

std::string position_name(Position at) {
  const std::string row =
      fmt::format("row {} {}", std::abs(at.first), at.first > 0 ? "above" : "below");
  return fmt::format("{}, in the {}", at.first == 0 ? "the radicand" : row, place_name(at.second));
}

std::string place_name(int place) {
  constexpr std::array<std::string_view, 4> names{"units", "tens", "hundreds", "thousands"};
  return place >= 0 && place < 4 ? std::string(names.at(static_cast<std::size_t>(place)))
                                 : fmt::format("10^{}", place);
}

}  // namespace fibsqrt::detail
