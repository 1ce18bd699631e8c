// The tables (§2.2), and the worked examples of Liber Abaci (§3) and De Practica Geometrie (§4).
// The examples' numbers and tables are in manuscript_cases/, and their printed lines in ledger/.

#include "checker/claims/spec.hpp"
#include "checker/manuscript/read_back.hpp"
#include "checker/manuscript/replay.hpp"
#include "checker/manuscript/survey.hpp"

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

/// Most examples have the same numbers under every rule, so only their text can say which was used.
std::string statement_of(const Case& example) {
  const std::string result = fmt::format(
      "the root of {} is {} with remainder {}, through the numbers of the worked example",
      example.n, example.root, example.remainder);
  const std::string rule = fmt::format("{}, {}", example.rule, builtin_formula(example.rule));
  if (shows_its_rule(example))
    return fmt::format("{}: by {}, {}.", book_title(example.book), rule, result);
  return fmt::format("{}: {}. It is worked here by {}; no number tells that from another rule.",
                     book_title(example.book), result, rule);
}

/// The engine works the example, and every number and every cell of its tables must agree.
REPLAYED_FOR(example, context.cases, .id = example.id, .section = example.section,
             .statement = statement_of(example), .example = example.id,
             .figures = example.figures) {
  const Replay result = replay(example);
  if (!result.mismatches.empty()) {
    return computed(false, fmt::format("{}", fmt::join(result.mismatches, "\n")));
  }
  const bool corrected = !misprints_of({example}).empty();
  return computed(
      true, fmt::format("{} numbers and {} cells of tables agree with the engine{}", result.values,
                        result.cells, corrected ? ", once the misprinted table is corrected" : ""));
}

/// A table is an erratum only if it is wrong as printed and right once corrected.
COMPUTED_FOR(
    table, misprints_of(context.cases), .id = table.id, .section = table.example->section,
    .statement = fmt::format("In the table for {}, the digits of step {} stand too far right.",
                             table.computed.radicand, table.step),
    .expected = Status::erratum, .printed = columns_text(table.printed, table.step),
    .correct = columns_text(table.corrected, table.step), .paraphrase = true,
    .example = table.example->id, .figures = table.example->figures) {
  const std::string as_printed = compare_grids(table.printed, table.computed);
  const std::string as_corrected = compare_grids(table.corrected, table.computed);
  if (as_printed.empty()) return computed(false, "the table is right as printed");
  if (!as_corrected.empty()) return computed(false, "corrected, " + as_corrected);
  return {Status::erratum, Method::computed,
          "as printed, " + as_printed + "the corrected table matches in every cell"};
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
  const auto reads_back = [&](const BigInt& n, Statement<bool>& statement) {
    REQUIRE(read_back(grid_of(write_table(n, procedure_of(book))), book).empty());
  };
  Outcome for_any_n =
      test_property(read_back_id(book), reads_back, {.random_digits = 60, .every_n_below = 10'000},
                    context.settings);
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
