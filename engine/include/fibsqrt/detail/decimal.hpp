#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <string_view>

#include "fibsqrt/integer.hpp"

namespace fibsqrt::detail {

/// The value of a non-empty run of the digits 0–9. BigInt's own constructor is unsafe for this: it
/// reads "0743" as octal and "" as 0.
BigInt from_decimal(std::string_view digits);

std::string to_decimal(const BigInt& value);

BigInt power_of(const BigInt& base, unsigned exponent);
BigInt power_of_ten(std::size_t exponent);

/// Calls `visit` with each pair of digits of n ≥ 0 in base B, from the left. 0 has one pair.
void for_each_pair(const BigInt& n, const BigInt& B,
                   const std::function<void(const BigInt&, const BigInt&)>& visit);

}  // namespace fibsqrt::detail
