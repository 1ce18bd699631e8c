#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "fibsqrt/integer.hpp"

namespace fibsqrt::detail {

inline constexpr std::size_t max_list_bytes = std::size_t{16} << 20;
inline constexpr std::size_t max_list_numbers = 1'000'000;
inline constexpr std::size_t max_list_digits = 16'000'000;

struct NumberList {
  std::vector<BigInt> numbers;
  std::vector<std::string> notes;  ///< what was passed over, but for blank lines and comments
};

/// One number a line, or one column of a sheet: the only one with numbers, or the `column` that is
/// named by its header or its place. Any cell below the header that is no number refuses the whole
/// list, with `name` and the line.
NumberList parse_number_list(std::string_view bytes, std::string_view name,
                             std::string_view column = "");

}  // namespace fibsqrt::detail
