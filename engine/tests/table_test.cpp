#include "fibsqrt/detail/table.hpp"

#include <gtest/gtest.h>

#include "fibsqrt/detail/decimal.hpp"

// The paper's own tables are compared by the manuscript cases.

namespace fibsqrt::detail {
namespace {

TEST(Table, OfASingleDigitHasOnlyThatDigitAndTheCorner) {
  const Table table = write_table(10, procedure_of(Book::practica));
  EXPECT_EQ(table.cells, (std::vector<Cell>{{-1, 0, 3, 1}}));
  EXPECT_EQ(table.corner, (Corner{1, 2}));
  EXPECT_EQ(write_table(0, procedure_of(Book::liber_abaci)).corner, (Corner{0, 2}));
}

TEST(Table, WritesAZeroThatAProductLeaves) {
  // 121: 2 − 2·1 leaves 0 over the tens.
  EXPECT_EQ(write_table(121, procedure_of(Book::liber_abaci)).cells.back(), (Cell{1, 1, 0, 3}));
}

TEST(Table, ShowsTheCornerOnlyFromItsStep) {
  const Table table = write_table(743, procedure_of(Book::liber_abaci));
  EXPECT_FALSE(view_of(table, {.upto = 4}).corner);
  EXPECT_EQ(view_of(table, {.upto = 5}).corner, (Corner{14, 5}));
  EXPECT_TRUE(view_of(table, {.upto = 0}).cells.empty());
}

TEST(Table, RefusesWhatItCannotWrite) {
  for (const char* order : {"", "RM", "MRL", "RMLL", "RMXL"}) {
    EXPECT_THROW(write_table(743, {order}), std::invalid_argument) << order;
  }
  EXPECT_THROW(write_table(743, {"RML", Subtraction::whole, false, 3}), std::invalid_argument);
  EXPECT_THROW(write_table(power_of_ten(max_table_digits), {"RML"}), std::invalid_argument);
  EXPECT_THROW(view_of(write_table(power_of_ten(40) - 1, {"RML"}), {.first_edition = true}),
               std::invalid_argument);
}

}  // namespace
}  // namespace fibsqrt::detail
