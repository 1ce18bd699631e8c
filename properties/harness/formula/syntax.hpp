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
  enum class Kind { number, name, call, unary, binary, conditional, let };
  Kind kind;
  std::string text;  ///< the digits, the name or the operator
  std::size_t offset;
  std::vector<Syntax> parts;
  int height = 0;
};

/// Refuses a malformed formula with its column.
Syntax parse_syntax(std::string_view formula);

}  // namespace fibsqrt::detail
