#pragma once

#include "fibsqrt/step.hpp"

namespace fibsqrt::examples {

/// Eq. 3 with the mean of 20a and 20a + q as a second divisor. It has no branch, so it is proved.
struct HalfCorrected {
  template <Integer Int>
  Int operator()(const Step<Int>& step) const {
    const Int first = fibsqrt::min(step.c / (20 * step.a), 9);
    return step.c / (20 * step.a + first / 2);
  }
};

/// Divides by the leading digit of the double, at any length, as Fibonacci does for 98765, 123456
/// and 9876543. Its loop depends on a, so it is opaque. With fibsqrt::unit it could be proved.
struct LeadingDigit {
  template <Integer Int>
  Int operator()(const Step<Int>& step) const {
    Int leading = 2 * step.a;
    Int unit = 10;
    for (; leading >= 10; leading /= 10) unit *= 10;
    return step.c / (leading * unit);
  }
};

}  // namespace fibsqrt::examples
