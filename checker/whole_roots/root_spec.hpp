#pragma once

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

  Domain domain() const;

  /// The right result for x.
  BigInt expected(const BigInt& x) const;

  /// Whether `parts` are so near the right result for the x whose x·scale is `scaled`.
  template <class Int>
  bool is_within(const Int& most_over, const Int& most_under, const Int& scaled,
                 const RootParts<Int>& parts) const {
    if (!parts.root || *parts.root < 0) return false;
    const Int& root = *parts.root;
    return first_rounding_to<Int>(root - most_over, rounding) <= scaled &&
           scaled < first_rounding_to<Int>(root + most_under + 1, rounding) &&
           (!parts.remainder || *parts.remainder == scaled - root * root);
  }

  /// Whether they keep the contract there.
  bool allows(const BigInt& scaled, const RootParts<BigInt>& parts) const {
    return is_within(over, under, scaled, parts);
  }

  /// What the code gave at x, and whether that breaks the contract. `fault` says why there is no
  /// root.
  Trial judged(const BigInt& x, const RootParts<BigInt>& parts, const std::string& fault) const;

  /// "floor(sqrt)", "sqrt(x·2^16) rounded to nearest" and the like.
  std::string result_text() const;
  /// " for 4 ≤ N < 2^31", or "" for a whole type.
  std::string domain_text() const;
  /// What is wrong with a root that it does not allow.
  std::string fault_in(const BigInt& x, const RootParts<BigInt>& parts) const;
};

/// Refuses a contract that is malformed, has an empty domain, or passes `most`, the end of `type`.
/// With `as_flags` it names a field as the command line does.
RootSpec root_spec_of(const RootContract& contract, const std::optional<BigInt>& most,
                      const std::string& type, bool as_flags = false);

/// That a function keeps the contract. It is called in this process.
Property property_of(const RootFunction& function, const RootSpec& spec);

}  // namespace fibsqrt::detail
