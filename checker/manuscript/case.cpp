#include "checker/manuscript/case.hpp"

#include <algorithm>

#include "checker/io/decode.hpp"
#include "checker/io/error.hpp"
#include "checker/io/fields.hpp"
#include "checker/io/file.hpp"
#include "checker/io/text.hpp"
#include "checker/manuscript/replay.hpp"
#include "fibsqrt/rules.hpp"

namespace fibsqrt::detail {

std::vector<EmbeddedFile> embedded_cases();

namespace {

constexpr int case_version = 1;
constexpr int max_step = 1'000'000;

std::string read_rule_name(const Fields& fields) {
  std::string name = lower_case(trim(fields.text("rule")));
  std::vector<std::string> names;
  for_each_builtin([&](auto rule) { names.emplace_back(rule.name); });
  if (std::find(names.begin(), names.end(), name) == names.end()) {
    refuse("{}: unknown rule {}; the rules are {}", fields.place("rule"), quote(name),
           fmt::join(names, ", "));
  }
  return name;
}

std::vector<WorkedStep> read_steps(const Fields& top, const std::string& rule) {
  Fields::Keys keys = worked_value_names();
  keys.insert(keys.end(), {"rule", "partials"});
  std::vector<WorkedStep> steps;
  for (const Fields& fields : top.tables("step", keys)) {
    WorkedStep step{
        fields.has("rule") ? read_rule_name(fields) : rule, {}, fields.numbers("partials")};
    for (const std::string& name : worked_value_names()) {
      if (name == "digit" || fields.has(name)) step.values[name] = fields.number(name);
    }
    steps.push_back(std::move(step));
  }
  if (steps.empty()) refuse("{}: a case needs at least one [[step]]", top.place());
  return steps;
}

void read_procedure(const Fields& fields, Procedure& procedure) {
  procedure.order = trim(fields.text_or("order", procedure.order));
  at_place(fields.place("order"), [&] { validate_order(procedure.order); });
  if (fields.has("subtraction")) {
    const std::map<std::string, Subtraction> ways{{"whole", Subtraction::whole},
                                                  {"by-digit", Subtraction::by_digit},
                                                  {"by-digit-last", Subtraction::by_digit_last},
                                                  {"unwritten", Subtraction::unwritten}};
    const auto way = ways.find(lower_case(trim(fields.text("subtraction"))));
    if (way == ways.end()) {
      refuse("{}: 'subtraction' must be whole, by-digit, by-digit-last or unwritten",
             fields.place("subtraction"));
    }
    procedure.subtraction = way->second;
  }
  procedure.write_zero_remainder = fields.has("zero_remainder") && fields.flag("zero_remainder");
  if (fields.has("digits")) procedure.digits = fields.small_number("digits", 1, max_step);
}

Grid read_grid(const Fields& fields, std::string_view key, bool first_edition) {
  const std::string text = fields.text(key);
  return at_place(fmt::format("{}: {}", fields.place(key), key),
                  [&] { return parse_grid(text, first_edition); });
}

PrintedTable read_table(const Fields& fields) {
  const auto set = [&](std::string_view key) { return fields.has(key) && fields.flag(key); };
  PrintedTable table{fields.text("figure"),
                     {},
                     read_grid(fields, "cells", set("first_edition")),
                     {},
                     set("stage")};
  if (fields.has("upto")) table.view.upto = fields.small_number("upto", 1, max_step);
  table.view.latest_double_only = set("latest_double_only");
  table.view.first_edition = set("first_edition");
  table.view.corner = !fields.has("corner") || fields.flag("corner");
  if (fields.has("misprint")) {
    const Fields misprint = fields.table("misprint", {"step", "columns_right", "corrected"});
    table.misprint = Misprint{misprint.small_number("step", 1, max_step),
                              misprint.small_number("columns_right", 1, max_step),
                              read_grid(misprint, "corrected", set("first_edition"))};
  }
  return table;
}

}  // namespace

Book parse_book(std::string_view name) {
  const std::string lower = lower_case(trim(name));
  if (lower == "liber-abaci") return Book::liber_abaci;
  if (lower == "practica") return Book::practica;
  refuse("unknown book {}; the books are liber-abaci and practica", quote(name));
}

std::string_view book_title(Book book) {
  return book == Book::liber_abaci ? "Liber Abaci" : "De Practica Geometrie";
}

Case parse_case(std::string_view text, const std::filesystem::path& file) {
  const Fields top = Fields::parse(text, file.string(), case_version,
                                   {"book", "section", "figures", "n", "rule", "root", "remainder",
                                    "step", "procedure", "table"});
  Case example;
  example.id = file.stem().string();
  const std::string book = top.text("book");
  example.book = at_place(top.place("book"), [&] { return parse_book(book); });
  example.section = trim(top.text_or("section", ""));
  example.figures = top.numbers("figures");
  example.n = top.number("n");
  if (example.n >= power_of_ten(max_table_digits)) {
    refuse("{}: the n of a case has at most {} digits", top.place("n"), max_table_digits);
  }
  example.rule = read_rule_name(top);
  example.root = top.number("root");
  example.remainder = top.number("remainder");
  example.steps = read_steps(top, example.rule);
  example.procedure = procedure_of(example.book);
  if (top.has("procedure")) {
    read_procedure(top.table("procedure", {"order", "subtraction", "zero_remainder", "digits"}),
                   example.procedure);
  }
  at_place(top.place("procedure"), [&] { write_table(example.n, example.procedure); });
  for (const Fields& fields :
       top.tables("table", {"figure", "cells", "upto", "latest_double_only", "first_edition",
                            "corner", "stage", "misprint"})) {
    example.tables.push_back(read_table(fields));
  }
  return example;
}

std::vector<Case> load_cases(const std::filesystem::path& folder) {
  std::vector<Case> cases;
  if (folder.empty()) {
    for (const EmbeddedFile& file : embedded_cases()) {
      cases.push_back(parse_case(decode_text(file.bytes, file.name), file.name));
    }
  } else {
    if (!is_directory(folder)) refuse("{} is not a folder of case files", folder.string());
    for (const auto& entry : std::filesystem::directory_iterator(folder)) {
      const std::filesystem::path& file = entry.path();
      // Editors and archivers leave hidden files with the same ending.
      if (lower_case(file.extension().string()) == ".toml" && file.stem().string()[0] != '.') {
        cases.push_back(parse_case(read_text(file), file));
      }
    }
    if (cases.empty()) refuse("{} holds no .toml case file", folder.string());
  }
  std::sort(cases.begin(), cases.end(), [](const Case& x, const Case& y) {
    if (x.section != y.section) return section_before(x.section, y.section);
    return std::tie(x.n, x.id) < std::tie(y.n, y.id);
  });
  return cases;
}

const Case& find_case(const std::vector<Case>& cases, std::string_view id) {
  std::vector<std::string> ids;
  for (const Case& example : cases) {
    if (lower_case(example.id) == lower_case(id)) return example;
    ids.push_back(example.id);
  }
  std::vector<std::string> of_that_n;
  for (const Case& example : cases) {
    if (to_decimal(example.n) == id) of_that_n.push_back(quote(example.id));
  }
  refuse("unknown case {}{}", quote(id),
         of_that_n.empty() ? suggestion(id, ids)
                           : fmt::format("; did you mean {}?", fmt::join(of_that_n, " or ")));
}

bool section_before(std::string_view x, std::string_view y) {
  const auto key = [](std::string_view section) {
    return std::tuple(section.substr(0, section.find('.')), section.size(), section);
  };
  return key(x) < key(y);
}

}  // namespace fibsqrt::detail
