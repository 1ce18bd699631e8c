#include "checker/manuscript/case.hpp"

#include <algorithm>

#include "checker/io/error.hpp"
#include "checker/io/file.hpp"
#include "checker/io/text.hpp"
#include "checker/manuscript/replay.hpp"
#include "checker/testing/support.hpp"

// Each case has a test of its own among the claims. These show that those tests can fail.

namespace fibsqrt::detail {
namespace {

std::string case_text(const std::string& id) {
  return read_text(FIBSQRT_SOURCE_DIR "/manuscript_cases/" + id + ".toml");
}

std::string mismatches_of(const Case& example) {
  return fmt::format("{}", fmt::join(replay(example).mismatches, "\n"));
}

TEST(Case, OfAFirstEditionMayHaveACellOfTwoDigitsWithNoSubscript) {
  const std::string text = case_text("liber-abaci-8754");
  EXPECT_EQ(mismatches_of(parse_case(replaced(text, "11_4", "11"), "x")), "");
  EXPECT_TRUE(
      contains(mismatches_of(parse_case(replaced(text, "11_4", "12"), "x")), "the file has 12"));
}

TEST(Case, FailsAndNamesTheValueWhenAnyNumberIsChanged) {
  std::vector<std::string> keys = worked_value_names();
  keys.insert(keys.end(), {"n", "root", "partials"});
  int changes = 0;
  for (const Case& example : load_cases()) {
    const std::string text = case_text(example.id);
    for (const std::string_view line : split_lines(text)) {
      const std::string key(line.substr(0, line.find(" = ")));
      if (std::find(keys.begin(), keys.end(), key) == keys.end()) continue;
      for (std::size_t i = key.size(); i < line.size(); ++i) {
        if (line[i] < '0' || line[i] > '9') continue;
        std::string changed = text;
        changed[static_cast<std::size_t>(line.data() - text.data()) + i] =
            line[i] == '9' ? '8' : static_cast<char>(line[i] + 1);
        EXPECT_TRUE(contains(mismatches_of(parse_case(changed, "x")), key + ": the file has"))
            << example.id << ", " << line;
        ++changes;
      }
    }
  }
  EXPECT_GT(changes, 500);
}

/// Calls `expect_failure` after each change of one cell, and undoes the change.
void change_each_cell(Grid& grid, const std::function<void()>& expect_failure) {
  const Grid clean = grid;
  for (std::size_t i = 0; i < clean.cells.size(); ++i) {
    for (int Cell::*field : {&Cell::row, &Cell::place, &Cell::digit, &Cell::step}) {
      ++(grid.cells[i].*field);
      std::sort(grid.cells.begin(), grid.cells.end());
      expect_failure();
      grid = clean;
    }
  }
  if (!grid.corner) return;
  ++grid.corner->step;
  expect_failure();
  grid = clean;
}

TEST(Case, FailsWhenAnyCellIsMovedOrAnySubscriptChanged) {
  int changes = 0;
  for (Case& example : load_cases()) {
    const auto expect_failure = [&] {
      EXPECT_TRUE(contains(mismatches_of(example), "the tables differ")) << example.id;
      ++changes;
    };
    for (PrintedTable& table : example.tables) {
      change_each_cell(table.grid, expect_failure);
      if (table.misprint) change_each_cell(table.misprint->corrected, expect_failure);
    }
  }
  EXPECT_GT(changes, 4 * 200);
}

TEST(Case, ShowsBothTablesWithTheCellsMarked) {
  const std::string text = replaced(case_text("liber-abaci-743"), "3_2  6_4  .", "3_2  .    6_4");
  const std::string message = mismatches_of(parse_case(text, "x"));
  EXPECT_TRUE(contains(message, "in the file:\n.      .      (14_5\n3_2    .<     6_4<\n"));
  EXPECT_TRUE(contains(message, "from the engine:\n.      .      (14_5\n3_2    6_4<   .<\n"));
}

TEST(Case, FailsIfItsRuleIsUndefinedThere) {
  const std::string text = replaced(case_text("liber-abaci-743"), "\"eq1\"", "\"EQ5\"");
  EXPECT_TRUE(contains(mismatches_of(parse_case(text, "x")), "eq5 is undefined at a = 2"));
}

TEST(Case, IsRefusedWithItsLineWhenBroken) {
  const std::string text = case_text("practica-864");
  const std::vector<std::array<std::string, 3>> faults{
      {"remainder = 23", "remaindr = 23",
       "x.toml:8: unknown key 'remaindr'; did you mean 'remainder'?"},
      {"estimate", "estimat", "x.toml:16: unknown key 'estimat'"},
      {"root = 29\n", "", "the key 'root' is missing"},
      {"n = 864", "n = -864", "x.toml:5: n: '-864' is negative"},
      {"n = 864", "n = 864.5", "x.toml:5: 'n' must be a whole number"},
      {"n = 864", "n = ", "x.toml:5: not valid TOML"},
      {"\"eq4\"", "\"eq9\"", "x.toml:6: unknown rule 'eq9'"},
      {"\"practica\"", "\"flos\"", "x.toml:3: unknown book 'flos'"},
      {"version = 1", "version = 2\nnew = 1", "x.toml:2: the format version is 2"},
      {"4_2  0_5", "4_2", "cells: row 3: 2 cells, where the radicand has 3"},
      {"4_2  0_5", "4_2  05", "'05' is no cell"}};
  for (const auto& fault : faults) {
    EXPECT_TRUE(
        refuses([&] { parse_case(replaced(text, fault[0], fault[1]), "x.toml"); }, fault[2]));
  }
}

TEST(Case, IsAddedByAddingAFileInAnyEncoding) {
  const Scratch scratch;
  EXPECT_TRUE(refuses([&] { load_cases(scratch.path()); }, "holds no .toml"));
  scratch.write("mine.toml",
                as_utf16("book = 'Practica'\nsection = '7'\nn = '1,024'\nrule = 'eq3'\n"
                         "root = 32\nremainder = 0\n[[step]]\ndigit = 2\n"));
  const std::vector<Case> cases = load_cases(scratch.path());
  ASSERT_EQ(cases.size(), 1U);
  EXPECT_EQ(cases[0].id, "mine");
  EXPECT_EQ(mismatches_of(cases[0]), "");
}

}  // namespace
}  // namespace fibsqrt::detail
