#include <algorithm>

#include "manuscript_cases/input/error.hpp"
#include "manuscript_cases/src/replay.hpp"
#include "properties/claims/claim.hpp"
#include "properties/claims/read_back.hpp"

namespace fibsqrt::detail {
namespace {

Claim case_claim(const Case& example) {
  const auto check = [&example] {
    const Replay result = replay(example);
    if (!result.mismatches.empty()) {
      return holds_if(false, Method::computed,
                      fmt::format("{}", fmt::join(result.mismatches, "\n")));
    }
    const bool corrected =
        std::any_of(example.tables.begin(), example.tables.end(),
                    [](const PrintedTable& table) { return table.misprint.has_value(); });
    return holds_if(
        true, Method::computed,
        fmt::format("{} numbers and {} cells of tables agree with the engine{}", result.values,
                    result.cells, corrected ? ", once the misprinted table is corrected" : ""));
  };
  return {example.id, example.section, "case",
          fmt::format("{}: by {}, the root of {} is {} with remainder {}, through the numbers of "
                      "the worked example.",
                      book_title(example.book), example.rule, example.n, example.root,
                      example.remainder),
          check};
}

std::string columns_of(const Grid& grid, int step) {
  std::set<int, std::greater<>> columns;
  for (const Cell& cell : grid.cells) {
    if (cell.step == step) columns.insert(cell.place);
  }
  constexpr std::array<std::string_view, 4> names{"units", "tens", "hundreds", "thousands"};
  std::vector<std::string> words;
  words.reserve(columns.size());
  for (const int place : columns) {
    words.push_back(place < 4 ? std::string(names.at(static_cast<std::size_t>(place)))
                              : fmt::format("10^{}", place));
  }
  return fmt::format("step {} over {}", step, fmt::join(words, " and "));
}

Claim misprint_claim(const Case& example, const PrintedTable& table, const std::string& id) {
  const auto check = [&example, &table]() -> Outcome {
    const Grid computed = computed_grid(example, table.view);
    const std::string printed = compare_grids(table.grid, computed);
    const std::string corrected = compare_grids(table.misprint->corrected, computed);
    if (printed.empty()) return holds_if(false, Method::computed, "the table is right as printed");
    if (!corrected.empty()) return holds_if(false, Method::computed, "corrected, " + corrected);
    return {Status::erratum, Method::computed,
            "as printed, " + printed + "the corrected table matches in every cell"};
  };
  return {id,
          example.section,
          "paper",
          fmt::format("In the table for {}, the digits of step {} stand too far right.", example.n,
                      table.misprint->step),
          check,
          Status::erratum,
          columns_of(table.grid, table.misprint->step),
          columns_of(table.misprint->corrected, table.misprint->step)};
}

/// The cells of the first steps for 72340000, moved to where they stand for 7234.
Outcome check_shifted_steps() {
  const std::vector<Case> cases = load_cases();
  const Case& example = find_case(cases, "liber-abaci-7234");
  Grid shifted = computed_grid(find_case(cases, "liber-abaci-72340000"), {.upto = 7});
  const Cell square = *shifted.at({1, 4});
  std::erase(shifted.cells, square);
  for (Cell& cell : shifted.cells) cell.place -= cell.row > 0 ? 4 : 2;
  shifted.radicand.resize(4);
  shifted.corner = Corner{square.digit, square.step};
  const std::string difference = compare_grids(shifted, computed_grid(example));
  return holds_if(
      difference.empty(), Method::computed,
      difference.empty() ? "the remainders move four columns, and the root two" : difference);
}

}  // namespace

void add_case_claims(std::vector<Claim>& claims, const ClaimContext& context) {
  for (const Case& example : context.cases) {
    claims.push_back(case_claim(example));
    int misprints = 0;
    for (const PrintedTable& table : example.tables) {
      if (!table.misprint) continue;
      const std::string suffix = ++misprints == 1 ? "" : fmt::format("-{}", misprints);
      claims.push_back(misprint_claim(example, table, example.id + "-table" + suffix));
    }
  }
  claims.push_back({"7234-shifted", "3.5", "paper",
                    "The table for 7234 is steps 1 to 7 of the table for 72340000, shifted.",
                    check_shifted_steps});
  for (const Book book : {Book::liber_abaci, Book::practica}) {
    claims.push_back(random_claim(
        book == Book::practica ? "read-back-practica" : "read-back-liber-abaci", "6",
        fmt::format("A table in the notation of {} describes its computation: the root, the double "
                    "and each remainder follow from the cells alone.",
                    book_title(book)),
        60, context.settings, [book](const BigInt& n) {
          return read_back(grid_of(write_table(n, procedure_of(book))), book);
        }));
  }
}

}  // namespace fibsqrt::detail
