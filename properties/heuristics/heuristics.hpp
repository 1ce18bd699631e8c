#pragma once

#include <algorithm>
#include <array>

#include "fibsqrt/step.hpp"

// Rules in plain C++. heuristics_test.cpp gives their contracts.

namespace fibsqrt::examples {

/// The method as schools teach it: divide, and lower the digit until it fits.
struct Schoolbook {
  template <Integer Int>
  Int operator()(const Step<Int>& step) const {
    Int digit = step.c / (20 * step.a);
    if (digit > 9) digit = 9;
    while ((20 * step.a + digit) * digit > step.c) --digit;
    return digit;
  }
};

/// Eq. 3 with the mean of 20a and 20a + q as a second divisor.
struct HalfCorrected {
  template <Integer Int>
  Int operator()(const Step<Int>& step) const {
    const Int first = std::min<Int>(step.c / (20 * step.a), 9);
    return step.c / (20 * step.a + first / 2);
  }
};

/// Divides by the leading digit of the double, at any length, as Fibonacci does for 98765, 123456
/// and 9876543. Its loop has a path for each length of a, so it is tested as opaque. With
/// fibsqrt::unit, or below a bound, it could be proved.
struct LeadingDigit {
  template <Integer Int>
  Int operator()(const Step<Int>& step) const {
    Int leading = 2 * step.a;
    Int unit = 10;
    for (; leading >= 10; leading /= 10) unit *= 10;
    return step.c / (leading * unit);
  }
};

/// Takes away one odd number after another, as desk calculators did. It needs no division.
struct TrialSubtraction {
  template <Integer Int>
  int operator()(const Step<Int>& step) const {
    Int rest = step.c;
    int digit = 0;
    for (Int odd = 2 * step.B * step.a + 1; rest >= odd; odd += 2) {
      rest -= odd;
      ++digit;
    }
    return digit;
  }
};

/// A big-number library's step: a division that leaves out the last limb, and a loop that lowers
/// the quotient while the remainder is negative.
struct LimbEstimate {
  template <Integer Int>
  Int operator()(const Step<Int>& step) const {
    Int digit = (step.B * step.r + step.b1) / (2 * step.a);
    if (digit >= step.B) digit = step.B - 1;
    Int rest = residual(step, digit);
    while (rest < 0) {
      --digit;
      rest += 2 * extended_root(step, digit) + 1;
    }
    return digit;
  }
};

/// For base 4 and a ≥ 2. The three leading bits of the double pick 64/m, rounded up, from a table.
struct LeadingTable {
  static constexpr int least_a = 2;
  static constexpr std::array<int, 4> reciprocals{16, 13, 11, 10};

  template <Integer Int>
  Int operator()(const Step<Int>& step) const {
    const Int scale = unit(2 * step.a, 3, 2);
    const auto leading = static_cast<std::size_t>(2 * step.a / scale);
    return (4 * step.r + step.b1) / scale * reciprocals[leading - 4] >> 6;
  }
};

}  // namespace fibsqrt::examples
