// The tables (§2.2), and the worked examples of Liber Abaci (§3) and De Practica Geometrie (§4).
// The examples' numbers and tables are in manuscript_cases/, and their printed lines in ledger/.

#include "harness/cases/misprint.hpp"
#include "harness/cases/read_back.hpp"
#include "harness/cases/replay.hpp"
#include "harness/paper/spec.hpp"

namespace fibsqrt::spec {

PROVED("binomial-rearrangement", "2.2",
       "Subtracting the product from the tens, joining the units and subtracting the square leaves "
       "N − (10a + d)².") {
  const Step<Term> s = symbolic_step();
  const Term conclusion = for_every_digit([&](const Term& d) {
    const Term tens_left = 10 * s.r + s.b1 - 2 * s.a * d;
    return tens_left * 10 + s.b0 - d * d == n_of(s) - square(10 * s.a + d);
  });
  return prove(every_step, conclusion, context.proof);
}

/// The engine works the example, and every number and every cell of its tables must agree.
REPLAYED_FOR(example, context.cases, example.id, example.section,
             fmt::format("{}: by {}, the root of {} is {} with remainder {}, through the numbers "
                         "of the worked example.",
                         book_title(example.book), example.rule, example.n, example.root,
                         example.remainder)) {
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
    table, misprints_of(context.cases), .id = table.id, .section = table.section,
    .statement = fmt::format("In the table for {}, the digits of step {} stand too far right.",
                             table.computed.radicand, table.step),
    .expected = Status::erratum, .printed = columns_text(table.printed, table.step),
    .correct = columns_text(table.corrected, table.step)) {
  const std::string as_printed = compare_grids(table.printed, table.computed);
  const std::string as_corrected = compare_grids(table.corrected, table.computed);
  if (as_printed.empty()) return computed(false, "the table is right as printed");
  if (!as_corrected.empty()) return computed(false, "corrected, " + as_corrected);
  return {Status::erratum, Method::computed,
          "as printed, " + as_printed + "the corrected table matches in every cell"};
}

COMPUTED("7234-shifted", "3.5",
         "The table for 7234 is steps 1 to 7 of the table for 72340000, shifted.") {
  const std::vector<Case> cases = load_cases();
  Grid shifted = computed_grid(find_case(cases, "liber-abaci-72340000"), {.upto = 7});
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

RANDOM_FOR(book, books, read_back_id(book), "6",
           fmt::format("A table in the notation of {} describes its computation: the root, the "
                       "double and each remainder follow from the cells alone.",
                       book_title(book))) {
  const BigInt n = *gen::boundary_numbers(digits(60));
  const std::string misreading = read_back(grid_of(write_table(n, procedure_of(book))), book);
  RC_ASSERT(misreading == std::string());
}

EXHAUSTIVE_FOR(book, books, also(read_back_id(book))) {
  return check_every_n(0, 10'000, [&](const BigInt& n) {
    return read_back(grid_of(write_table(n, procedure_of(book))), book).empty();
  });
}

}  // namespace fibsqrt::spec
