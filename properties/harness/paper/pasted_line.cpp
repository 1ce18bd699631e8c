// Respells what a reader pastes, so that the parser of formulas can read it.

#include <map>
#include <regex>

#include "harness/formula/lexer.hpp"
#include "harness/paper/line_text.hpp"
#include "harness/text/error.hpp"
#include "harness/text/number.hpp"
#include "harness/text/text.hpp"

namespace fibsqrt::detail {
namespace {

/// Greek letters and brackets in ASCII, each run of subscript digits as {digits}, and ½ as {1/2}.
std::string with_plain_signs(std::string_view line) {
  static const std::map<char32_t, std::string> signs{
      {U'α', "a"}, {U'β', "b"}, {U'⌊', " floor("}, {U'⌋', ")"},
      {U'[', "("}, {U']', ")"}, {U'√', " sqrt "},  {U'⁄', "/"}};
  constexpr std::u32string_view fractions = U"½⅓⅔¼¾⅕⅙⅛";
  constexpr std::string_view written = "1/21/32/31/43/41/51/61/8";
  std::string text;
  for (const char32_t c : code_points(with_plain_spaces(line))) {
    if (c >= U'₀' && c <= U'₉') {
      if (text.ends_with('}')) {
        text.pop_back();
      } else {
        text += '{';
      }
      text += {static_cast<char>('0' + (c - U'₀')), '}'};
    } else if (const std::size_t i = fractions.find(c); i != std::string::npos) {
      text += fmt::format("{{{}}}", written.substr(3 * i, 3));
    } else {
      const char32_t plain = plain_digit(c);
      text += signs.contains(c) ? signs.at(c) : to_utf8({&plain, 1});
    }
  }
  return text;
}

const std::regex& compiled(const char* pattern) {
  thread_local std::map<std::string_view, std::regex> known;
  return known.try_emplace(pattern, pattern).first->second;
}

template <class Rewrite>
std::string respelt(const std::string& text, const char* pattern, const Rewrite& rewrite) {
  const std::regex& form = compiled(pattern);
  std::string result;
  auto rest = text.begin();
  for (std::sregex_iterator it(text.begin(), text.end(), form); it != std::sregex_iterator();
       ++it) {
    result.append(rest, (*it)[0].first).append(rewrite(*it));
    rest = (*it)[0].second;
  }
  return result.append(rest, text.end());
}

std::string respelt(const std::string& text, const char* pattern, const char* format) {
  return std::regex_replace(text, compiled(pattern), format);
}

}  // namespace

std::vector<OtherReading> other_readings(const std::string& line) {
  std::vector<OtherReading> readings{
      {"a point marks thousands", respelt(line, R"(\b([1-9]\d{0,2})\.(\d{3})\b(?!\.\d))", "$1$2")},
      {"a comma marks decimals", respelt(line, R"(\b(\d+),(\d{3})\b(?!,\d))", "$1.$2")},
      {"a product with no sign is all of the divisor",
       respelt(line, R"((/|÷)\s*(\d+\s*(\([^()]*\)|√\s*\d+)))", "$1($2)")},
      {"a root covers the whole fraction", respelt(line, R"(√\s*(\d+/\d+))", "√($1)")}};
  std::erase_if(readings, [&](const OtherReading& reading) { return reading.line == line; });
  return readings;
}

Syntax parse_line(std::string_view line) {
  if (line.size() > max_formula_characters)
    refuse("the line is too long: the limit is {} bytes", max_formula_characters);
  const bool has_call = std::regex_search(std::string(line), compiled(R"([a-z]\d?\s*\()"));
  std::string text = trim(with_plain_signs(line));
  if (text.ends_with('.') || text.ends_with(',')) text.pop_back();
  // In a call, a comma parts the arguments.
  const auto whole = [](const std::smatch& m) { return to_decimal(parse_number(m.str())); };
  if (!has_call) text = respelt(text, R"(\b[1-9]\d{0,2}(,\d{3})+\b)", whole);
  text = respelt(text, R"(\b[1-9]\d{0,2}(( \d{3})+|(\.\d{3}){2,})\b(?!/|\{\d+\}))", whole);
  text = respelt(text, R"(\b([ab])\{(\d+)\})", "$1$2");
  text = respelt(text, R"((\d+\{\d+\})+\d*)", [](const std::smatch& m) {
    const std::string parts = respelt(respelt(m.str(), R"(\{(\d+)\})", "@$1,"), ",$", "");
    return parts.find(',') == std::string::npos ? parts : "join(" + parts + ")";
  });
  text = respelt(text, R"(\b(\d+)\.(\d+))", [](const std::smatch& m) {
    return fmt::format(" point({}{}, {})", m.str(1), m.str(2), m.length(2));
  });
  // Fractions that stand after a number or a fraction are added to it, as Fibonacci's are.
  text = respelt(text, R"((\b\d+(/\d+)?|\{\d/\d\})( *\{\d/\d\}| +\d+/\d+)+)",
                 [](const std::smatch& m) {
                   return "(" + respelt(trim(respelt(m.str(), "[{}]", " ")), " +", " + ") + ")";
                 });
  if (std::regex_search(text, compiled(R"(/\d\} *\d)")))
    refuse("a fraction before a number is ambiguous: write + or * between them");
  text = respelt(text, R"(\{(\d/\d)\})", "($1)");
  text = respelt(text, R"(\bsqrt +(point\(.*?\)|\w+))", "sqrt($1)");
  // A product may be written without its sign: 2(a + 1), (a + 1)10 or 2√3.
  text = respelt(text, R"((\b\d+|\))\s*(?=\(|sqrt\b|floor\b))", "$1*");
  text = respelt(text, R"(\)\s*(\d|point\b))", ")*$1");
  text = respelt(text, R"(let\s+\w+\s*=|[<>!=]?=)",
                 [](const std::smatch& m) { return m.str() == "=" ? "==" : m.str(); });
  return parse_syntax(text);
}

}  // namespace fibsqrt::detail
