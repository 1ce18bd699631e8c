#pragma once

#include <algorithm>
#include <utility>

#include "checker/io/error.hpp"
#include "fibsqrt/detail/fraction.hpp"

namespace fibsqrt::detail {

/// A value in a line of arithmetic. It is one exact fraction, or lies between two if a root made
/// it.
class Quantity {
 public:
  static constexpr std::size_t max_bits = 20'000;

  Quantity(const Rational& value = 0) : Quantity(value, value) {}
  Quantity(Rational least, Rational most) : low_(std::move(least)), high_(std::move(most)) {
    for (const Rational& end : {low_, high_}) {
      const BigInt size = abs(BigInt(numerator(end))) + BigInt(denominator(end));
      if (msb(size) >= max_bits) refuse("too large: the limit for a value is {} bits", max_bits);
    }
  }

  const Rational& low() const { return low_; }
  const Rational& high() const { return high_; }
  bool is_exact() const { return low_ == high_; }

  const Rational& exact() const {
    if (!is_exact()) refuse("a root that is no fraction stands where an exact number must");
    return low_;
  }

  /// `operation` must rise or fall with each operand between its ends.
  template <class Operation>
  Quantity with(const Quantity& other, Operation operation) const {
    const auto at = [&](const Rational& x, const Rational& y) { return Rational(operation(x, y)); };
    if (is_exact() && other.is_exact()) return at(low_, other.low_);
    const auto [least, most] = std::minmax({at(low_, other.low_), at(low_, other.high_),
                                            at(high_, other.low_), at(high_, other.high_)});
    return {least, most};
  }

 private:
  Rational low_;
  Rational high_;
};

inline Quantity truth_of(bool holds) { return {holds ? 1 : 0}; }

}  // namespace fibsqrt::detail
