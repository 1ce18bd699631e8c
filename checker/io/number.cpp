#include "checker/io/number.hpp"

#include <algorithm>
#include <cctype>
#include <cmath>
#include <vector>

#include "checker/io/error.hpp"
#include "checker/io/text.hpp"

namespace fibsqrt::detail {
namespace {

constexpr std::string_view decimal_digits = "0123456789";
constexpr std::string_view hex_digits = "0123456789abcdef";
constexpr std::size_t max_summands = 8;
constexpr auto none = std::string_view::npos;

bool all_digits(std::string_view text) {
  return !text.empty() && text.find_first_not_of(decimal_digits) == none;
}

[[noreturn]] void too_long() { refuse("has more than 1,000,000 digits"); }
[[noreturn]] void no_number() { refuse("is not a natural number"); }
[[noreturn]] void negative_number() { refuse("is negative, where a natural number is needed"); }

/// Digits with no leading zero, in base 10 or in base 2^bits.
struct Literal {
  std::string digits = "1";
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

/// ±factor × base^exponent, so that its size is known before it is computed.
struct Summand {
  Literal factor;
  Literal base;
  unsigned exponent = 0;
  bool is_power = false;
  bool negative = false;

  double size() const { return factor.size() + exponent * base.size(); }
};

using Summands = std::vector<Summand>;

double size_of(const Summands& written) {
  double size = 0;
  for (const Summand& summand : written) size += summand.size();
  return size;
}

BigInt value_of(const Summands& written) {
  BigInt number = 0;
  for (const Summand& summand : written) {
    BigInt part = summand.factor.value();
    if (summand.is_power) part *= pow(summand.base.value(), summand.exponent);
    number += summand.negative ? BigInt(-part) : part;
  }
  if (number < 0) negative_number();
  if (size_of(written) > max_number_digits - 1 && number >= power_of_ten(max_number_digits))
    too_long();
  return number;
}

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
  typed = without_blanks(typed);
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

Summand power_summand(Literal factor, Literal base, unsigned exponent) {
  return {std::move(factor), std::move(base), exponent, true};
}

/// 743, 0xFF, 1e12, 3*10^8 or 1<<32.
Summand read_summand(std::string_view text) {
  if (const std::size_t shift = text.find("<<"); shift != none) {
    const unsigned exponent = read_exponent(without_blanks(text.substr(shift + 2)));
    return power_summand(read_literal(text.substr(0, shift)), {"2"}, exponent);
  }
  if (const std::size_t caret = text.find('^'); caret != none) {
    const unsigned exponent = read_exponent(without_blanks(text.substr(caret + 1)));
    const std::size_t times = text.substr(0, caret).find('*');
    const std::size_t start = times == none ? 0 : times + 1;
    return power_summand(times == none ? Literal() : read_literal(text.substr(0, times)),
                         read_literal(text.substr(start, caret - start)), exponent);
  }
  const std::size_t e = prefix_bits(text) == 0 ? text.find_first_of("eE") : none;
  if (e == none) {
    Summand plain;
    plain.factor = read_literal(without_zero_decimals(text));
    return plain;
  }
  const std::string_view mantissa = text.substr(0, e);
  if (mantissa.empty() || mantissa.find_first_not_of("0123456789.,") != none) no_number();
  const unsigned exponent = read_exponent(text.substr(e + 1));
  if (!all_digits(mantissa) || text.substr(e).starts_with("E+")) {
    refuse("looks rounded by a spreadsheet, which loses digits; write every digit");
  }
  return power_summand({without_leading_zeros(mantissa)}, {"10"}, exponent);
}

/// Where the first summand ends: at a sign that is not that of an exponent.
std::size_t summand_end(std::string_view text) {
  const std::string_view before_sign = prefix_bits(text) == 0 ? "^<eE" : "^<";
  const std::size_t sign = text.find_first_of("+-");
  const std::string_view head = without_blanks(text.substr(0, sign));
  const bool of_exponent = sign != none && !head.empty() && before_sign.find(head.back()) != none;
  return of_exponent ? text.find_first_of("+-", sign + 1) : sign;
}

Summands read_sum(std::string_view text) {
  if (text.empty()) refuse("is empty, where a natural number is needed");
  if (text.size() > 1 && text[0] == '-' && all_digits(text.substr(1, 1))) negative_number();
  if (text[0] == '+') text.remove_prefix(1);
  Summands written;
  for (bool negative = false;;) {
    const std::size_t end = summand_end(text);
    std::string_view part = without_blanks(text.substr(0, end));
    if (part.starts_with('(') && part.ends_with(')')) {
      part = without_blanks(part.substr(1, part.size() - 2));
    } else if (part.find("<<") != none && (end != none || !written.empty())) {
      refuse("is ambiguous: C and Python add before they shift; write (1<<32)-1 or the like");
    }
    written.push_back(read_summand(part));
    written.back().negative = negative;
    if (written.back().size() > max_number_digits + 0.5) too_long();
    if (end == none) break;
    if (written.size() == max_summands) refuse("has more than {} terms", max_summands);
    negative = text[end] == '-';
    text = without_blanks(text.substr(end + 1));
  }
  // Without a power, 2026-12-20 is a date and no difference.
  const auto is_power = [](const Summand& summand) { return summand.is_power; };
  if (written.size() > 1 && std::none_of(written.begin(), written.end(), is_power)) no_number();
  return written;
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
  return naming(text, [&] { return value_of(read_sum(respelt(text))); });
}

std::uint64_t parse_count(std::string_view text, std::uint64_t least, std::uint64_t most) {
  const BigInt value = parse_number(text);
  if (value < least || value > most) refuse("{} is not from {} to {}", quote(text), least, most);
  return static_cast<std::uint64_t>(value);
}

double digits_to_compute(std::string_view text) {
  return naming(text, [&] { return size_of(read_sum(respelt(text))); });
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
