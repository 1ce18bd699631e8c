// The tables (§2.2): their arithmetic is the method's, and their notation can be read back.

#include "checker/claims/spec.hpp"
#include "checker/manuscript/read_back.hpp"

namespace fibsqrt::spec {

THEOREM(
    {"binomial-rearrangement", "2.2",
     "Subtracting the product from the tens, joining the units and subtracting the square leaves "
     "N − (10a + d)²."},
    needs()) {
  for (const Int& d : digits<Int>) {
    const Int tens_left = 10 * s.r + s.b1 - 2 * s.a * d;
    REQUIRE(tens_left * 10 + s.b0 - d * d == n_of(s) - square<Int>(10 * s.a + d));
  }
}

COMPUTED("7234-shifted", "3.5",
         "Steps 1 to 7 of the printed table for 72340000 are the work for 7234, shifted.") {
  const std::vector<Case> cases = load_cases();
  Grid shifted = find_case(cases, "liber-abaci-72340000").tables.at(0).grid;
  // What the square leaves is the final remainder of 7234, so it moves to the corner.
  const Cell remainder = *shifted.at({1, 4});
  std::erase(shifted.cells, remainder);
  shifted.corner = Corner{remainder.digit, remainder.step};
  for (Cell& cell : shifted.cells) cell.place -= cell.row > 0 ? 4 : 2;
  shifted.radicand.resize(4);
  const std::string difference =
      compare_grids(shifted, computed_grid(find_case(cases, "liber-abaci-7234")));
  return computed(difference.empty(), difference.empty()
                                          ? "the remainders move four columns, and the root two"
                                          : difference);
}

constexpr std::array books{Book::liber_abaci, Book::practica};

std::string read_back_id(Book book) {
  return book == Book::practica ? "read-back-practica" : "read-back-liber-abaci";
}

/// A reader that knows only the notation gets the paper's own tables. It gets the engine's too,
/// which shows that the notation serves any N.
COMPUTED_FOR(book, books, read_back_id(book), "6",
             fmt::format("A table in the usual notation of {} describes its computation: the root, "
                         "the double and each remainder follow from the cells alone.",
                         book_title(book))) {
  const auto reads_back = [&](const BigInt& n) {
    RC_ASSERT(read_back(grid_of(write_table(n, procedure_of(book))), book).empty());
  };
  Outcome for_any_n = test_small_and_random(read_back_id(book), reads_back, 60, context.settings);
  if (for_any_n.verdict != Status::holds) return for_any_n;
  std::set<BigInt> read;
  for (const Case& example : load_cases()) {
    if (example.book != book || !is_written_as_usual(example)) continue;
    for (const PrintedTable& table : example.tables) {
      if (!table.grid.corner || table.view.first_edition) continue;  // unfinished, or packed
      const std::string misreading = read_back(table.grid, book);
      if (!misreading.empty()) return computed(false, example.id + ": " + misreading);
      read.insert(example.n);
    }
  }
  return computed(!read.empty(),
                  fmt::format("the printed tables for {} read back", fmt::join(read, ", ")));
}

}  // namespace fibsqrt::spec
