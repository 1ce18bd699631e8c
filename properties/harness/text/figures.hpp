#pragma once

#include <string>

#include "fibsqrt/integer.hpp"

// Numbers as they are written in a sentence.

namespace fibsqrt::detail {

/// "4,294,967,296".
std::string grouped(const BigInt& value);

/// "2^32", "10^7" or "1,234".
std::string bound_text(const BigInt& value);

}  // namespace fibsqrt::detail
