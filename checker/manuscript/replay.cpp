#include "checker/manuscript/replay.hpp"

#include <algorithm>

#include "checker/io/error.hpp"
#include "fibsqrt/root.hpp"

namespace fibsqrt::detail {
namespace {

using Record = StepRecord<BigInt>;

std::map<std::string, BigInt> worked_values(const Record& record) {
  const Step<BigInt>& step = record.step;
  const BigInt tens = 10 * step.r + step.b1;
  return {{"a", step.a},
          {"r", step.r},
          {"double", 2 * step.a},
          {"tens", tens},
          {"coupled", step.c},
          {"estimate", record.estimate},
          {"digit", record.digit},
          {"product", record.cross_product()},
          {"after_product", tens - record.cross_product()},
          {"before_square", record.remainder + record.square()},
          {"square", record.square()},
          {"remainder", record.remainder},
          {"double_root", 2 * record.root}};
}

std::vector<Record> trace_with(const BigInt& n, std::string_view name) {
  std::vector<Record> records;
  for_each_builtin([&](auto rule) {
    if (rule.name == name) records = trace(n, rule);
  });
  return records;
}

std::vector<BigInt> partials_of(const Record& record) {
  std::vector<BigInt> partials;
  const BigInt n = record.root * record.root + record.remainder;
  for (const Act& act : write_table(n, procedure_of(Book::practica)).acts) {
    if (act.kind == ActKind::product) partials.push_back(act.result);
  }
  return partials;
}

Grid shifted(Grid grid, const Misprint& misprint) {
  std::stable_sort(grid.cells.begin(), grid.cells.end(),
                   [](const Cell& x, const Cell& y) { return x.step < y.step; });
  for (Cell& cell : grid.cells) {
    if (cell.step == misprint.step) cell.place -= misprint.columns_right;
  }
  stack_remainders(grid.cells);
  std::sort(grid.cells.begin(), grid.cells.end());
  return grid;
}

class Comparison {
 public:
  Replay result;

  void value(std::string_view name, const BigInt& expected, const BigInt& computed) {
    ++result.values;
    if (expected == computed) return;
    result.mismatches.push_back(
        fmt::format("{}: the file has {}, the engine gives {}", name, expected, computed));
  }

  void step(std::size_t number, const WorkedStep& step, const Record& record) {
    const std::map<std::string, BigInt> computed = worked_values(record);
    for (const auto& entry : step.values) {
      value(fmt::format("step {}, {}", number, entry.first), entry.second,
            computed.at(entry.first));
    }
    if (record.source == Source::fallback) {
      result.mismatches.push_back(fmt::format("step {}, rule: {} is undefined at a = {}", number,
                                              step.rule, record.step.a));
    }
    if (step.partials.empty()) return;
    result.values += static_cast<int>(step.partials.size());
    if (const std::vector<BigInt> partials = partials_of(record); partials != step.partials) {
      result.mismatches.push_back(
          fmt::format("step {}, partials: the file has {}, the engine gives {}", number,
                      fmt::join(step.partials, ", "), fmt::join(partials, ", ")));
    }
  }

  void grid(std::string_view name, const Grid& printed, const Grid& computed) {
    const std::string difference = compare_grids(printed, computed);
    if (!difference.empty()) result.mismatches.push_back(fmt::format("{}: {}", name, difference));
  }

  void table(const PrintedTable& table, const Grid& computed) {
    const std::string name = "table '" + table.figure + "'";
    result.cells += static_cast<int>(table.grid.cells.size()) + (table.grid.corner ? 1 : 0);
    if (!table.misprint) {
      grid(name, table.grid, computed);
      return;
    }
    grid(name + ", corrected", table.misprint->corrected, computed);
    grid(name + ", with the stated misprint", table.grid, shifted(computed, *table.misprint));
    if (compare_grids(table.grid, computed).empty()) {
      result.mismatches.push_back(name + ": it is right as printed, so it has no misprint");
    }
  }
};

}  // namespace

std::vector<std::string> worked_value_names() {
  std::vector<std::string> names;
  for (const auto& entry : worked_values({})) names.push_back(entry.first);
  return names;
}

Replay replay(const Case& example) {
  Comparison compare;
  const std::vector<Record> records = trace_with(example.n, example.rule);
  compare.value("root", example.root, records.back().root);
  compare.value("remainder", example.remainder, records.back().remainder);
  const BigInt n = example.root * example.root + example.remainder;
  if (!compare.result.mismatches.empty() && n != example.n) {
    compare.result.mismatches.push_back(
        fmt::format("n: the file has {}, but its root² + remainder is {}", example.n, n));
  }
  if (example.steps.size() > records.size()) {
    compare.value("the count of steps", example.steps.size(), records.size());
    return compare.result;
  }
  for (std::size_t i = 0; i < example.steps.size(); ++i) {
    const WorkedStep& step = example.steps[i];
    const std::size_t index = records.size() - example.steps.size() + i;
    compare.step(i + 1, step, trace_with(example.n, step.rule)[index]);
  }
  for (const PrintedTable& table : example.tables) {
    compare.table(table, computed_grid(example, table.view));
  }
  return compare.result;
}

Grid computed_grid(const Case& example, const View& view) {
  Grid grid = grid_of(view_of(write_table(example.n, example.procedure), view));
  for (const PrintedTable& table : example.tables) {
    for (const Cell& cell : table.grid.cells) {
      const Position position{cell.row, cell.place};
      if (grid.has(cell) && table.grid.red.contains(position)) grid.red.insert(position);
    }
  }
  return grid;
}

std::string compare_grids(const Grid& printed, const Grid& computed) {
  const Grid wanted = with_subscripts_of(printed, computed);
  const std::set<Position> cells = differences(printed, wanted);
  std::vector<std::string> parts;
  const auto differ = [&](const std::string& name, Position in_file, Position in_engine) {
    parts.push_back(fmt::format("{}: the file has {}, the engine gives {}", name,
                                word_at(printed, in_file), word_at(wanted, in_engine)));
  };
  for (const Position& at : cells) differ(position_name(at), at, at);
  if (printed.corner != wanted.corner)
    differ("the corner", {printed.top_row() + 1, 0}, {wanted.top_row() + 1, 0});
  if (parts.empty()) return "";
  return fmt::format("the tables differ at\n  {}\nin the file:\n{}from the engine:\n{}",
                     fmt::join(parts, "\n  "), grid_text(printed, cells), grid_text(wanted, cells));
}

}  // namespace fibsqrt::detail
