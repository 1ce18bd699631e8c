#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "fibsqrt/detail/term.hpp"
#include "harness/rule/machine_type.hpp"

// The two halves of a contract: what it assumes, and how far off a digit may then be.

namespace fibsqrt::detail {

/// The base of a rule that is judged in every base at once.
inline constexpr int any_base = 0;

/// A base from 2 to 2^64, in any form that parse_number takes, or "any" if that is allowed.
BigInt parse_base(std::string_view text, bool allow_any = false);

/// A constant, or the variable B for any_base.
Term base_term(const BigInt& base);

struct Assumptions {
  std::string when;  ///< a formula that limits the domain, or ""
  bool uncapped = false;
  std::optional<BigInt> below;
  std::optional<MachineType> type;
  BigInt base = 10;
  bool is_composed = false;  ///< `when` is the domain that a baseline has stored; see parse_syntax

  bool operator==(const Assumptions&) const = default;
};

/// How far the value that is judged may lie from the true digit.
struct Tolerance {
  BigInt over = 0;
  BigInt under = 0;

  bool allows(const BigInt& error) const { return error <= over && -error <= under; }
  bool operator==(const Tolerance&) const = default;
};

/// One side of a tolerance. Refuses a negative one, and one far above any digit.
BigInt require_tolerance(const BigInt& value, const Assumptions& assumptions);

}  // namespace fibsqrt::detail
