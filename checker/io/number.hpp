#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "fibsqrt/integer.hpp"

namespace fibsqrt::detail {

inline constexpr std::size_t max_number_digits = 1'000'000;

/// A natural number as people type it: 0743, 72,340,000, 743.0, 1e12, 0xFF, 2^64-1 and so on.
/// Refuses what is ambiguous, negative, fractional or too long, and says which.
BigInt parse_number(std::string_view text);

/// The same, for a setting that must lie in `least`..`most`.
std::uint64_t parse_count(std::string_view text, std::uint64_t least, std::uint64_t most);

/// About how many digits parse_number would compute. It refuses a wrong form, and computes nothing.
double digits_to_compute(std::string_view text);

/// The ASCII digit for one of another script, or else `c` itself.
char32_t plain_digit(char32_t c);

/// Whether `text` is meant as a number, natural or not. Words, dates and times are not.
bool resembles_number(std::string_view text);

}  // namespace fibsqrt::detail
