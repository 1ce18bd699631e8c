#include "harness/text/number.hpp"

#include <algorithm>
#include <cmath>

#include "harness/text/error.hpp"
#include "harness/text/text.hpp"

namespace fibsqrt::detail {
namespace {

constexpr std::string_view decimal_digits = "0123456789";
constexpr auto none = std::string_view::npos;

bool all_digits(std::string_view text) {
  return !text.empty() && text.find_first_not_of(decimal_digits) == none;
}

[[noreturn]] void too_long() { refuse("has more than 1,000,000 digits"); }
[[noreturn]] void no_number() { refuse("is not a natural number"); }

/// A number as base^exponent × factor, so that its size is known before it is computed.
struct Written {
  std::string factor;
  std::string base = "1";
  unsigned exponent = 0;

  /// log10 of the value, to within rounding.
  double size() const { return log10_of(factor) + exponent * log10_of(base); }

  static double log10_of(const std::string& digits) {
    const std::string head = digits.substr(0, 15);
    return std::log10(std::max(1.0, std::stod(head))) +
           static_cast<double>(digits.size() - head.size());
  }

  BigInt value() const {
    BigInt number = from_decimal(factor) * pow(from_decimal(base), exponent);
    if (size() > max_number_digits - 1 && number >= power_of_ten(max_number_digits)) too_long();
    return number;
  }
};

std::string without_leading_zeros(std::string_view digits) {
  return std::string(digits.substr(std::min(digits.find_first_not_of('0'), digits.size() - 1)));
}

/// Digits, alone or in groups of three with one kind of separator.
std::string ungroup(std::string_view text) {
  const std::size_t first = text.find_first_not_of(decimal_digits);
  if (text.empty() || first == 0) no_number();
  if (first == none) return without_leading_zeros(text);
  const char separator = text[first];
  std::string digits(text);
  std::erase(digits, separator);
  if (std::string_view(",._' ").find(separator) == none || !all_digits(digits)) no_number();

  bool in_threes = first <= 3 && text[0] != '0' && (text.size() - first) % 4 == 0;
  for (std::size_t i = first; i < text.size(); ++i) {
    in_threes = in_threes && (text[i] == separator) == ((i - first) % 4 == 0);
  }
  const bool single = digits.size() + 1 == text.size();
  if (separator == '.' && single && !in_threes) refuse("is not a whole number");
  if (separator == '.' && single) {
    refuse("is ambiguous: the point may mark thousands or decimals; write the digits alone");
  }
  if (!in_threes) {
    refuse("is ambiguous: {} does not group the digits in threes; give one whole number",
           quote({&separator, 1}));
  }
  return digits;
}

/// Drops ".0", ".00" and so on, but not where they could be a group of thousands.
std::string_view without_zero_decimals(std::string_view text) {
  const std::size_t point = text.find('.');
  if (point == none || point + 1 == text.size()) return text;
  if (text.find_first_not_of('0', point + 1) != none) return text;
  const bool thousands = point <= 3 && text.size() - point == 4 && text[0] != '0';
  return thousands ? text : text.substr(0, point);
}

unsigned read_exponent(std::string_view text) {
  if (text.starts_with('-') && all_digits(text.substr(1))) refuse("has a negative exponent");
  if (text.starts_with('+')) text.remove_prefix(1);
  if (!all_digits(text)) no_number();
  const std::string digits = without_leading_zeros(text);
  if (digits.size() > 7) too_long();
  return static_cast<unsigned>(std::stoul(digits));
}

Written read_form(std::string_view text) {
  if (text.empty()) refuse("is empty, where a natural number is needed");
  if (text.size() > 1 && text[0] == '-' && all_digits(text.substr(1, 1))) {
    refuse("is negative, where a natural number is needed");
  }
  if (text[0] == '+') text.remove_prefix(1);
  if (const std::size_t caret = text.find('^'); caret != none) {
    return {"1", ungroup(trim(text.substr(0, caret))), read_exponent(trim(text.substr(caret + 1)))};
  }
  const std::size_t e = text.find_first_of("eE");
  if (e == none) return {ungroup(without_zero_decimals(text))};
  const std::string_view mantissa = text.substr(0, e);
  if (mantissa.empty() || mantissa.find_first_not_of("0123456789.,") != none) no_number();
  const unsigned exponent = read_exponent(text.substr(e + 1));
  if (!all_digits(mantissa) || text.substr(e).starts_with("E+")) {
    refuse("looks rounded by a spreadsheet, which loses digits; write every digit");
  }
  return {without_leading_zeros(mantissa), "10", exponent};
}

std::string unquoted(std::string_view text) {
  std::string bare = trim(text);
  if (bare.size() < 2 || bare.front() != '"' || bare.back() != '"') return bare;
  return trim(std::string_view(bare).substr(1, bare.size() - 2));
}

/// Runs `read`, and names `text` in any refusal.
template <class Reader>
auto naming(std::string_view text, const Reader& read) {
  try {
    return read();
  } catch (const std::invalid_argument& error) {
    refuse("{} {}", quote(text), error.what());
  }
}

Written read_written(std::string_view text) {
  return naming(text, [&] {
    if (text.size() > 3 * max_number_digits) too_long();
    std::u32string points = code_points(with_plain_spaces(unquoted(text)));
    for (char32_t& c : points) {
      if (c == U'−') c = U'-';
      if (c == U'’') c = U'\'';
    }
    Written written = read_form(to_utf8(points));
    if (written.size() > max_number_digits + 0.5) too_long();
    return written;
  });
}

/// A header is words: it has a letter and no digit, so that no mistyped number passes for one.
bool is_header(const std::string& line) {
  const auto letter = [](char c) { return (c >= 'a' && c <= 'z') || (c & 0x80) != 0; };
  const std::string lower = lower_case(line);
  return line.find_first_of(decimal_digits) == none &&
         std::any_of(lower.begin(), lower.end(), letter);
}

/// Reads every line before it computes any number, so that a list past its limit is refused
/// quickly.
class ListReader {
 public:
  explicit ListReader(std::string_view name) : name_(name) {}

  std::string place(std::size_t line) const { return fmt::format("{}:{}", name_, line); }

  void read(std::size_t line, std::string_view content) {
    // "#N/A" and the like are a spreadsheet's failed cells, not comments.
    const bool failed_cell =
        content.starts_with("#N/A") || (content.starts_with('#') && content.find(' ') == none &&
                                        (content.ends_with('!') || content.ends_with('?')));
    std::string_view cell = failed_cell ? content : content.substr(0, content.find('#'));
    if (cell.ends_with(empty_columns_)) cell.remove_suffix(empty_columns_.size());
    if (cell.size() <= 1000 && unquoted(cell).empty()) return;
    if (entries_.empty() && list_.note.empty() && !failed_cell && is_header(std::string(cell))) {
      skip_header(line, cell);
      return;
    }
    if (list_.note.empty() && lower_case(name_).ends_with(".csv") && cell.find('"') == none &&
        std::count(cell.begin(), cell.end(), ',') == 1) {
      refuse("{} is ambiguous in a CSV: it may be two columns; put a number in quotes",
             quote(cell));
    }
    entries_.emplace_back(line, read_written(cell));
    digits_ += entries_.back().second.size();
    if (entries_.size() > max_list_numbers || digits_ > max_list_digits) {
      refuse("a list holds at most 1,000,000 numbers and 16,000,000 digits");
    }
  }

  NumberList finish() && {
    if (entries_.empty()) {
      refuse("{}: no numbers{}", name_, list_.note.empty() ? "" : ", only a header");
    }
    for (const auto& entry : entries_) {
      list_.numbers.push_back(at_place(place(entry.first), [&] { return entry.second.value(); }));
    }
    return std::move(list_);
  }

 private:
  void skip_header(std::size_t line, std::string_view cell) {
    const std::string_view title = cell.substr(0, cell.find_last_not_of(",;\t") + 1);
    const std::string bare = unquoted(title);
    const bool one_quoted_cell = bare != trim(title) && bare.find('"') == none;
    if (bare.find_first_of(",;\t") != none && !one_quoted_cell) {
      refuse("the header {} has several columns; give one column of numbers", quote(cell));
    }
    empty_columns_ = cell.substr(title.size());
    list_.note = fmt::format("{}: skipped the header {}", place(line), quote(bare));
  }

  std::string_view name_;
  std::string_view empty_columns_;  ///< the separators that end the header, and so every row
  std::vector<std::pair<std::size_t, Written>> entries_;
  double digits_ = 0;
  NumberList list_;
};

}  // namespace

BigInt parse_number(std::string_view text) {
  const Written written = read_written(text);
  return naming(text, [&] { return written.value(); });
}

std::uint64_t parse_count(std::string_view text, std::uint64_t least, std::uint64_t most) {
  const BigInt value = parse_number(text);
  if (value < least || value > most) refuse("{} is not from {} to {}", quote(text), least, most);
  return static_cast<std::uint64_t>(value);
}

NumberList parse_number_list(std::string_view text, std::string_view name) {
  ListReader reader(name);
  for (std::size_t line = 1; !text.empty(); ++line) {
    const std::string_view content = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(text.size(), content.size() + 1));
    if (!content.empty()) at_place(reader.place(line), [&] { reader.read(line, content); });
  }
  return std::move(reader).finish();
}

}  // namespace fibsqrt::detail
