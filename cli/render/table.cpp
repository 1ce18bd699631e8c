#include "cli/render/table.hpp"

#include <algorithm>
#include <map>

#include "checker/io/error.hpp"
#include "checker/io/text.hpp"
#include "cli/render/html.hpp"
#include "cli/render/terminal.hpp"

namespace fibsqrt::cli {
namespace {

using namespace detail;

/// One box of the layout that every format shares.
struct Box {
  enum class Kind { empty, radicand, digit, corner };
  Kind kind = Kind::empty;
  std::string text;
  int step = 0;
  bool red = false;
  Position position;
};

/// The rows from the top. The corner has a row of its own.
std::vector<std::vector<Box>> layout(const Grid& grid) {
  const int columns = grid.columns();
  std::vector<std::vector<Box>> rows;
  for (int row = grid.top_row() + (grid.corner ? 1 : 0); row >= grid.bottom_row(); --row) {
    std::vector<Box>& boxes = rows.emplace_back();
    for (int place = columns - 1; place >= 0; --place) {
      const Position position{row, place};
      Box box{Box::Kind::empty, "", 0, grid.red.contains(position), position};
      if (const Cell* cell = grid.at(position)) {
        box = {Box::Kind::digit, std::to_string(cell->digit), cell->step, box.red, position};
      } else if (row == 0) {
        box = {Box::Kind::radicand, grid.radicand_digit(place), 0, false, position};
      } else if (row > grid.top_row() && place == 0) {
        box = {Box::Kind::corner, "(" + to_decimal(grid.corner->value), grid.corner->step, false,
               position};
      }
      boxes.push_back(std::move(box));
    }
  }
  return rows;
}

/// The worked lines hold only our own words, digits and these signs.
std::string latex_line(std::string_view line) {
  static const std::map<char32_t, std::string> signs{
      {U'−', "$-$"},     {U'·', "$\\cdot$"}, {U'²', "$^2$"}, {U'÷', "$\\div$"},
      {U'≤', "$\\leq$"}, {U'<', "$<$"},      {U'>', "$>$"},  {U'\n', " \\\\\n  & "}};
  std::string text;
  for (const char32_t c : code_points(line))
    text += signs.contains(c) ? signs.at(c) : to_utf8({&c, 1});
  return text;
}

std::string latex_box(const Box& box) {
  if (box.text.empty()) return "";
  if (box.kind == Box::Kind::radicand) return "\\textbf{" + box.text + "}";
  const std::string digits = fmt::format("${}_{{{}}}$", box.text, box.step);
  return box.red ? "\\textcolor{red}{" + digits + "}" : digits;
}

}  // namespace

std::string table_text(const Grid& grid, const std::vector<std::string>& lines) {
  const auto columns = static_cast<std::size_t>(grid.columns());
  std::vector<std::vector<std::string>> rows;
  for (const std::vector<Box>& boxes : layout(grid)) {
    std::vector<std::string>& row = rows.emplace_back();
    for (const Box& box : boxes) {
      row.push_back(box.text + (box.step > 0 ? subscript(std::to_string(box.step)) : "") +
                    (box.red ? "*" : ""));
    }
  }
  // The rules around the radicand are drawn once the table's width is known.
  const std::string body = aligned(rows, std::string(columns, '<'), "");
  std::vector<std::string> left;
  std::size_t width = 0;
  for (const std::string_view line : split_lines(body)) {
    left.emplace_back(line);
    width = std::max(width, code_points(line).size());
  }
  const auto radicand = left.begin() + grid.top_row() + (grid.corner ? 1 : 0);
  const std::string rule = to_utf8(std::u32string(width, U'─'));
  left.insert(left.insert(radicand + 1, rule) - 1, rule);

  std::vector<std::vector<std::string>> page;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    std::string label = fmt::format("{}:", i + 1);
    for (const std::string_view row : split_lines(lines[i]))
      page.push_back({"", std::exchange(label, ""), std::string(row)});
  }
  page.resize(std::max(left.size(), page.size()), {"", "", ""});
  for (std::size_t i = 0; i < left.size(); ++i) page[i][0] = left[i] + "  ";
  return aligned(page, "<><", "") +
         (grid.red.empty() ? "" : "* is in red in the paper: an insertion.\n");
}

std::string table_latex(const Grid& grid, const std::vector<std::string>& lines) {
  std::string table;
  for (const std::vector<Box>& boxes : layout(grid)) {
    std::vector<std::string> cells(boxes.size());
    std::transform(boxes.begin(), boxes.end(), cells.begin(), latex_box);
    table += fmt::format("  {} \\\\\n", fmt::join(cells, " & "));
  }
  std::string work;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    work += fmt::format("  {}: & {} \\\\\n", i + 1, latex_line(lines[i]));
  }
  return fmt::format(R"(\documentclass{{article}}
\usepackage{{color,graphicx}}
\pagestyle{{empty}}
\newsavebox{{\figurebox}}
\begin{{document}}
\sbox{{\figurebox}}{{\fbox{{\begin{{tabular}}{{{}l}}
{}\end{{tabular}}}}\quad
\begin{{tabular}}{{rl}}
{}\end{{tabular}}}}
% A large table is scaled down to fit the page.
\noindent\ifdim\wd\figurebox>\linewidth
  \resizebox{{\linewidth}}{{!}}{{\usebox{{\figurebox}}}}\else\usebox{{\figurebox}}\fi
\end{{document}}
)",
                     std::string(static_cast<std::size_t>(grid.columns() - 1), 'c'), table, work);
}

std::string grid_html(const Grid& grid, const std::set<Position>& marked) {
  std::string html =
      fmt::format("<table class=\"abacus\" aria-label=\"Table for {}\">\n", grid.radicand);
  for (const std::vector<Box>& boxes : layout(grid)) {
    html += boxes.back().kind == Box::Kind::radicand ? "<tr class=\"radicand\">" : "<tr>";
    for (const Box& box : boxes) {
      html += marked.contains(box.position) && box.step > 0 ? "<td class=\"differs\">" : "<td>";
      html += box.step == 0 ? box.text
                            : fmt::format("<span data-step=\"{0}\"{1}>{2}<sub>{0}</sub></span>",
                                          box.step, box.red ? " class=\"red\"" : "", box.text);
      html += "</td>";
    }
    html += "</tr>\n";
  }
  return html + "</table>\n";
}

std::string lines_html(const std::vector<std::string>& lines) {
  std::string html = "<ol class=\"lines\">\n";
  for (std::size_t i = 0; i < lines.size(); ++i) {
    html += fmt::format("<li data-step=\"{}\">{}</li>\n", i + 1, escape_html(lines[i]));
  }
  return html + "</ol>\n";
}

}  // namespace fibsqrt::cli
