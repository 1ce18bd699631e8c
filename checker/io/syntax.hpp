#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "checker/io/lexer.hpp"

namespace fibsqrt::detail {

inline constexpr int max_nesting = 100;
inline constexpr int max_syntax_height = 500;

/// A parsed formula. The grammar knows no names: formula.cpp gives them their meaning in rules,
/// and the ledger has its own.
struct Syntax {
  enum class Kind { number, name, call, unary, binary, conditional, let, table };
  Kind kind;
  std::string text;           ///< the digits, the name or the operator
  std::size_t offset;         ///< of that text, in characters
  std::vector<Syntax> parts;  ///< for a table, the index and then the entries
  std::size_t begin = 0;      ///< the offsets between which the whole of it stands
  std::size_t end = 0;
  int height = 0;
  bool extends_chain = false;  ///< it compares the right side of its first part with its second
};

bool is_comparison(const Syntax& syntax);

struct Grammar {
  /// We have put the formula together from a user's, so it may pass each limit by what we added.
  bool relaxed_limits = false;
};

/// All comparisons bind alike, and x < y <= z is x < y && y <= z. Refuses a malformed formula with
/// its column.
Syntax parse_syntax(std::string_view formula, const Grammar& grammar = {});

/// The same for tokens that another lexer has taken from `text`. Their comparisons bind as in C,
/// and any chain is left to the caller.
Syntax parse_tokens(std::string_view text, std::vector<Token> tokens);

/// A formula of a file from before release 1.3, in which comparisons bound as they do in C, with
/// the brackets that keep its meaning.
std::string with_brackets_of_c(std::string_view formula);

/// A formula with each quotient between ⌊ and ⌋, and its comparisons as on paper. It is "" if there
/// is no quotient.
std::string with_floors(std::string_view formula);

}  // namespace fibsqrt::detail
