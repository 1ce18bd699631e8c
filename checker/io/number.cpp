#include "checker/io/number.hpp"

#include <algorithm>
#include <cctype>
#include <cmath>
#include <vector>

#include "checker/io/error.hpp"
#include "checker/io/syntax.hpp"
#include "checker/io/text.hpp"

namespace fibsqrt::detail {
namespace {

constexpr std::string_view decimal_digits = "0123456789";
constexpr std::string_view hex_digits = "0123456789abcdef";
constexpr int max_summands = 8;
constexpr auto none = std::string_view::npos;

bool all_digits(std::string_view text) {
  return !text.empty() && std::ranges::all_of(text, [](char c) { return c >= '0' && c <= '9'; });
}

/// Most numbers are only digits, and need no parser.
bool is_plain(std::string_view text) {
  return text.size() <= max_number_digits && all_digits(text);
}

[[noreturn]] void too_long() { refuse("has more than 1,000,000 digits"); }
[[noreturn]] void no_number() { refuse("is not a natural number"); }
[[noreturn]] void negative_number() { refuse("is negative, where a natural number is needed"); }

/// Digits with no leading zero, in base 10 or in base 2^bits.
struct Literal {
  std::string digits;
  unsigned bits = 0;

  /// log10 of the value, to within rounding.
  double size() const {
    const double radix = bits == 0 ? 10 : 1U << bits;
    const std::string_view head = std::string_view(digits).substr(0, 15);
    double value = 0;
    for (const char digit : head)
      value = radix * value + static_cast<double>(hex_digits.find(digit));
    return std::log10(std::max(1.0, value)) +
           std::log10(radix) * static_cast<double>(digits.size() - head.size());
  }

  BigInt value() const {
    if (bits == 0) return from_decimal(digits);
    std::vector<unsigned char> places;
    for (const char digit : digits)
      places.push_back(static_cast<unsigned char>(hex_digits.find(digit)));
    BigInt number;
    import_bits(number, places.begin(), places.end(), bits);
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

/// The bits in a digit after 0x, 0o or 0b, and otherwise 0.
unsigned prefix_bits(std::string_view text) {
  const std::string prefix = lower_case(text.substr(0, 2));
  if (prefix == "0x") return 4;
  if (prefix == "0o") return 3;
  return prefix == "0b" ? 1 : 0;
}

/// Drops a suffix of C. A lone l stays, since it may be a mistyped 1.
std::string_view without_suffix(std::string_view text) {
  const std::size_t end = text.find_last_not_of("uUlL") + 1;
  const std::string suffix = lower_case(text.substr(end));
  const bool known = suffix == "u" || suffix == "ul" || suffix == "ull" || suffix == "ll";
  return known ? text.substr(0, end) : text;
}

Literal read_literal(std::string_view typed) {
  typed = without_zero_decimals(typed);
  const std::string_view text = without_suffix(typed);
  const unsigned bits = prefix_bits(text);
  if (bits == 0 && text != typed && text.size() > 1 && text[0] == '0') {
    refuse("is ambiguous: C reads it in base 8; drop the 0, or write 0o");
  }
  if (bits == 0) return {ungroup(text)};
  std::string digits = lower_case(text.substr(2));
  std::erase_if(digits, [](char c) { return c == '_' || c == '\''; });
  if (digits.empty() || digits.find_first_not_of(hex_digits.substr(0, 1U << bits)) != none) {
    refuse("is no number in base {}", 1U << bits);
  }
  return {without_leading_zeros(digits), bits};
}

/// Adds a literal to `tokens`. 1e12 becomes 1*10^12.
void add_word(std::string_view word, std::vector<Token>& tokens) {
  const std::size_t e = prefix_bits(word) == 0 ? word.find_first_of("eE") : none;
  const std::string_view mantissa = word.substr(0, e);
  if (!word.empty()) tokens.push_back({Token::Kind::number, std::string(mantissa), 0, 0});
  if (e == none) return;
  if (mantissa.empty() || mantissa.find_first_not_of("0123456789.,") != none) no_number();
  const std::string exponent(word.substr(e + 1));
  if (!all_digits(mantissa) || word.substr(e).starts_with("E+")) {
    if (exponent.starts_with('-')) refuse("has a negative exponent");
    refuse("looks rounded by a spreadsheet, which loses digits; write every digit");
  }
  tokens.insert(tokens.end(), {{Token::Kind::symbol, "*", 0, 0},
                               {Token::Kind::number, "10", 0, 0},
                               {Token::Kind::symbol, "^", 0, 0},
                               {Token::Kind::number, exponent, 0, 0}});
}

/// A literal may have spaces, commas and points in it, so it runs up to the next operator.
std::vector<Token> number_tokens(std::string_view text) {
  constexpr std::string_view signs = "+-*^<()";
  std::vector<Token> tokens;
  while (!(text = without_blanks(text)).empty()) {
    std::size_t end = text.find_first_of(signs);
    if (end == 0) {
      end = text.starts_with("<<") ? 2 : 1;
      tokens.push_back({Token::Kind::symbol, std::string(text.substr(0, end)), 0, 0});
    } else {
      if (end != none && prefix_bits(text) == 0 && (text[end - 1] | ' ') == 'e')
        end = text.find_first_of(signs, end + 1);
      add_word(without_blanks(text.substr(0, end)), tokens);
    }
    text.remove_prefix(std::min(end, text.size()));
    if (std::ssize(tokens) > std::ptrdiff_t{10} * max_summands)
      refuse("has more than {} terms", max_summands);
  }
  tokens.push_back({Token::Kind::end, "", 0, 0});
  return tokens;
}

bool is_sum(const Syntax& it) {
  return it.kind == Syntax::Kind::binary && (it.text == "+" || it.text == "-");
}

Syntax number_syntax(std::string_view text) {
  if (text.empty()) refuse("is empty, where a natural number is needed");
  if (text.size() > 1 && text[0] == '-' && all_digits(text.substr(1, 1))) negative_number();
  if (text[0] == '+') text.remove_prefix(1);
  std::vector<Token> tokens = number_tokens(text);
  const auto count = [&](const char* sign) {
    return std::ranges::count(tokens, sign, &Token::text);
  };
  if (count("+") + count("-") >= max_summands) refuse("has more than {} terms", max_summands);
  // Without a power, 2026-12-20 is a date and no difference.
  if (count("+") + count("-") > 0 && count("^") + count("<<") == 0) no_number();
  try {
    return parse_tokens("", std::move(tokens));
  } catch (const std::invalid_argument&) {
    no_number();
  }
}

unsigned exponent_in(const Syntax& power) {
  const Syntax& it = power.parts[1];
  if (it.text.starts_with('-')) refuse("has a negative exponent");
  const std::string& signed_digits = it.kind == Syntax::Kind::unary ? it.parts[0].text : it.text;
  const std::string digits = signed_digits.substr(signed_digits.starts_with('+') ? 1 : 0);
  if (!all_digits(digits)) no_number();
  if (without_leading_zeros(digits).size() > 7) too_long();
  return static_cast<unsigned>(std::stoul(digits));
}

/// How many digits the terms of a sum have. Each must be as 743, 3*10^8, 2^64 or 1<<32 is.
double size_of(const Syntax& it) {
  if (is_sum(it)) return size_of(it.parts[0]) + size_of(it.parts[1]);
  if (it.text == "<<" && std::ranges::any_of(it.parts, is_sum))
    refuse("is ambiguous: C and Python add before they shift; write (1<<32)-1 or the like");
  const Syntax& first = it.kind == Syntax::Kind::binary ? it.parts[0] : it;
  if (first.kind != Syntax::Kind::number) no_number();
  double size = read_literal(first.text).size();
  if (it.text == "^") {
    size *= exponent_in(it);
  } else if (it.text == "<<") {
    size += std::log10(2) * exponent_in(it);
  } else if (it.kind == Syntax::Kind::binary) {
    if (it.text != "*" || it.parts[1].text != "^") no_number();
    size += size_of(it.parts[1]);
  }
  if (size > max_number_digits + 0.5) too_long();
  return size;
}

/// size_of() must have accepted it.
BigInt value_of(const Syntax& it) {
  if (it.parts.empty()) return read_literal(it.text).value();
  const BigInt x = value_of(it.parts[0]);
  if (it.text == "^") return power_of(x, exponent_in(it));
  if (it.text == "<<") return x << exponent_in(it);
  const BigInt y = value_of(it.parts[1]);
  return it.text == "*" ? x * y : x + (it.text == "+" ? y : -y);
}

char32_t ascii_for(char32_t c) {
  const std::size_t sign = std::u32string_view(U"−’×·").find(c);
  if (sign != none) return U"-'**"[sign];
  return c != U'\t' && is_space(c) ? U' ' : plain_digit(c);
}

/// `text` in ASCII where it has a spelling there, with no quotes around it and ^ for each power.
std::string respelt(std::string_view text) {
  std::u32string plain;
  bool raised = false;
  for (const char32_t c : code_points(text)) {
    const std::size_t exponent = superscript_digits.find(c);
    if (exponent != none && !raised) plain += U'^';
    raised = exponent != none;
    if (raised) {
      plain += static_cast<char32_t>(U'0' + exponent);
    } else if (c == U'*' && plain.ends_with(U'*')) {
      plain.back() = U'^';
    } else {
      plain += ascii_for(c);
    }
  }
  const std::string ascii = to_utf8(plain);
  const std::string_view bare = without_blanks(ascii);
  const bool quoted = bare.size() > 1 && bare.front() == '"' && bare.back() == '"';
  return std::string(quoted ? without_blanks(bare.substr(1, bare.size() - 2)) : bare);
}

/// Runs `read`, and names `text` in any refusal.
template <class Reader>
auto naming(std::string_view text, const Reader& read) {
  try {
    if (text.size() > 4 * max_number_digits) too_long();
    return read();
  } catch (const std::invalid_argument& error) {
    refuse("{} {}", quote(text), error.what());
  }
}

}  // namespace

char32_t plain_digit(char32_t c) {
  // The zeros of full-width, Arabic, Persian and Devanagari digits.
  for (const char32_t zero : {U'\uFF10', U'\u0660', U'\u06F0', U'\u0966'}) {
    if (c >= zero && c <= zero + 9) return U'0' + (c - zero);
  }
  return c;
}

BigInt parse_number(std::string_view text) {
  if (is_plain(text)) return from_decimal(text);
  return naming(text, [&] {
    const Syntax syntax = number_syntax(respelt(text));
    const bool may_be_too_long = size_of(syntax) > max_number_digits - 1;
    BigInt number = value_of(syntax);
    if (number < 0) negative_number();
    if (may_be_too_long && number >= power_of_ten(max_number_digits)) too_long();
    return number;
  });
}

std::uint64_t parse_count(std::string_view text, std::uint64_t least, std::uint64_t most) {
  const BigInt value = parse_number(text);
  if (value < least || value > most) refuse("{} is not from {} to {}", quote(text), least, most);
  return static_cast<std::uint64_t>(value);
}

double digits_to_compute(std::string_view text) {
  if (is_plain(text)) return static_cast<double>(without_leading_zeros(text).size());
  return naming(text, [&] { return size_of(number_syntax(respelt(text))); });
}

bool resembles_number(std::string_view text) {
  if (all_digits(text)) return true;
  if (text.empty() || std::isalpha(static_cast<unsigned char>(text[0])) != 0) return false;
  const std::string plain = lower_case(respelt(text));
  const std::size_t first = plain.find_first_not_of("+-(");
  if (first == none || !all_digits(plain.substr(first, 1))) return false;
  const std::string_view rest = std::string_view(plain).substr(first);
  if (prefix_bits(rest) != 0 || rest.find_first_of("^<e") != none) {
    const std::string letters =
        rest.find("0x") != none ? "abcdfx" : (prefix_bits(rest) != 0 ? "bo" : "");
    return rest.find_first_not_of("0123456789eul.,_' ^<*()+-" + letters) == none;
  }
  const std::size_t point = rest.find('.');
  const bool dotted_date = point != none && rest.find('.', point + 1) <= point + 3;
  return !dotted_date && without_suffix(rest).find_first_not_of("0123456789.,_' ") == none;
}

}  // namespace fibsqrt::detail
