#pragma once

#include <string>
#include <vector>

#include "checker/io/syntax.hpp"
#include "checker/printed_math/line_scope.hpp"

// Evaluates a line in exact fractions. docs/ledger.md has the language. A line that has no meaning
// is refused, never taken as false.

namespace fibsqrt::detail {

struct LineResult {
  std::string fault;  ///< why the line is false, or ""
  /// The offsets between which each part stands that is to blame.
  std::vector<std::pair<std::size_t, std::size_t>> blamed = {};
  bool skips_a_link = false;  ///< it has an ≈ that says nothing of how near its sides are
  // These two are for a line about every N.
  std::string proof = {};     ///< for which N it holds, and by whose word
  bool is_undecided = false;  ///< `fault` then only says why there is no proof
};

LineResult evaluate_line(const Syntax& line, const LineContext& context);

Quantity evaluate_side(const Syntax& side, const LineContext& context);

/// The sides of a chain of relations such as "x = y ≤ z", and the signs between them.
struct Chain {
  explicit Chain(const Syntax& relation);

  std::vector<const Syntax*> sides;
  std::vector<std::string> signs;

 private:
  void add(const Syntax& part);
};

}  // namespace fibsqrt::detail
