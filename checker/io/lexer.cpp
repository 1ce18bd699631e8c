#include "checker/io/lexer.hpp"

#include <algorithm>
#include <map>

#include "checker/io/error.hpp"
#include "checker/io/number.hpp"
#include "checker/io/text.hpp"

namespace fibsqrt::detail {
namespace {

bool is_digit(char32_t c) { return plain_digit(c) >= U'0' && plain_digit(c) <= U'9'; }

bool is_word(char32_t c) {
  return is_digit(c) || c == U'_' || (c >= U'a' && c <= U'z') || (c >= U'A' && c <= U'Z');
}

/// The length and ASCII spelling of the symbol that starts `text`; 0 if none does.
std::pair<std::size_t, std::string> symbol_at(std::u32string_view text) {
  static const std::map<char32_t, std::string> pasted{
      {U'−', "-"}, {U'–', "-"}, {U'×', "*"},  {U'·', "*"},  {U'⋅', "*"},
      {U'∗', "*"}, {U'÷', "/"}, {U'≤', "<="}, {U'≥', ">="}, {U'≠', "!="}};
  if (const auto found = pasted.find(text[0]); found != pasted.end()) return {1, found->second};
  if (text.starts_with(U"**")) return {2, "^"};
  for (const std::u32string_view pair : {U"<=", U">=", U"==", U"!=", U"&&", U"||", U"<<", U">>"}) {
    if (text.starts_with(pair)) return {2, to_utf8(pair)};
  }
  const bool single =
      std::u32string_view(U"+-*/%^()<>!?:,;=&|[]").find(text[0]) != std::string::npos;
  return {single ? 1 : 0, to_utf8(text.substr(0, 1))};
}

/// Where the number that begins `text` ends. Only parse_number says what it means.
std::size_t number_length(std::u32string_view text) {
  std::size_t word = 0;
  while (word < text.size() && (is_word(text[word]) || text[word] == U'\'')) ++word;
  std::size_t digits = 0;
  while (digits < word && (is_digit(text[digits]) || text[digits] == U'_' || text[digits] == U'\''))
    ++digits;
  const std::string rest = lower_case(to_utf8(text.substr(digits, word - digits)));
  const bool has_prefix = text.substr(0, digits) == U"0" && rest.find_first_of("xob") == 0;
  const bool has_exponent = rest.size() > 1 && rest[0] == 'e' && is_digit(text[digits + 1]);
  // Any other letter ends it, so that "20a" gets a hint about the missing *.
  return has_prefix || has_exponent || rest.find_first_not_of("ul") == std::string::npos ? word
                                                                                         : digits;
}

}  // namespace

Token word_at(std::string_view formula, std::u32string_view text, std::size_t start) {
  std::size_t end = start;
  if (!is_digit(text[start])) {
    while (end < text.size() && is_word(text[end])) ++end;
    return {Token::Kind::name, to_utf8(text.substr(start, end - start)), start, end};
  }
  end += number_length(text.substr(start));
  const std::string word = to_utf8(text.substr(start, end - start));
  try {
    if (digits_to_compute(word) > 2 * max_formula_characters)
      refuse("{} is too large", quote(word));
    const bool is_plain = word.find_first_not_of("0123456789") == std::string::npos;
    return {Token::Kind::number, is_plain ? word : to_decimal(parse_number(word)), start, end};
  } catch (const std::invalid_argument& error) {
    refuse_at(formula, start, error.what());
  }
}

std::vector<Token> tokenize(std::string_view formula, bool relaxed_limits) {
  const std::size_t most = (relaxed_limits ? 2 : 1) * max_formula_characters;
  const auto too_long = [] {
    refuse("the formula is too long: the limit is {} characters", max_formula_characters);
  };
  if (formula.size() > 4 * most) too_long();
  const std::u32string text = code_points(formula);
  if (text.size() > most) too_long();

  std::vector<Token> tokens;
  for (std::size_t at = 0; at < text.size();) {
    const std::size_t start = at;
    if (is_space(text[at])) {
      ++at;
    } else if (is_word(text[at])) {
      at = tokens.emplace_back(word_at(formula, text, start)).end;
    } else if (superscript_digits.find(text[at]) != std::string::npos) {
      std::string digits;
      while (at < text.size() && superscript_digits.find(text[at]) != std::string::npos) {
        digits += std::to_string(superscript_digits.find(text[at++]));
      }
      tokens.push_back({Token::Kind::symbol, "^", start, at});
      tokens.push_back({Token::Kind::number, digits, start, at});
    } else {
      const auto [length, symbol] = symbol_at(std::u32string_view(text).substr(at));
      if (length == 0) {
        refuse_at(formula, at,
                  "unexpected " + quote(symbol) + (symbol == "." ? "; numbers are whole" : ""));
      }
      at += length;
      tokens.push_back({Token::Kind::symbol, symbol, start, at});
    }
  }
  tokens.push_back({Token::Kind::end, "", text.size(), text.size()});
  return tokens;
}

void refuse_at(std::string_view formula, std::size_t offset, std::string_view message) {
  std::u32string text = code_points(formula);
  const std::size_t line_start = offset == 0 ? 0 : text.rfind(U'\n', offset - 1) + 1;
  const auto line = std::count(text.begin(), text.begin() + static_cast<long>(line_start), U'\n');
  const std::size_t first = std::max(line_start, offset - std::min<std::size_t>(offset, 60));
  text = text.substr(first, std::min(text.find(U'\n', offset), offset + 30) - first);
  std::replace_if(text.begin(), text.end(), is_control, U' ');
  refuse("{}column {}: {}\n  {}\n  {}^", line > 0 ? fmt::format("line {}, ", line + 1) : "",
         offset - line_start + 1, message, to_utf8(text),
         std::string(width_of(to_utf8(text.substr(0, offset - first))), ' '));
}

}  // namespace fibsqrt::detail
