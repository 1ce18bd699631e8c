#include "checker/io/sheet.hpp"

#include <algorithm>

#include "checker/io/error.hpp"
#include "checker/io/number.hpp"
#include "checker/io/text.hpp"

namespace fibsqrt::detail {
namespace {

constexpr std::uint16_t max_sheet_columns = 20'000;
constexpr std::size_t sampled_bytes = 65'536;
constexpr auto nowhere = std::string_view::npos;

/// "#N/A", "#DIV/0!" and the like are a spreadsheet's failed cells, not comments.
bool is_failed_cell(std::string_view text) {
  return text.starts_with("#N/A") || (text.starts_with('#') && text.find(' ') == nowhere &&
                                      (text.ends_with('!') || text.ends_with('?')));
}

class SheetCutter {
 public:
  SheetCutter(std::string_view text, std::string_view name, char separator)
      : rest_(text), name_(name), separator_(separator) {}

  /// The rows that start within the first `bytes`.
  Sheet cut(std::size_t bytes = nowhere) && {
    sheet_.separator = separator_;
    for (const std::size_t size = rest_.size(); !rest_.empty() && size - rest_.size() < bytes;) {
      cut_row();
      rest_.remove_prefix(std::min<std::size_t>(rest_.size(), 1));
      ++line_;
    }
    return std::move(sheet_);
  }

 private:
  /// It leaves the line's end. "#;n" and "#3;743" are rows, and "# a; b" is a comment.
  void cut_row() {
    const std::string_view line = rest_.substr(0, rest_.find('\n'));
    if (without_blanks(line).starts_with("# ")) {
      rest_.remove_prefix(line.size());
      return;
    }
    const std::uint32_t first_line = line_;
    for (std::uint16_t column = 1;; ++column) {
      if (column > max_sheet_columns) refuse("{}:{}: more than 20,000 columns", name_, first_line);
      SheetCell cell = cut_cell();
      cell.line = first_line;
      cell.column = column;
      cell.numeric = is_failed_cell(cell.text) || resembles_number(cell.text);
      if (!cell.text.empty()) sheet_.cells.push_back(cell);
      if (rest_.empty() || rest_[0] == '\n') return;
      rest_.remove_prefix(1);
    }
  }

  SheetCell cut_cell() {
    const std::string_view bare = without_blanks(rest_.substr(0, end_from(0)));
    // ="0743" is how a sheet is made to keep every digit.
    if (bare.starts_with('"') || bare.starts_with("=\"")) {
      const std::size_t open = rest_.find('"');
      std::size_t close = rest_.find('"', open + 1);
      while (close != nowhere && rest_.substr(close).starts_with("\"\""))
        close = rest_.find('"', close + 2);
      // A quote that is not closed at the end of a cell is text, and hides no row.
      const std::string_view after =
          close == nowhere ? "?" : rest_.substr(close + 1, end_from(close) - close - 1);
      if (without_blanks(after.substr(0, after.find('#'))).empty()) {
        const std::string_view inside = rest_.substr(open + 1, close - open - 1);
        line_ += static_cast<std::uint32_t>(std::count(inside.begin(), inside.end(), '\n'));
        rest_.remove_prefix(end_from(close));
        return {.text = without_blanks(inside), .quoted = true};
      }
    }
    rest_.remove_prefix(end_from(0));
    const std::string_view head = without_blanks(bare.substr(0, bare.find('#')));
    const bool has_comment = head.empty() ? separator_ == '\n' : resembles_number(head);
    return {.text = has_comment && !is_failed_cell(bare) ? head : bare};
  }

  std::size_t end_from(std::size_t start) const {
    const auto is_end = [&](char c) { return c == separator_ || c == '\n'; };
    return static_cast<std::size_t>(std::find_if(rest_.begin() + start, rest_.end(), is_end) -
                                    rest_.begin());
  }

  std::string_view rest_;
  std::string_view name_;
  char separator_;
  std::uint32_t line_ = 1;
  Sheet sheet_;
};

/// How many rows show a number only once they are cut at `separator`.
std::size_t rows_won_by(char separator, std::string_view text, std::string_view name,
                        const Sheet& uncut) {
  std::size_t won = 0;
  auto whole = uncut.cells.begin();
  SheetCutter(text, name, separator).cut(sampled_bytes).each_row([&](SheetRow row) {
    while (whole != uncut.cells.end() && whole->line < row[0].line) ++whole;
    if (row[0].text.starts_with('#') && !row[0].numeric) return true;  // it may be a comment
    const bool is_there = whole != uncut.cells.end() && whole->line == row[0].line;
    // A comma with no digit after it groups no thousands.
    const bool was_number =
        is_there && whole->numeric &&
        !(separator == ',' && (whole->text.ends_with(',') || whole->text.find(", ") != nowhere));
    const bool has_number =
        std::any_of(row.begin(), row.end(), [](const SheetCell& cell) { return cell.numeric; });
    if (has_number && !was_number) ++won;
    return true;
  });
  return won;
}

char separator_of(std::string_view text, std::string_view name, bool expects_columns) {
  const Sheet uncut = SheetCutter(text, name, '\n').cut(sampled_bytes);
  char best = '\n';
  std::size_t most = 0;
  for (const char separator : {'\t', ';', '|', ','}) {
    const std::size_t won = rows_won_by(separator, text, name, uncut);
    if (won > most) best = separator;
    most = std::max(most, won);
  }
  if (most > 0) return best;
  // Each row is one number as it stands, so the line above them decides.
  const auto first = std::find_if(uncut.cells.begin(), uncut.cells.end(),
                                  [](const SheetCell& cell) { return cell.numeric; });
  if (first == uncut.cells.begin()) return expects_columns ? ',' : '\n';
  const SheetCell& header = *std::prev(first);
  return !header.quoted && header.text.find(',') != nowhere ? ',' : '\n';
}

}  // namespace

Sheet read_sheet(std::string_view text, std::string_view name, bool expects_columns) {
  const std::string_view line = text.substr(0, text.find('\n'));
  const std::size_t start = line.starts_with('"') ? 1 : 0;
  if (lower_case(line.substr(start, 4)) != "sep=" || line.size() < start + 5) {
    return SheetCutter(text, name, separator_of(text, name, expects_columns)).cut();
  }
  const char separator = line[start + 4];
  if (std::string_view(",;\t|: ").find(separator) == nowhere) {
    refuse("{}:1: {} names no separator; use a comma, ;, :, |, a tab or a space", name,
           quote(line));
  }
  Sheet sheet = SheetCutter(text.substr(line.size()), name, separator).cut();
  sheet.declared = true;
  return sheet;
}

}  // namespace fibsqrt::detail
