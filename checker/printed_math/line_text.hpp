#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "checker/io/syntax.hpp"

namespace fibsqrt::detail {

/// Whether it is a0, b1 or the like.
bool names_a_digit(const std::string& name);

/// The line as arithmetic is printed.
std::string line_text(const Syntax& line);

/// A few words on each piece of notation in line_text() of these lines.
std::vector<std::string> notation_of(const std::vector<Syntax>& lines);

/// A number with − for its leading hyphen.
std::string with_minus(const std::string& number);

}  // namespace fibsqrt::detail
