#pragma once

#include "checker/contract/functions.hpp"
#include "checker/frontend/llvm/translation.hpp"

// A whole square root in a user's file: its types, and machine code that calls it.

namespace fibsqrt::detail {

/// One form of a function, which may have several.
struct RootForm {
  Designator designator;
  ir::Declared result;
  ir::Declared x;
  std::optional<ir::Declared> remainder = {};
};

/// Each form of `function` that takes an integer and returns one, and perhaps writes a remainder.
/// Refuses a function that has none.
std::vector<RootForm> root_forms(const Toolchain& toolchain, const std::string& function);

/// Takes x, and stores the root and then any remainder. Each is in two's complement.
using RootCall = void (*)(const UInt128* x, UInt128* results);
inline constexpr const char* root_call_symbol = "fibsqrt_call";
/// This one is a RangeCall. It is right only if the root and the remainder have up to 64 bits.
inline constexpr const char* root_range_symbol = "fibsqrt_range";

/// Code with those two symbols by each compiler that optimises, the system's first.
std::vector<Build> root_builds(const Toolchain& toolchain, const RootForm& form);

}  // namespace fibsqrt::detail
