#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

// One line of LLVM's text, cut into tokens.

namespace fibsqrt::detail::ir {

using Tokens = std::span<const std::string_view>;

struct Line {
  std::string_view result;  ///< the register that it sets, or ""
  std::vector<std::string_view> tokens;
  std::string_view location;  ///< in the debug information
  bool is_check = false;      ///< a sanitizer has added it

  bool has(std::string_view token) const;
  /// The token that follows `key`, or "".
  std::string_view after(std::string_view key) const;
  /// Adds the tokens of `text`, which continues the line.
  void append(std::string_view text);
};

Line line_of(std::string_view text);

bool has_token(Tokens tokens, std::string_view token);
bool is_number(std::string_view token);
/// Whether a token is a type such as "i64".
bool is_integer_type(std::string_view token);
std::size_t count_in(std::string_view token);

/// The bytes of a string in quotes, in which \41 is A.
std::string unquoted(std::string_view token);

}  // namespace fibsqrt::detail::ir
