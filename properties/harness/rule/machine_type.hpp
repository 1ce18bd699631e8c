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
};

/// int8 to int128 and uint8 to uint128, in any case, and also spelt as std::int32_t is.
MachineType parse_machine_type(std::string_view text);

}  // namespace fibsqrt::detail
