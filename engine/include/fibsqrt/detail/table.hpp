#pragma once

#include <compare>
#include <cstddef>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "fibsqrt/integer.hpp"

namespace fibsqrt::detail {

/// A table's cells grow with the square of its digits.
inline constexpr std::size_t max_table_digits = 200;

enum class Book { liber_abaci, practica };

/// How the product of the double and the new digit is taken from the remainder.
enum class Subtraction {
  whole,
  by_digit,
  unwritten,
  by_digit_last,  ///< digit by digit, but only what the last one leaves is written
};

/// The named options of the one procedure that writes every table.
struct Procedure {
  /// The opening acts: R writes the known root, M its remainder, D its double and L the new digit;
  /// J joins digits and writes nothing. Without D the root is written twice.
  std::string order;
  Subtraction subtraction = Subtraction::whole;
  bool write_zero_remainder = false;
  /// How many digits the table finds. With several, each square is subtracted above the radicand
  /// and the root is doubled again after each digit.
  int digits = 1;
};

Procedure procedure_of(Book book);

/// Throws std::invalid_argument unless `order` has R, M and L, R first, and no act twice.
void validate_order(const std::string& order);

struct Cell {
  int row;    ///< 1, 2, … above the radicand; −1, −2, … below
  int place;  ///< 0 is the units
  int digit;
  int step;
  auto operator<=>(const Cell&) const = default;
};

/// The final remainder, in the upper right corner.
struct Corner {
  BigInt value;
  int step;
  bool operator==(const Corner&) const = default;
};

enum class ActKind { root, remainder, double_root, join, digit, product, square };

/// What one subscript stands for.
struct Act {
  ActKind kind;
  BigInt result;
  /// The number worked on: the leading digits of N, the root that is doubled, or a minuend.
  BigInt from = 0;
  /// A subtraction takes factor × digit. For the remainder, factor is the known root.
  BigInt factor = 0;
  int digit = 0;
  BigInt known = 0;                 ///< the root before that digit
  BigInt rest = 0;                  ///< what is left of N at this point, as far as the digit's pair
  std::size_t shift = 0;            ///< a product's minuend is `rest` without so many last digits
  std::vector<Act> unwritten = {};  ///< the subtractions that led to this one
};

struct Table {
  BigInt n;
  std::vector<Cell> cells;  ///< in the order written
  std::optional<Corner> corner;
  std::vector<Act> acts;  ///< acts[i] has the subscript i + 1
};

/// Throws std::invalid_argument for a bad procedure or more than max_table_digits digits.
Table write_table(const BigInt& n, const Procedure& procedure);

/// How a figure shows a table.
struct View {
  int upto = std::numeric_limits<int>::max();
  bool latest_double_only = false;
  bool corner = true;
  /// The first edition of Liber Abaci puts what a product leaves into a single cell. That cell's
  /// `digit` may exceed 9, and must fit an int.
  bool first_edition = false;
};

Table view_of(Table table, const View& view);

/// Gives each cell above the radicand the lowest free row of its column, in the order written.
void stack_remainders(std::vector<Cell>& cells);

}  // namespace fibsqrt::detail
