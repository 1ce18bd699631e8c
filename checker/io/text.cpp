#include "checker/io/text.hpp"

#include <algorithm>
#include <boost/locale/utf.hpp>
#include <clocale>
#include <cwchar>
#include <numeric>

#include "checker/io/error.hpp"

namespace fibsqrt::detail {
namespace {

namespace utf = boost::locale::utf;

/// Calls `take` with each code point. False if the text stops being valid before its end.
template <class Sink>
bool each_point(std::string_view units, const Sink& take) {
  const char* const end = units.data() + units.size();
  for (const char* at = units.data(); at != end;) {
    const utf::code_point point = utf::utf_traits<char>::decode(at, end);
    if (point == utf::illegal || point == utf::incomplete || point == 0) return false;
    take(static_cast<char32_t>(point));
  }
  return true;
}

void append_point(std::string& text, char32_t point) {
  utf::utf_traits<char>::encode(point, std::back_inserter(text));
}

std::size_t edit_distance(std::string_view x, std::string_view y) {
  std::vector<std::size_t> row(y.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : x) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j < row.size(); ++j) {
      const std::size_t replace = diagonal + (letter == y[j - 1] ? 0 : 1);
      diagonal = std::exchange(row[j], std::min({replace, row[j] + 1, row[j - 1] + 1}));
    }
  }
  return row.back();
}

}  // namespace

std::u32string code_points(std::string_view text) {
  std::u32string points;
  if (!each_point(text, [&](char32_t point) { points += point; })) {
    refuse("character {} is not valid UTF-8 text", points.size() + 1);
  }
  return points;
}

std::string to_utf8(std::u32string_view text) {
  std::string bytes;
  for (const char32_t point : text) append_point(bytes, point);
  return bytes;
}

bool is_space(char32_t c) {
  return c == U' ' || (c >= U'\t' && c <= U'\r') || c == 0xA0 || (c >= 0x2000 && c <= 0x200B) ||
         c == 0x202F || c == 0x3000 || c == 0xFEFF;
}

std::string with_plain_spaces(std::string_view text) {
  if (std::ranges::all_of(text, [](char c) { return (c & 0x80) == 0; })) return std::string(text);
  std::u32string points = code_points(text);
  std::replace_if(
      points.begin(), points.end(), [](char32_t c) { return c > U' ' && is_space(c); }, U' ');
  return to_utf8(points);
}

bool is_control(char32_t c) { return c < 0x20 || (c >= 0x7F && c < 0xA0); }

std::string trim(std::string_view text) {
  const std::u32string points = code_points(text);
  std::u32string_view rest = points;
  while (!rest.empty() && is_space(rest.front())) rest.remove_prefix(1);
  while (!rest.empty() && is_space(rest.back())) rest.remove_suffix(1);
  return to_utf8(rest);
}

std::string_view without_blanks(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(" \t"), text.size()));
  return text.substr(0, text.find_last_not_of(" \t") + 1);
}

std::size_t width_of(std::string_view text) {
  static auto* const unicode = ::newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
  auto* const before = ::uselocale(unicode);
  std::size_t width = 0;
  for (const char32_t c : code_points(text)) {
    width += static_cast<std::size_t>(std::abs(::wcwidth(static_cast<wchar_t>(c))));
  }
  ::uselocale(before);
  return width;
}

std::string one_line(std::string_view text) {
  std::u32string points = code_points(text);
  std::replace_if(points.begin(), points.end(), is_space, U' ');
  points.erase(std::unique(points.begin(), points.end(),
                           [](char32_t x, char32_t y) { return x == U' ' && y == U' '; }),
               points.end());
  return to_utf8(points);
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return lower;
}

namespace {

std::string in_figures(std::string_view digits, std::u32string_view figures) {
  std::u32string text;
  for (const char digit : digits) text += figures.at(static_cast<std::size_t>(digit - '0'));
  return to_utf8(text);
}

}  // namespace

std::string subscript(std::string_view digits) { return in_figures(digits, U"₀₁₂₃₄₅₆₇₈₉"); }

std::string superscript(std::string_view digits) { return in_figures(digits, superscript_digits); }

std::vector<std::string_view> split_lines(std::string_view text) {
  std::vector<std::string_view> lines;
  while (!text.empty()) {
    lines.push_back(text.substr(0, text.find('\n')));
    text.remove_prefix(std::min(text.size(), lines.back().size() + 1));
  }
  return lines;
}

std::string as_text(std::string_view bytes) {
  std::string text;
  while (!bytes.empty()) {
    const std::size_t before = text.size();
    const bool whole = each_point(bytes, [&](char32_t point) { append_point(text, point); });
    if (whole) break;
    bytes.remove_prefix(text.size() - before);
    text += fmt::format("\\x{:02X}", static_cast<unsigned char>(bytes.front()));
    bytes.remove_prefix(1);
  }
  return text;
}

std::string quote(std::string_view text, std::size_t longest) {
  // The cut comes before the character that it would split, which has at most three more bytes.
  std::size_t end = std::min(text.size(), longest);
  for (int i = 0; i < 3 && end > 0 && end < text.size() && (text[end] & 0xC0) == 0x80; ++i) --end;
  std::string shown;
  for (const char32_t point : code_points(as_text(text.substr(0, end)))) {
    if (is_control(point)) {
      shown += fmt::format("\\x{:02X}", static_cast<unsigned>(point));
    } else {
      append_point(shown, point);
    }
  }
  return "'" + shown + (end == text.size() ? "'" : "…'");
}

std::string suggestion(std::string_view word, const std::vector<std::string>& candidates) {
  const std::string lower = lower_case(word.substr(0, 100));
  std::size_t nearest = 3 + lower.size() / 4;
  std::string hint;
  for (const std::string& candidate : candidates) {
    const std::size_t distance = edit_distance(lower, lower_case(candidate.substr(0, 100)));
    if (distance < nearest) {
      nearest = distance;
      hint = "; did you mean " + quote(candidate) + "?";
    }
  }
  return hint;
}

std::string shell_word(std::string_view text) {
  constexpr std::string_view plain = "abcdefghijklmnopqrstuvwxyz0123456789-_./";
  if (!text.empty() && lower_case(text).find_first_not_of(plain) == std::string::npos) {
    return std::string(text);
  }
  std::string word = "'";
  for (const char c : text) word += c == '\'' ? "'\\''" : std::string(1, c);
  return word + "'";
}

std::string shell_line(const std::vector<std::string>& words) {
  std::string line;
  for (const std::string& word : words) line += (line.empty() ? "" : " ") + shell_word(word);
  return line;
}

std::vector<std::string> shell_words(std::string_view line) {
  std::vector<std::string> words;
  bool is_in_word = false;
  char open_quote = 0;
  for (std::size_t i = 0; i < line.size(); ++i) {
    const char c = line[i];
    const bool is_gap = open_quote == 0 && (c == ' ' || c == '\t' || c == '\n' || c == '\r');
    if (!std::exchange(is_in_word, !is_gap) && !is_gap) words.emplace_back();
    if (c == '\\' && open_quote != '\'' && i + 1 < line.size()) {
      words.back() += line[++i];
    } else if (open_quote == 0 ? c == '\'' || c == '"' : c == open_quote) {
      open_quote = open_quote == 0 ? c : '\0';
    } else if (!is_gap) {
      words.back() += c;
    }
  }
  if (open_quote != 0) refuse("a quote is not closed in {}", quote(line));
  return words;
}

}  // namespace fibsqrt::detail
