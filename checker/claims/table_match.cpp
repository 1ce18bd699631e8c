#include "checker/claims/table_match.hpp"

#include <algorithm>

#include "checker/io/error.hpp"
#include "checker/io/text.hpp"

namespace fibsqrt::detail {
namespace {

std::vector<TableMatch> candidates_for(const ExampleClues& clues, const std::vector<Case>& cases) {
  std::vector<BigInt> numbers;
  // A digit of the radicand may itself be wrong. If the caption has that digit, it decides.
  const std::string radicand = clues.table ? clues.table->grid.radicand : "";
  const bool is_one_digit_off =
      clues.n && differences({radicand}, {to_decimal(*clues.n)}).size() == 1;
  if (clues.table && !(is_one_digit_off && clues.has_caption))
    numbers.push_back(from_decimal(radicand));
  if (!clues.table || is_one_digit_off) numbers.push_back(*clues.n);
  std::vector<TableMatch> candidates;
  for (const BigInt& n : numbers) {
    const auto first = std::ssize(candidates);
    for (const Case& it : cases) {
      if (it.n == n) candidates.push_back({it, true});
    }
    for (const Book book : {Book::liber_abaci, Book::practica}) {
      Case& usual = candidates.emplace_back().example;
      usual.id = fmt::format("{}-{}", book == Book::practica ? "practica" : "liber-abaci", n);
      usual.n = n;
      usual.book = book;
      usual.procedure = procedure_of(book);
    }
    std::stable_partition(candidates.begin() + first, candidates.end(),
                          [&](const TableMatch& it) { return it.example.book == clues.book; });
  }
  return candidates;
}

std::size_t distance_between(const Grid& printed, const Grid& wanted) {
  return differences(printed, wanted).size() + (printed.corner != wanted.corner ? 1 : 0);
}

/// The engine's table in the view that is nearest to `printed`.
Grid nearest_view(const Grid& printed, const Case& example) {
  const Table whole = write_table(example.n, example.procedure);
  const bool is_packed =
      std::ranges::any_of(printed.cells, [](const Cell& it) { return it.digit > 9; });
  // A table with no subscripts may have ended at any step. Others end at one of their own.
  std::set<int> ends{static_cast<int>(whole.acts.size())};
  for (const Cell& cell : printed.cells) ends.insert(cell.step);
  for (int step = 1; ends.contains(no_subscript) && step < std::ssize(whole.acts); ++step)
    ends.insert(step);
  std::optional<Grid> best;
  for (auto upto = ends.rbegin();
       upto != ends.rend() && (!best || distance_between(printed, *best) > 0); ++upto) {
    for (const bool is_latest : {false, true}) {
      const bool packs = is_packed && example.procedure.subtraction == Subtraction::whole &&
                         example.n < 1'000'000'000;
      Grid grid = with_subscripts_of(
          printed, grid_of(view_of(whole, {*upto, is_latest, printed.corner.has_value(), packs})));
      if (!best || distance_between(printed, grid) < distance_between(printed, *best))
        best = std::move(grid);
    }
  }
  return best.value();
}

std::string with_subscript(const BigInt& digits, int step) {
  return to_decimal(digits) +
         (step == no_subscript ? "" : subscript(std::to_string(std::max(step, 0))));
}

std::string cell_text(const Grid& grid, Position at) {
  if (const Cell* cell = grid.at(at)) return with_subscript(cell->digit, cell->step);
  const std::string digit = at.first == 0 ? grid.radicand_digit(at.second) : "";
  return digit.empty() ? "nothing" : digit;
}

std::string corner_text(const Grid& grid) {
  return grid.corner ? with_subscript(grid.corner->value, grid.corner->step) : "nothing";
}

std::vector<WrongCell> wrong_cells(const TexTable& table, const Grid& wanted) {
  const Grid& printed = table.grid;
  std::vector<WrongCell> wrong;
  for (const Position& at : differences(printed, wanted)) {
    // A cell that is missing is blamed on its row, or on the nearest that the table has.
    const int row =
        std::clamp(at.first, table.row_lines.begin()->first, table.row_lines.rbegin()->first);
    wrong.push_back(
        {table.cell_lines.contains(at) ? table.cell_lines.at(at) : table.row_lines.at(row),
         fmt::format("{}, has {}, and should have {}", position_name(at), cell_text(printed, at),
                     cell_text(wanted, at))});
  }
  if (printed.corner != wanted.corner) {
    wrong.push_back({table.corner_line, fmt::format("the corner has {}, and should have {}",
                                                    corner_text(printed), corner_text(wanted))});
  }
  return wrong;
}

}  // namespace

TableMatch match_example(const ExampleClues& clues, const std::vector<Case>& cases) {
  std::vector<TableMatch> candidates = candidates_for(clues, cases);
  if (!clues.table || !clues.table->trouble.empty()) return candidates.front();
  const Grid& printed = clues.table->grid;
  for (TableMatch& it : candidates) {
    it.wrong = wrong_cells(*clues.table, nearest_view(printed, it.example));
    it.is_table_known = it.is_table_known || it.wrong.empty();
    for (const PrintedTable& known : it.example.tables) {
      if (distance_between(printed, known.grid) > 0) continue;
      it.is_known_misprint = known.misprint.has_value();
      it.has_other_red = printed.red != known.grid.red;
    }
    if (it.wrong.empty() || it.is_known_misprint) return it;
  }
  return *std::ranges::min_element(candidates, {},
                                   [](const TableMatch& it) { return it.wrong.size(); });
}

}  // namespace fibsqrt::detail
