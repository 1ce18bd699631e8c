#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "fibsqrt/integer.hpp"

namespace fibsqrt::detail {

/// The value of a non-empty run of the digits 0–9. BigInt's own constructor is unsafe for this: it
/// reads "0743" as octal and "" as 0.
BigInt from_decimal(std::string_view digits);

std::string to_decimal(const BigInt& value);

BigInt power_of_ten(std::size_t exponent);

}  // namespace fibsqrt::detail
