#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace fibsqrt::detail {

inline constexpr std::size_t max_formula_characters = 4000;

struct Token {
  enum class Kind { number, name, symbol, end };
  Kind kind;
  std::string text;  ///< in ASCII: ≤ is <=, ** is ^, 0xF is 15, and ² is the two tokens ^ and 2
  std::size_t offset;  ///< in characters from the start
  std::size_t end;     ///< the offset after its last character
};

/// The last token is of kind `end`. See Grammar for `relaxed_limits`.
std::vector<Token> tokenize(std::string_view formula, bool relaxed_limits = false);

/// The name or the number that begins at `start` in `text`, the characters of `formula`.
Token word_at(std::string_view formula, std::u32string_view text, std::size_t start);

/// Refuses with the column of `offset`, the text around it and a caret.
[[noreturn]] void refuse_at(std::string_view formula, std::size_t offset, std::string_view message);

}  // namespace fibsqrt::detail
