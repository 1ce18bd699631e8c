#pragma once

#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "checker/io/lexer.hpp"

// The one lexer of a line of arithmetic, be it typed, pasted as Unicode or taken from TeX. It gives
// the tokens of a formula, with their places in the user's own text.

namespace fibsqrt::detail {

/// The ways in which a line may be meant otherwise than we first read it.
enum class AlternativeReading {
  scripts,  ///< after _ and ^, TeX takes one digit, and typed text takes them all
  point_marks_thousands,
  comma_marks_decimals,
  product_is_all_of_divisor,
  root_covers_fraction,
  digits_multiply,
  fractions_multiply,
};

struct Reading {
  bool is_tex = false;
  std::optional<AlternativeReading> otherwise = {};
  bool has_case = false;  ///< then a typed a₁ is the digit α₁, and not the iterate of §5
  /// "largest" or "smallest", if the words around the line say that of the digit in its inequality.
  std::string extreme = {};
};

/// Whether a line has a sign that only TeX has.
bool looks_like_tex(std::string_view line);

/// A line whose brackets do not pair.
struct Unbalanced : std::invalid_argument {
  using std::invalid_argument::invalid_argument;
};

/// The tokens of each clause that states something, without labels and remarks. If none does, those
/// of the first. Refuses a sign that it does not know, with its column.
std::vector<std::vector<Token>> lex_line(std::string_view line, const Reading& reading);

}  // namespace fibsqrt::detail
