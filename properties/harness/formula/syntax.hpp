#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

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
};

/// Refuses a malformed formula with its column. A formula that we have put together from a user's
/// `is_composed`, and may pass each limit by what we added.
Syntax parse_syntax(std::string_view formula, bool is_composed = false);

/// A warning for each comparison of a comparison that has no brackets, such as `9 >= b1 >= b0`.
std::vector<std::string> chain_warnings(std::string_view formula);

}  // namespace fibsqrt::detail
