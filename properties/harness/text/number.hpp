#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "fibsqrt/integer.hpp"

namespace fibsqrt::detail {

inline constexpr std::size_t max_number_digits = 1'000'000;
inline constexpr std::size_t max_list_bytes = std::size_t{16} << 20;
inline constexpr std::size_t max_list_numbers = 1'000'000;
inline constexpr std::size_t max_list_digits = 16'000'000;

/// A natural number as people type it: 0743, +743, 72,340,000, 743.0, 10^12, 1e12 and so on.
/// Refuses what is ambiguous, negative, fractional or too long, and says which.
BigInt parse_number(std::string_view text);

/// The same, for a setting that must lie in `least`..`most`.
std::uint64_t parse_count(std::string_view text, std::uint64_t least, std::uint64_t most);

struct NumberList {
  std::vector<BigInt> numbers;
  std::string note;  ///< says which line was skipped as a header, if one was
};

/// One number a line, or a CSV of one column. Blank lines and `#` comments are passed over.
/// Any other line that is no number refuses the whole list, with `name` and the line.
NumberList parse_number_list(std::string_view text, std::string_view name);

}  // namespace fibsqrt::detail
