#pragma once

#include <cmath>
#include <cstdint>
#include <limits>
#include <optional>

#include "fibsqrt/step.hpp"

// How a rule is asked for its estimate. The engine and the test suite both ask in this one way, so
// that they read the same digit from whatever the rule returns.

namespace fibsqrt::detail {

/// The least a for which a rule says that it is defined: by least_a_in(B), by least_a, or else 0.
template <class Rule, StepInteger Int>
constexpr Int least_a_of([[maybe_unused]] const Int& B) {
  if constexpr (requires { Rule::least_a_in(B); }) {
    return Rule::least_a_in(B);
  } else if constexpr (requires { Rule::least_a; }) {
    return Int(Rule::least_a);
  } else {
    return Int(0);
  }
}

/// The machine integer nearest to `value`. A plain conversion would wrap, and turn a huge estimate
/// into a negative one.
template <class Int, class Value>
constexpr Int nearest(const Value& value) {
  constexpr Int most = std::numeric_limits<Int>::max();
  if constexpr (MachineInteger<Value> && sizeof(Value) < sizeof(Int)) {
    return value;
  } else {
    if (value >= static_cast<Value>(most)) return most;
    if (value < 0 && value <= static_cast<Value>(-most)) return -most;
    return static_cast<Int>(value);
  }
}

template <class Value>
inline constexpr bool is_optional = false;
template <class Value>
inline constexpr bool is_optional<std::optional<Value>> = true;

/// What a rule returned, as an Int. A fraction is cut off. An empty optional, a NaN and an infinity
/// all mean that the rule is undefined.
template <class Int, class Value>
constexpr std::optional<Int> as_estimate(const Value& value) {
  if constexpr (is_optional<Value>) {
    if (!value) return std::nullopt;
    return as_estimate<Int>(*value);
  } else if constexpr (std::is_same_v<Value, Int>) {
    return value;
  } else if constexpr (std::is_floating_point_v<Value>) {
    if (!std::isfinite(value)) return std::nullopt;
    if constexpr (MachineInteger<Int>) {
      return nearest<Int>(value);
    } else {
      return Int(std::trunc(value));
    }
  } else if constexpr (MachineInteger<Int> && MachineInteger<Value>) {
    return nearest<Int>(value);
  } else if constexpr (MachineInteger<Int> && !std::is_convertible_v<Value, std::optional<Int>> &&
                       std::is_constructible_v<BigInt, Value>) {
    return nearest<Int>(BigInt(value));
  } else {
    return value;
  }
}

/// The rule's estimate at `step`, or nothing where the rule is undefined.
template <class Result, class Rule, StepInteger Int>
constexpr std::optional<Result> estimate_by(Rule& rule, const Step<Int>& step) {
  if (step.a < least_a_of<std::remove_cv_t<Rule>>(step.B)) return std::nullopt;
  return as_estimate<Result>(rule(step));
}

}  // namespace fibsqrt::detail
