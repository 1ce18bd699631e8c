#include "checker/io/number_list.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <numeric>

#include "checker/io/decode.hpp"
#include "checker/io/error.hpp"
#include "checker/io/number.hpp"
#include "checker/io/sheet.hpp"
#include "checker/io/text.hpp"

namespace fibsqrt::detail {
namespace {

constexpr std::size_t most_named = 4;

/// Whether a cell is text and no mistyped number. It has a letter and no digit, or it starts with
/// a whole word.
bool is_label(std::string_view text) {
  const auto letter = [](char c) { return (c >= 'a' && c <= 'z') || (c & 0x80) != 0; };
  const std::string lower = lower_case(text);
  const std::size_t digit = lower.find_first_of("0123456789");
  const auto letters = std::ranges::count_if(lower.substr(0, digit), letter);
  const bool one_sign = !lower.empty() && code_points(lower.substr(0, digit)).size() < 2;
  return digit == std::string::npos ? letters > 0 : letters > 1 && !one_sign;
}

/// The placeholders for a missing number, such as "n/a".
bool is_missing_value(std::string_view text) {
  constexpr std::array<std::string_view, 12> words{"nan",   "inf",     "infinity", "-inf",
                                                   "n/a",   "na",      "null",     "none",
                                                   "error", "unknown", "missing",  "tbd"};
  return std::find(words.begin(), words.end(), lower_case(text)) != words.end();
}

/// Whether `row` may be the header, given the last row above it that may. If that row is just above
/// and has as many cells, this one is taken for data with a mistyped number.
bool may_be_header(SheetRow row, SheetRow above) {
  if (std::ranges::any_of(row, &SheetCell::numeric) ||
      std::ranges::none_of(row, is_label, &SheetCell::text))
    return false;
  if (above.empty() || above[0].line + 1 < row[0].line)
    return row.size() > 1 || !is_missing_value(row[0].text);
  if (above.size() > 1) return row.size() > above.size();
  const char last = row[0].text.back();
  return row.size() > 1 || (!is_missing_value(row[0].text) && (last < '0' || last > '9'));
}

/// Whether the last of `numbers` is the sum of the others, and its `row` says so.
bool ends_in_total(const std::vector<BigInt>& numbers, SheetRow row) {
  const auto says_total = [](const SheetCell& cell) {
    std::string words = " " + lower_case(cell.text) + " ";
    std::replace_if(
        words.begin(), words.end(), [](char c) { return c < 'a' || c > 'z'; }, ' ');
    return std::ranges::any_of(
        std::array{" total ", " totals ", " totale ", " subtotal ", " sum ", " sums ", " summa ",
                   " summe "},
        [&](const char* word) { return words.find(word) != std::string::npos; });
  };
  return numbers.size() > 2 && std::ranges::any_of(row, says_total) &&
         std::accumulate(numbers.begin(), numbers.end() - 1, BigInt(0)) == numbers.back();
}

const SheetCell* cell_in(SheetRow row, std::uint16_t column) {
  const auto found = std::ranges::find(row, column, &SheetCell::column);
  return found == row.end() ? nullptr : &*found;
}

/// The first few of `items`, and how many more there are.
std::string some_of(const std::vector<std::string>& items) {
  const std::size_t shown = std::min(items.size(), most_named);
  return fmt::format("{}{}", fmt::join(std::span(items).first(shown), ", "),
                     shown < items.size() ? fmt::format(" and {} more", items.size() - shown) : "");
}

/// Spreadsheets that save in a code page group thousands with one of these bytes: the no-break
/// space of Windows, of Mac OS or of DOS, or an apostrophe. Between digits each becomes a space.
std::string with_plain_groups(std::string_view bytes) {
  std::string plain(bytes);
  const auto is_digit = [&](std::size_t i) { return plain[i] >= '0' && plain[i] <= '9'; };
  for (std::size_t at = 1; at < plain.size(); ++at) {
    if (is_digit(at - 1) && !is_digit(at) && is_digit(at + 1) &&
        std::string_view("\xA0\xCA\xFF\x92").find(plain[at]) != std::string_view::npos)
      plain[at] = ' ';
  }
  return plain;
}

/// A column that has numbers.
struct ListColumn {
  std::uint16_t place = 1;
  SheetRow header;  ///< the last row of words above its numbers, if there is one
  std::uint32_t first_line = 0;
  std::uint32_t last_line = 0;
  std::size_t count = 0;

  std::uint32_t header_line() const { return header.empty() ? 0 : header[0].line; }

  std::string title() const { return title_at(place); }

  std::string title_at(std::uint16_t column) const {
    const SheetCell* cell = cell_in(header, column);
    return cell == nullptr ? std::to_string(column)
                           : fmt::format("{} ({})", column, quote(cell->text));
  }
};

class ListReader {
 public:
  ListReader(const Sheet& sheet, std::string_view name) : sheet_(sheet), name_(name) {
    SheetRow words;
    sheet.each_row([&](SheetRow row) {
      for (const SheetCell& cell : row) {
        if (!cell.numeric) continue;
        ListColumn& column =
            columns_.try_emplace(cell.column, ListColumn{cell.column, words, cell.line})
                .first->second;
        column.last_line = cell.line;
        ++column.count;
      }
      if (may_be_header(row, words)) words = row;
      return true;
    });
    last_words_ = words;
  }

  ListColumn only_column() const {
    // With no number anywhere, the first cell that is no header gets the blame.
    if (columns_.empty()) return {1, last_words_};
    const auto longest = std::ranges::max_element(columns_, {}, [](const auto& entry) {
      return std::pair(entry.second.count, entry.second.first_line);
    });
    const ListColumn& chosen = longest->second;
    std::vector<std::string> titles;
    for (const auto& [place, other] : columns_) {
      // A figure in a title, as in "Year;2026", makes no column.
      if (place > 1 && other.count == 1 && other.last_line < chosen.header_line()) continue;
      titles.push_back(fmt::format("{} from line {}", other.title(), other.first_line));
    }
    if (titles.size() > 1) {
      refuse("{}: several columns have numbers: {}; choose one with --column", name_,
             some_of(titles));
    }
    return chosen;
  }

  ListColumn column_at(std::string_view place) const {
    const auto found = columns_.find(static_cast<std::uint16_t>(
        at_place("--column", [&] { return parse_count(place, 1, 20'000); })));
    if (found == columns_.end()) refuse("{}: column {} has no numbers", name_, place);
    return found->second;
  }

  /// A title may have the same words, so the header is the last such cell above its numbers.
  ListColumn column_named(std::string_view wanted) const {
    const std::string lower = lower_case(wanted);
    const auto has_name = [&](const SheetCell& cell) { return lower_case(cell.text) == lower; };
    ListColumn found;
    sheet_.each_row([&](SheetRow row) {
      const SheetCell* below = found.header.empty() ? nullptr : cell_in(row, found.place);
      if (below != nullptr && below->numeric) found.count = 1;
      const auto named = std::find_if(row.begin(), row.end(), has_name);
      if (found.count == 0 && named != row.end()) found = {named->column, row};
      return found.count == 0;
    });
    if (found.header.empty()) {
      std::vector<std::string> headers;
      for (const auto& [place, column] : columns_) headers.push_back(column.title());
      refuse("{}: no column has the header {}; those with numbers are: {}", name_, quote(wanted),
             headers.empty() ? "none" : some_of(headers));
    }
    if (found.count == 0) refuse("{}: the column {} has no numbers", name_, quote(wanted));
    if (std::count_if(found.header.begin(), found.header.end(), has_name) > 1) {
      refuse("{}: several columns have the header {}; give --column the place of one",
             place(found.header_line()), quote(wanted));
    }
    return found;
  }

  /// Reads every cell before it computes any number, so that a list past its limit is refused
  /// quickly.
  NumberList read(const ListColumn& column) const {
    std::vector<const SheetCell*> cells;
    SheetRow last_row;
    double digits = 0;
    sheet_.each_row([&](SheetRow row) {
      const SheetCell* cell = cell_in(row, column.place);
      if (cell == nullptr || cell->line <= column.header_line()) return true;
      at_place(place(cell->line), [&] {
        require_one_cell(*cell, row, column);
        if (cells.empty() && !cell->numeric) {
          refuse("{} is not a natural number; if it is the header, name it with --column",
                 quote(cell->text));
        }
        digits += digits_to_compute(cell->text);
        if (cells.size() == max_list_numbers || digits > max_list_digits) {
          refuse("a list holds at most 1,000,000 numbers and 16,000,000 digits");
        }
      });
      cells.push_back(cell);
      last_row = row;
      return true;
    });
    if (cells.empty())
      refuse("{}: no numbers{}", name_, column.header.empty() ? "" : ", only a header");

    NumberList list;
    list.notes = passed_over(column);
    for (const SheetCell* cell : cells) {
      list.numbers.push_back(at_place(place(cell->line), [&] { return parse_number(cell->text); }));
    }
    if (ends_in_total(list.numbers, last_row)) {
      list.numbers.pop_back();
      list.notes.push_back(place(last_row[0].line) + ": skipped the total");
    }
    return list;
  }

 private:
  std::string place(std::size_t line) const { return fmt::format("{}:{}", name_, line); }

  std::vector<std::string> passed_over(const ListColumn& column) const {
    std::vector<std::string> titles;
    std::vector<std::string> gaps;
    std::map<std::uint16_t, std::string> others;
    sheet_.each_row([&](SheetRow row) {
      const std::uint32_t line = row[0].line;
      if (line < column.header_line())
        titles.push_back(fmt::format("{} on line {}", quote(row[0].text), line));
      if (line <= column.header_line()) return true;
      if (cell_in(row, column.place) == nullptr) gaps.push_back(std::to_string(line));
      for (const SheetCell& cell : row) {
        if (cell.column != column.place && !others.contains(cell.column))
          others[cell.column] = column.title_at(cell.column);
      }
      return true;
    });
    std::vector<std::string> notes;
    if (!titles.empty())
      notes.push_back(fmt::format("{}: skipped the title {}", name_, some_of(titles)));
    if (!column.header.empty()) {
      const SheetCell* own = cell_in(column.header, column.place);
      notes.push_back(fmt::format("{}: skipped the header {}", place(column.header_line()),
                                  quote((own != nullptr ? *own : column.header[0]).text)));
    }
    if (!others.empty()) {
      std::vector<std::string> names;
      names.reserve(others.size());
      for (const auto& other : others) names.push_back(other.second);
      notes.push_back(fmt::format("{}: read column {}, and passed over {}", name_, column.title(),
                                  some_of(names)));
    }
    if (!gaps.empty())
      notes.push_back(fmt::format("{}: that column is empty on line {}", name_, some_of(gaps)));
    return notes;
  }

  /// Refuses a comma that could either group thousands or part two cells.
  void require_one_cell(const SheetCell& cell, SheetRow row, const ListColumn& column) const {
    if (sheet_.separator == ',' && !column.header.empty() &&
        row.back().column > column.header.back().column) {
      const auto is_group = [](const SheetCell& it) {
        return it.column > 1 && it.numeric && !it.quoted && it.text.size() == 3;
      };
      if (std::ranges::any_of(row, is_group) &&
          std::ranges::count_if(row, &SheetCell::numeric) > 1) {
        refuse(
            "this row has more cells than its header; if a comma marks thousands, put that number "
            "in quotes");
      }
    }
    if (sheet_.separator == '\n' && column.header.empty() && !cell.quoted &&
        std::ranges::count(cell.text, ',') == 1 && lower_case(name_).ends_with(".csv")) {
      refuse(
          "{} is ambiguous in a CSV: it may be two columns; put a number in quotes, or give "
          "--column",
          quote(cell.text));
    }
  }

  const Sheet& sheet_;
  std::string_view name_;
  std::map<std::uint16_t, ListColumn> columns_;
  SheetRow last_words_;
};

}  // namespace

NumberList parse_number_list(std::string_view bytes, std::string_view name,
                             std::string_view column) {
  const std::string text = with_plain_spaces(decode_text(with_plain_groups(bytes), name));
  const std::string wanted = trim(with_plain_spaces(column));
  const Sheet sheet = read_sheet(text, name, !wanted.empty());
  const ListReader reader(sheet, name);
  const bool by_place = wanted.find_first_not_of("0123456789") == std::string::npos;
  NumberList list = reader.read(
      wanted.empty() ? reader.only_column()
                     : (by_place ? reader.column_at(wanted) : reader.column_named(wanted)));
  if (sheet.declared) {
    list.notes.insert(list.notes.begin(), fmt::format("{}:1: took the separator {} from this line",
                                                      name, quote({&sheet.separator, 1})));
  }
  return list;
}

}  // namespace fibsqrt::detail
