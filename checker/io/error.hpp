#pragma once

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>

#include "fibsqrt/detail/decimal.hpp"

template <>
struct fmt::formatter<fibsqrt::BigInt> : fmt::formatter<std::string> {
  template <class Context>
  auto format(const fibsqrt::BigInt& value, Context& context) const {
    return fmt::formatter<std::string>::format(fibsqrt::detail::to_decimal(value), context);
  }
};

namespace fibsqrt::detail {

/// Bad input is a std::invalid_argument everywhere, and exit 2 in the program.
template <class... Arguments>
[[noreturn]] void refuse(fmt::format_string<Arguments...> message, Arguments&&... arguments) {
  throw std::invalid_argument(fmt::format(message, std::forward<Arguments>(arguments)...));
}

/// Runs `read`, and puts `place` in front of any refusal.
template <class Reader>
auto at_place(std::string_view place, const Reader& read) {
  try {
    return read();
  } catch (const std::invalid_argument& error) {
    refuse("{}: {}", place, error.what());
  }
}

}  // namespace fibsqrt::detail
