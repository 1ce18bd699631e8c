#pragma once

#include <string>

#include "harness/rule/subject.hpp"

// What the user of `check` may have meant. Each is a row of an explanation, or "".

namespace fibsqrt::cli {

/// For a rule that is refuted in base 10, but may have been written for a power of 2.
std::string base_hint(const detail::Subject& subject);

/// For a line of arithmetic that was given as a rule.
std::string line_hint(const std::string& rule);

}  // namespace fibsqrt::cli
