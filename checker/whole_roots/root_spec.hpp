#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>

#include "checker/property/property.hpp"
#include "fibsqrt/detail/root_function.hpp"
#include "fibsqrt/root_contract.hpp"

// The contract of a whole square root, as it is read and judged.

namespace fibsqrt::detail {

/// A domain that has no end is tested up to so many digits.
inline constexpr std::size_t usual_root_digits = 1000;
inline constexpr std::size_t max_root_digits = 10'000;
inline constexpr std::size_t max_scale_digits = 200;

/// The least number whose root rounds to `root` or more. These are the defining inequalities.
template <class Int>
Int first_rounding_to(const Int& root, Rounding rounding) {
  if (root <= 0) return 0;
  if (rounding == Rounding::down) return root * root;
  return (rounding == Rounding::up ? root - 1 : root) * (root - 1) + 1;
}

struct RootSpec {
  BigInt over = 0;
  BigInt under = 0;
  BigInt from = 0;
  BigInt last;
  bool is_bounded = false;  ///< the contract or the type ends at `last`, and not only the tests
  bool names_end = false;   ///< the contract does
  BigInt scale = 1;
  Rounding rounding = Rounding::down;
  /// The right result is rounded to so many leading digits in this radix. 0 is for all of them.
  int significant = 0;
  int radix = 10;

  Domain domain() const;
  BigInt size() const { return last - from + 1; }
  bool is_strict() const { return over == 0 && under == 0; }

  /// The right result for x.
  BigInt expected(const BigInt& x) const { return right_result<BigInt>(x * scale); }

  /// The value of 1 in the last significant digit of `root`.
  template <class Int>
  Int unit_of(const Int& root) const {
    Int unit = 1;
    if (significant == 0) return unit;
    Int next = 1;  // the least number of one digit more
    for (int i = 0; i < significant && next <= root; ++i) next *= radix;
    for (; next <= root; next *= radix) unit *= radix;
    return unit;
  }

  /// The right result for the x whose x·scale is `scaled`. A tie is rounded up.
  template <class Int>
  Int right_result(const Int& scaled) const {
    Int floor;
    if constexpr (std::is_same_v<Int, BigInt>) {
      floor = floor_sqrt(scaled);
    } else if constexpr (std::is_same_v<Int, std::int64_t>) {
      // This is within 1 of the root in any mode of rounding, and no branch depends on where.
      floor = static_cast<Int>(std::sqrt(static_cast<double>(scaled)));
      floor += Int{(floor + 1) * (floor + 1) <= scaled} - Int{floor * floor > scaled};
    } else {
      floor = floor_sqrt_u128(static_cast<UInt128>(scaled));
    }
    Int whole = floor + int{first_rounding_to<Int>(floor + 1, rounding) <= scaled};
    const Int unit = unit_of(floor);
    if (unit == 1) return whole;
    if (rounding == Rounding::up) return (whole + unit - 1) / unit * unit;
    return (rounding == Rounding::down ? floor : Int(floor + unit / 2)) / unit * unit;
  }

  /// How far `root` is above the `right` result. A part of a unit counts as a whole one.
  template <class Int>
  Int error_from(const Int& right, Int root) const {
    // No wrong result can then overflow the subtraction.
    if constexpr (std::is_same_v<Int, Int128>)
      root = std::clamp(root, -(Int{1} << 126), Int{1} << 126);
    if (significant == 0) return root - right;
    const Int unit = unit_of(right);
    return (root - right + (root > right ? Int(unit - 1) : Int(1 - unit))) / unit;
  }

  /// The same at the x whose x·scale is `scaled`. A long root that is exact needs no other root.
  template <class Int>
  Int error_of(const Int& scaled, const Int& root) const {
    if (sizeof(Int) > 8 && significant == 0 && first_rounding_to<Int>(root, rounding) <= scaled &&
        scaled < first_rounding_to<Int>(root + 1, rounding))
      return 0;
    return error_from(right_result(scaled), root);
  }

  /// What the code gave at x, and whether that breaks the contract. `fault` says why there is no
  /// root.
  Trial judged(const BigInt& x, const RootParts<BigInt>& parts, const std::string& fault) const;

  /// "floor(sqrt)", "sqrt(x·2^16) rounded to nearest" and the like.
  std::string result_text() const;
  /// " for 4 ≤ N < 2^31", or "" for a whole type.
  std::string domain_text() const;
  /// "every N below 2^24", or "every N from 4 to below 2^24".
  std::string every_n_below(const BigInt& end) const;
  /// What is wrong with a root that it does not allow.
  std::string fault_in(const BigInt& x, const Output& output) const;
};

/// Refuses a contract that is malformed, has an empty domain, or passes `most`, the end of `type`.
/// With `as_flags` it names a field as the command line does.
RootSpec root_spec_of(const RootContract& contract, const std::optional<BigInt>& most,
                      const std::string& type, bool as_flags = false);

}  // namespace fibsqrt::detail
