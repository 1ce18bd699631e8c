#include "checker/printed_math/tex_table.hpp"

#include <algorithm>
#include <regex>

#include "checker/io/error.hpp"
#include "checker/io/text.hpp"
#include "checker/printed_math/line_signs.hpp"

namespace fibsqrt::detail {
namespace {

/// A longer cell has more than digits, and patterns are not tried on it.
constexpr std::size_t longest_cell = 300;

struct TexCell {
  std::string source;
  std::size_t line;
  std::string shown = "?";  ///< its signs with no typeface, as 4_2 or (23_{6}; or ? for any other

  bool has(const std::regex& pattern) const {
    return source.size() <= longest_cell && std::regex_search(source, pattern);
  }
};

using TexRow = std::vector<TexCell>;

TexCell cell_of(std::u32string_view text, std::size_t line) {
  static const std::regex braces(R"((_\{\d+\})|[{}])");
  const std::u32string_view blank = text.substr(0, text.find_first_not_of(U" \t\n"));
  TexCell cell{to_utf8(text), line + static_cast<std::size_t>(std::ranges::count(blank, U'\n'))};
  try {
    if (text.size() <= longest_cell)
      cell.shown = std::regex_replace(to_utf8(signs_of(cell.source, true).text), braces, "$1");
  } catch (const std::invalid_argument&) {
    // It has a command that we do not know.
  }
  return cell;
}

std::vector<TexRow> rows_of(std::u32string_view text, std::size_t line) {
  std::vector<TexRow> rows(1);
  for (std::size_t start = 0, at = 0; start < text.size(); ++at) {
    const bool ends_row = at >= text.size() || text.substr(at).starts_with(U"\\\\");
    if (!ends_row && text[at] == U'\\') {
      ++at;
    } else if (ends_row || text[at] == U'&') {
      const std::u32string_view cell = text.substr(start, at - start);
      rows.back().push_back(cell_of(cell, line));
      if (ends_row) {
        rows.emplace_back();
        ++at;
      }
      line += static_cast<std::size_t>(std::ranges::count(cell, U'\n'));
      start = std::max(at + 1, start + 1);
    }
  }
  std::erase_if(rows, std::mem_fn(&TexRow::empty));
  return rows;
}

/// The digits of a row that has only single digits, most of them bold; and otherwise "".
std::string radicand_in(const TexRow& row) {
  static const std::regex bold(R"(\\(bf|bfseries|bm|mathbf|textbf|boldsymbol)(?![a-z]))");
  std::string digits;
  for (const TexCell& cell : row) {
    if (cell.shown.size() > 1 || cell.shown.find_first_not_of("0123456789") != std::string::npos)
      return "";
    digits += cell.shown;
  }
  const auto in_bold = std::ranges::count_if(row, [](const TexCell& it) { return it.has(bold); });
  return 2 * in_bold > std::ssize(digits) && digits.size() > 1 && digits.size() <= max_table_digits
             ? digits
             : "";
}

void add_cell(const TexCell& cell, Position position, TexTable& table) {
  static const std::regex form(R"((\()?(\d{1,200})(?:_(\d)|_\{(\d{1,6})\})?)");
  static const std::regex red(R"(color\s*\{\s*red\s*\})");
  std::smatch parts;
  const bool is_read = std::regex_match(cell.shown, parts, form);
  if (!is_read || (parts[1].matched ? table.grid.corner.has_value() : parts[2].length() > 9)) {
    table.trouble =
        fmt::format("the cell {} on line {} is not read", quote(trim(cell.source)), cell.line);
    return;
  }
  const std::string subscript = parts.str(3) + parts.str(4);
  // No step has the number 0, which stands for a cell with no subscript.
  const int step =
      subscript.empty() ? no_subscript : (std::stoi(subscript) == 0 ? -1 : std::stoi(subscript));
  if (parts[1].matched) {
    table.grid.corner = Corner{from_decimal(parts.str(2)), step};
    table.corner_line = cell.line;
    return;
  }
  table.grid.cells.push_back({position.first, position.second, std::stoi(parts.str(2)), step});
  table.cell_lines[position] = cell.line;
  if (cell.has(red)) table.grid.red.insert(position);
}

}  // namespace

std::optional<TexTable> read_tex_table(std::u32string_view text, std::size_t line) {
  const std::vector<TexRow> rows = rows_of(text, line);
  const auto radicand =
      std::ranges::find_if(rows, [](const TexRow& it) { return !radicand_in(it).empty(); });
  if (radicand == rows.end()) return std::nullopt;
  TexTable table{{radicand_in(*radicand)}};
  auto units = std::ssize(*radicand) - 1;
  while (radicand->at(static_cast<std::size_t>(units)).shown.empty()) --units;
  for (auto row = rows.begin(); row != rows.end(); ++row) {
    Position position{static_cast<int>(radicand - row), static_cast<int>(units) + 1};
    table.row_lines[position.first] = row->front().line;
    for (const TexCell& cell : *row) {
      --position.second;
      if (row == radicand) table.cell_lines[position] = cell.line;
      if (row != radicand && !cell.shown.empty()) add_cell(cell, position, table);
    }
  }
  std::sort(table.grid.cells.begin(), table.grid.cells.end());
  return table;
}

std::vector<std::pair<std::string, std::size_t>> relations_in_columns(std::u32string_view text,
                                                                      std::size_t line) {
  static const std::regex weight(R"(\d+(\^\d+)?)");
  const std::vector<TexRow> rows = rows_of(text, line);
  const auto is_weight = [](const TexCell& it) { return std::regex_match(it.shown, weight); };
  if (rows.size() < 3 || !std::ranges::all_of(rows[0], is_weight) ||
      rows[1][0].source.find("\\hline") == std::string::npos || rows[2].size() != rows[0].size() ||
      rows[2].back().shown.find('^') == std::string::npos)
    return {};
  std::string sum;
  for (const TexRow& row : std::span(rows).subspan(1, 2)) {
    for (std::size_t i = 0; i < std::min(row.size(), rows[0].size()); ++i) {
      if (!row[i].shown.empty())
        sum += fmt::format("+({})\\cdot{}", one_line(row[i].source), one_line(rows[0][i].source));
    }
  }
  std::vector<std::pair<std::string, std::size_t>> relations{
      {sum.substr(1) + "=N-(10a+\\alpha_0)^2", rows[0][0].line}};
  for (std::size_t k = 4; k < rows.size(); ++k) {
    for (std::size_t i = 0; i < std::min(rows[k - 1].size(), rows[k].size()); ++i) {
      const TexCell& above = rows[k - 1][i];
      const TexCell& cell = rows[k][i];
      if (!above.shown.empty() && cell.shown.starts_with('='))
        relations.emplace_back(one_line(above.source + "\\\\" + cell.source), cell.line);
    }
  }
  return relations;
}

}  // namespace fibsqrt::detail
