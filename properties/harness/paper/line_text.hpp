#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "harness/formula/syntax.hpp"

// Between a line as it stands on paper and its syntax.

namespace fibsqrt::detail {

/// Reads a line in the ledger's notation or as it would be pasted. Refuses a malformed one.
Syntax parse_line(std::string_view line);

struct OtherReading {
  std::string_view assumption;
  std::string line;  ///< respelt so that parse_line reads it that way
};

/// How else its author may have meant a line.
std::vector<OtherReading> other_readings(const std::string& line);

/// The line as arithmetic is printed.
std::string line_text(const Syntax& line);

/// A few words on each piece of notation in line_text() of these lines.
std::vector<std::string> notation_of(const std::vector<Syntax>& lines);

/// A number with − for its leading hyphen.
std::string with_minus(const std::string& number);

}  // namespace fibsqrt::detail
