#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <utility>
#include <vector>

#include "fibsqrt/detail/decimal.hpp"
#include "fibsqrt/detail/estimate.hpp"
#include "fibsqrt/rules.hpp"

namespace fibsqrt {

/// N = root² + remainder, with 0 ≤ remainder ≤ 2·root.
template <class Number>
struct Root {
  Number root;
  Number remainder;
  bool operator==(const Root&) const = default;
};

/// Where a step's estimate came from.
enum class Source {
  squares,  ///< the first digit
  rule,
  fallback,  ///< the rule is undefined at this step, so eq. 1 chose
};

/// One step as the engine worked it. A decimal digit is an int, and that of another base an Int.
template <Integer Int, class Digit = int>
struct StepRecord {
  Step<Int> step;
  Source source;
  Int estimate;  ///< before the cap
  Digit guess;   ///< after the cap
  Digit digit;   ///< after the correction
  Int root;
  Int remainder;

  /// How far the correction moved the guess.
  Digit corrections() const { return guess > digit ? guess - digit : digit - guess; }
  /// The first product subtracted, 2a·d, counted in tens.
  Int cross_product() const { return 2 * step.a * digit; }
  /// The second product subtracted.
  Digit square() const { return digit * digit; }
};

namespace detail {

template <class Number>
concept Radicand = MachineInteger<Number> || std::is_same_v<Number, BigInt>;

/// The type in which the steps for a `Number` are worked. No value in a step reaches B²(2a + 1),
/// which is at most 2B·sqrt(N) + B². So a signed type as wide as N cannot overflow, provided that B
/// has three bits fewer than half of it.
template <class Number>
using Working = std::conditional_t<!MachineInteger<Number>, BigInt,
                                   std::conditional_t<sizeof(Number) <= 8, std::int64_t, Int128>>;

/// The largest base in which steps can be worked in an Int.
template <class Int>
BigInt largest_base() {
  return BigInt(1) << (MachineInteger<Int> ? 4 * sizeof(Int) - 3 : 64);
}

/// Calls `visit` with each pair of digits of `n` in base B, from the left.
template <MachineInteger Number, class Int, class Visitor>
void for_each_pair(Number n, Int B, const Visitor& visit) {
  using Unsigned = std::conditional_t<sizeof(Number) <= 8, std::uint64_t, UInt128>;
  const auto hundred = static_cast<Unsigned>(B * B);
  std::array<Int, 4 * sizeof(Number)> pairs;
  std::size_t count = 0;
  for (auto rest = static_cast<Unsigned>(n); rest != 0 || count == 0; rest /= hundred) {
    pairs[count++] = static_cast<Int>(rest % hundred);
  }
  for (; count > 0; --count) visit(pairs[count - 1] / B, pairs[count - 1] % B);
}

template <Integer Int, class Rule>
std::pair<Source, Int> estimate(const Step<Int>& step, const Rule& rule) {
  if (step.a == 0) return {Source::squares, first_digit(step.c, step.B)};
  std::optional<Int> value = estimate_by<Int>(rule, step);
  if (!value) return {Source::fallback, Eq1{}(step)};
  return {Source::rule, std::move(*value)};
}

/// Finds one digit: estimate, cap, then correct until eqs. 1 and 2 both hold.
template <class Digit, Integer Int, class Rule>
StepRecord<Int, Digit> work_step(Step<Int> step, const Rule& rule) {
  auto [source, value] = estimate(step, rule);
  const Int guess = cap(value, step.B);
  Int digit = guess;
  for (int moves = 0;; ++moves) {
    Int root = extended_root(step, digit);
    Int remainder = residual(step, digit);
    const Int move = correction(root, remainder);
    if (move == 0) {
      return {std::move(step),           source,
              std::move(value),          static_cast<Digit>(guess),
              static_cast<Digit>(digit), std::move(root),
              std::move(remainder)};
    }
    digit = moves == max_moves ? Eq1{}(step) : digit + move;
  }
}

template <class Number>
void require_natural([[maybe_unused]] const Number& n) {
  if constexpr (!std::is_unsigned_v<Number> && !std::is_same_v<Number, UInt128>) {
    if (n < 0) throw std::invalid_argument("a negative number has no square root");
  }
}

/// The paper recurses on N without its last two digits. This loop makes the same steps, innermost
/// first.
template <class Digit, class Number, class Rule, class Observer>
[[gnu::always_inline]] inline Root<Number> work_steps(const Number& n, const Working<Number>& B,
                                                      const Rule& rule, const Observer& observe) {
  using Int = Working<Number>;
  require_natural(n);
  Int a = 0;
  Int r = 0;
  for_each_pair(n, B, [&](const Int& b1, const Int& b0) {
    StepRecord<Int, Digit> record =
        work_step<Digit>(make_step(std::move(a), std::move(r), b1, b0, B), rule);
    observe(std::as_const(record));
    a = std::move(record.root);
    r = std::move(record.remainder);
  });
  return {static_cast<Number>(a), static_cast<Number>(r)};
}

/// The same recursion, but each step takes a base as large as the root so far. A few long steps
/// then do the work of many short ones.
Root<BigInt> root_in_growing_base(const BigInt& n);

struct DefaultRule : Eq3 {};

struct IgnoreSteps {
  void operator()(const auto& /*record*/) const {}
};

}  // namespace detail

/// floor(sqrt(n)) and its remainder by Fibonacci's method (§2), for a machine integer or BigInt.
///
/// `rule` maps a Step to an estimate of the digit, or to an empty optional where it is undefined.
/// The result is right whatever it returns. `observe` is called with each StepRecord. With a rule
/// or an observer the steps are decimal; with neither, a BigInt takes far fewer and longer ones.
/// Throws std::invalid_argument if `n` is negative.
template <detail::Radicand Number, class Rule = detail::DefaultRule,
          class Observer = detail::IgnoreSteps>
Root<Number> root(const Number& n, const Rule& rule = {}, const Observer& observe = {}) {
  if constexpr (std::is_same_v<std::tuple<Number, Rule, Observer>,
                               std::tuple<BigInt, detail::DefaultRule, detail::IgnoreSteps>>) {
    detail::require_natural(n);
    return detail::root_in_growing_base(n);
  } else {
    return detail::work_steps<int>(n, 10, rule, observe);
  }
}

/// The same by steps in another base, from 2 to 2^64. `observe` gets a StepRecord<Int, Int>.
/// A machine integer takes a base up to 2^29, or up to 2^61 if it has 128 bits. Throws
/// std::invalid_argument for any other base.
template <detail::Radicand Number, class Rule = Eq3, class Observer = detail::IgnoreSteps>
Root<Number> root_in_base(const Number& n, const BigInt& base, const Rule& rule = {},
                          const Observer& observe = {}) {
  using Int = detail::Working<Number>;
  if (base < 2 || base > detail::largest_base<Int>()) {
    throw std::invalid_argument("for this type of N, the base must be from 2 to " +
                                detail::largest_base<Int>().str());
  }
  return detail::work_steps<Int>(n, static_cast<Int>(base), rule, observe);
}

/// Every step for `n`, the first digit first. Its size is quadratic in the digits of `n`.
template <class Rule = Eq3>
std::vector<StepRecord<BigInt>> trace(const BigInt& n, const Rule& rule = {}) {
  std::vector<StepRecord<BigInt>> records;
  root(n, rule, [&](const StepRecord<BigInt>& record) { records.push_back(record); });
  return records;
}

}  // namespace fibsqrt
