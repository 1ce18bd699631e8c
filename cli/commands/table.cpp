#include "cli/render/table.hpp"

#include "checker/manuscript/replay.hpp"
#include "cli/commands/common.hpp"
#include "cli/render/html.hpp"
#include "cli/render/worked_lines.hpp"

namespace fibsqrt::cli {
namespace {

Case example_of(const TableArguments& arguments) {
  if (arguments.number.has_value() == arguments.case_id.has_value()) {
    refuse("table needs either a number or --case");
  }
  Case example;
  if (arguments.number) {
    example.n = number_option("N", *arguments.number);
    example.procedure = procedure_of(example.book);
  } else {
    example = find_case(load_cases(text_option("--cases", arguments.cases)), *arguments.case_id);
  }
  if (!arguments.book) return example;
  const Book book = at_place("--book", [&] { return parse_book(*arguments.book); });
  if (book != example.book) {
    example.procedure = procedure_of(book);
    example.tables.clear();
  }
  return example;
}

Json table_json(const Table& table, const Grid& grid, std::vector<std::string> lines) {
  Json cells = Json::array();
  for (const Cell& cell : table.cells) {
    cells.push_back(
        {{"row", cell.row}, {"place", cell.place}, {"digit", cell.digit}, {"step", cell.step}});
    if (grid.red.contains({cell.row, cell.place})) cells.back()["red"] = true;
  }
  for (std::string& line : lines) line = one_line(line);
  Json remainder;
  if (table.corner) {
    remainder = {{"value", to_decimal(table.corner->value)}, {"step", table.corner->step}};
  }
  return {{"n", grid.radicand}, {"cells", cells}, {"remainder", remainder}, {"lines", lines}};
}

}  // namespace

Exit run(const TableArguments& arguments) {
  enum class Format { text, latex, html };
  const auto format =
      static_cast<Format>(choice_option("--format", arguments.format, {"text", "latex", "html"}));
  if (arguments.json && format != Format::text) {
    refuse("--json and --format {} exclude each other", arguments.format);
  }
  const Case example = example_of(arguments);
  View view;
  view.first_edition = arguments.first_edition;
  if (arguments.upto) view.upto = count_option("--upto", *arguments.upto, 0, view.upto);
  const Table table = view_of(write_table(example.n, example.procedure), view);
  const Grid grid = computed_grid(example, view);
  const std::vector<std::string> lines = worked_lines(table, example);

  if (arguments.json) {
    print_json(table_json(table, grid, lines));
  } else if (format == Format::latex) {
    fmt::print("{}", table_latex(grid, lines));
  } else if (format == Format::html) {
    fmt::print("{}", html_page("The root of " + grid.radicand, asset("table.css"),
                               "<div class=\"worked\">\n" + grid_html(grid) + lines_html(lines) +
                                   "</div>\n"));
  } else {
    fmt::print("{}", table_text(grid, lines));
  }
  for (const PrintedTable& printed : example.tables) {
    if (!printed.misprint) continue;
    fmt::print(stderr, "fibsqrt: the paper misprints step {}; see `fibsqrt claims {}-table`\n",
               printed.misprint->step, example.id);
  }
  return Exit::done;
}

}  // namespace fibsqrt::cli
