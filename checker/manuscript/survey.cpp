#include "checker/manuscript/survey.hpp"

#include <algorithm>

#include "checker/io/error.hpp"
#include "checker/manuscript/replay.hpp"
#include "fibsqrt/root.hpp"

namespace fibsqrt::detail {
namespace {

std::string order_text(const std::string& order) {
  const std::map<char, std::string_view> acts{
      {'R', "root"}, {'M', "remainder"}, {'D', "double"}, {'J', "joining"}, {'L', "new digit"}};
  std::vector<std::string_view> words;
  words.reserve(order.size());
  for (const char act : order) words.push_back(acts.at(act));
  return fmt::format("its steps go {}", fmt::join(words, ", "));
}

}  // namespace

const Grid& intended_grid(const PrintedTable& table) {
  return table.misprint ? table.misprint->corrected : table.grid;
}

bool is_written_as_usual(const Case& example) {
  Case usual = example;
  usual.procedure = procedure_of(example.book);
  return std::all_of(example.tables.begin(), example.tables.end(), [&](const PrintedTable& table) {
    return compare_grids(intended_grid(table), computed_grid(usual, table.view)).empty();
  });
}

std::vector<std::string> departures(const Case& example) {
  constexpr std::array<std::string_view, 4> subtractions{
      "the product is subtracted whole", "the product is subtracted digit by digit",
      "no subtraction is written", "only the last subtraction is written"};
  const Procedure& own = example.procedure;
  const Procedure usual = procedure_of(example.book);
  std::vector<std::string> ways;
  if (own.digits != usual.digits)
    ways.push_back(fmt::format("one table finds {} digits", own.digits));
  if (own.order != usual.order) ways.push_back(order_text(own.order));
  if (own.subtraction != usual.subtraction)
    ways.emplace_back(subtractions.at(static_cast<std::size_t>(own.subtraction)));
  if (own.write_zero_remainder) ways.emplace_back("a remainder of 0 is written");
  return ways;
}

bool shows_its_rule(const Case& example) {
  bool shown = false;
  for_each_builtin([&](auto rule) {
    const std::vector<StepRecord<BigInt>> records = trace(example.n, rule);
    auto record = records.rbegin();
    for (auto step = example.steps.rbegin();
         step != example.steps.rend() && record != records.rend(); ++step, ++record) {
      shown = shown ||
              (step->rule == example.rule && step->values.contains("estimate") &&
               record->source == Source::rule && record->estimate != step->values.at("estimate"));
    }
  });
  return shown;
}

std::vector<MisprintedTable> misprints_of(const std::vector<Case>& cases) {
  std::vector<MisprintedTable> tables;
  for (const Case& example : cases) {
    int count = 0;
    for (const PrintedTable& table : example.tables) {
      if (!table.misprint) continue;
      const std::string suffix = ++count == 1 ? "" : fmt::format("-{}", count);
      tables.push_back({example.id + "-table" + suffix, &example, table.misprint->step, table.grid,
                        table.misprint->corrected, computed_grid(example, table.view)});
    }
  }
  return tables;
}

std::string columns_text(const Grid& grid, int step) {
  std::set<int, std::greater<>> columns;
  for (const Cell& cell : grid.cells) {
    if (cell.step == step) columns.insert(cell.place);
  }
  std::vector<std::string> words;
  words.reserve(columns.size());
  for (const int place : columns) words.push_back(place_name(place));
  return fmt::format("step {} over {}", step, fmt::join(words, " and "));
}

}  // namespace fibsqrt::detail
