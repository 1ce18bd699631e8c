#include "checker/manuscript/read_back.hpp"

#include <algorithm>
#include <map>

#include "checker/contract/oracle.hpp"
#include "checker/io/error.hpp"

namespace fibsqrt::detail {
namespace {

/// Adjacent digits: their value, and the place of the last.
struct Reading {
  BigInt value;
  int place = 0;
  bool operator==(const Reading&) const = default;
};

/// Empty unless the cells spell one number, with no gap and no leading zero.
std::optional<Reading> read_number(std::vector<Cell> cells) {
  std::sort(cells.begin(), cells.end(),
            [](const Cell& x, const Cell& y) { return x.place > y.place; });
  if (cells.empty() || (cells.size() > 1 && cells[0].digit == 0)) return std::nullopt;
  Reading reading{0, cells[0].place + 1};
  for (const Cell& cell : cells) {
    if (cell.place != --reading.place || cell.digit > 9) return std::nullopt;
    reading.value = 10 * reading.value + cell.digit;
  }
  return reading;
}

/// What a reader expects above the radicand, in order: r, then what each product leaves.
std::vector<Reading> expected_remainders(const BigInt& n, const BigInt& root, Book book) {
  const BigInt a = root / 10;
  const BigInt digit = root % 10;
  std::vector<Reading> readings;
  BigInt rest = n - 100 * a * a;
  if (rest >= 100) readings.push_back({rest / 100, 2});
  const std::string twice = to_decimal(2 * a);
  for (std::size_t taken = 1; taken <= twice.size() && a * digit != 0; ++taken) {
    if (book == Book::liber_abaci ? taken < twice.size() : twice[taken - 1] == '0') continue;
    const std::size_t place = twice.size() - taken + 1;
    const BigInt leading = from_decimal(twice.substr(0, taken));
    readings.push_back({rest / power_of_ten(place) - leading * digit, static_cast<int>(place)});
  }
  return readings;
}

bool is_stacked(const Grid& grid) {
  return std::all_of(grid.cells.begin(), grid.cells.end(), [&](const Cell& cell) {
    const Cell* below = grid.at({cell.row - 1, cell.place});
    return cell.row <= 1 || (below != nullptr && below->step < cell.step);
  });
}

}  // namespace

std::string read_back(const Grid& grid, Book book) {
  std::map<int, std::vector<Cell>> rows_below;
  std::map<int, std::vector<Cell>> steps_above;
  std::set<int> steps;
  for (const Cell& cell : grid.cells) {
    (cell.row < 0 ? rows_below[cell.row] : steps_above[cell.step]).push_back(cell);
    steps.insert(cell.step);
  }
  const BigInt n = from_decimal(grid.radicand);
  const std::optional<Reading> root = read_number(rows_below[-1]);
  if (!root || root->place != 0 || !grid.corner ||
      !is_root_of(n, root->value, grid.corner->value)) {
    return "the first row and the corner are not the root and its remainder";
  }
  std::optional<Reading> second = root;
  if (book == Book::practica) {
    second = n < 100 ? std::nullopt : std::optional(Reading{2 * (root->value / 10), 1});
  }
  if (read_number(rows_below[-2]) != second || rows_below.size() > 2) {
    return "the second row is not the root again, or the double of its known part";
  }
  std::vector<Reading> remainders;
  remainders.reserve(steps_above.size());
  for (const auto& [step, cells] : steps_above) {
    remainders.push_back(read_number(cells).value_or(Reading{-1}));
  }
  if (remainders != expected_remainders(n, root->value, book)) {
    return "the rows above are not the running remainders";
  }
  if (!is_stacked(grid)) return "a digit above is not in the lowest free row";
  if (*steps.rbegin() != static_cast<int>(steps.size()) ||
      grid.corner->step != *steps.rbegin() + 1) {
    return "the subscripts do not count up from 1 to the corner";
  }
  return "";
}

}  // namespace fibsqrt::detail
