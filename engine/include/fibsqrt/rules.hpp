#pragma once

#include <string_view>
#include <tuple>

#include "fibsqrt/step.hpp"

// The paper's six rules for the last digit. These definitions are the only ones: the engine runs
// them, the sweep vectorises them and the solvers get them as terms. They serve every base, with
// B where the paper has 10. A rule is defined for a ≥ least_a, or for a ≥ least_a_in(B) if that
// depends on the base. No operand of a division is negative, so C++'s `/` rounds down.

namespace fibsqrt {

/// Eq. 1: the largest digit that leaves a remainder. Exact.
struct Eq1 {
  static constexpr std::string_view name = "eq1";
  static constexpr int least_a = 0;
  template <Integer Int>
  constexpr Int operator()(const Step<Int>& step) const {
    return detail::last_digit_with(
        step.B, [&](const Int& d) { return detail::meets_eq1(residual(step, d)); });
  }
};

/// Eq. 2: the smallest digit that leaves at most twice the root. Exact.
struct Eq2 {
  static constexpr std::string_view name = "eq2";
  static constexpr int least_a = 0;
  template <Integer Int>
  constexpr Int operator()(const Step<Int>& step) const {
    return detail::first_digit_with(step.B, [&](const Int& d) {
      return detail::meets_eq2(extended_root(step, d), residual(step, d));
    });
  }
};

/// The right side of eq. 3. Like the estimates below, it is never under the true digit.
struct Eq3 {
  static constexpr std::string_view name = "eq3";
  static constexpr int least_a = 1;
  template <Integer Int>
  constexpr Int operator()(const Step<Int>& step) const {
    return step.c / (2 * step.B * step.a);
  }
};

/// Eq. 4: eq. 3 without the units. It has the same floor.
struct Eq4 {
  static constexpr std::string_view name = "eq4";
  static constexpr int least_a = 1;
  template <Integer Int>
  constexpr Int operator()(const Step<Int>& step) const {
    return (step.B * step.r + step.b1) / (2 * step.a);
  }
};

/// Eq. 5: without the tens as well. The divisor is zero while 2a < B.
struct Eq5 {
  static constexpr std::string_view name = "eq5";
  template <Integer Int>
  static constexpr Int least_a_in(const Int& B) {
    return (B + 1) / 2;
  }
  static constexpr int least_a = 5;
  template <Integer Int>
  constexpr Int operator()(const Step<Int>& step) const {
    return step.r / (2 * step.a / step.B);
  }
};

/// Eq. 5 with one more digit dropped above and below, as used for 9876543 (§4.11).
struct Eq5Short {
  static constexpr std::string_view name = "eq5-short";
  template <Integer Int>
  static constexpr Int least_a_in(const Int& B) {
    return (B * B + 1) / 2;
  }
  static constexpr int least_a = 50;
  template <Integer Int>
  constexpr Int operator()(const Step<Int>& step) const {
    return (step.r / step.B) / (2 * step.a / (step.B * step.B));
  }
};

namespace detail {

/// Calls `visit` with each built-in rule, in the paper's order.
template <class Visitor>
constexpr void for_each_builtin(const Visitor& visit) {
  std::apply([&](auto... rule) { (visit(rule), ...); },
             std::tuple<Eq1, Eq2, Eq3, Eq4, Eq5, Eq5Short>{});
}

}  // namespace detail
}  // namespace fibsqrt
