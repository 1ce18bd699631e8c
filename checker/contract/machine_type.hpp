#pragma once

#include <string>
#include <string_view>

#include "fibsqrt/integer.hpp"

namespace fibsqrt::detail {

struct MachineType {
  std::string name;  ///< "int32"
  BigInt least;
  BigInt most;

  bool operator==(const MachineType&) const = default;
  bool holds(const BigInt& value) const { return least <= value && value <= most; }
  /// "std::int32_t" or "unsigned __int128".
  std::string cpp_name() const;
  int bits() const { return static_cast<int>(msb(BigInt(most - least))) + 1; }
};

/// C++ computes with anything narrower as an int.
inline constexpr int int_bits = 32;

/// Completes "the constant 40, but …" for a shift of such a value.
std::string too_long_a_shift(const MachineType& type);

/// int8 to int128 and uint8 to uint128, in any case, and also spelt as std::int32_t is.
MachineType parse_machine_type(std::string_view text);

}  // namespace fibsqrt::detail
