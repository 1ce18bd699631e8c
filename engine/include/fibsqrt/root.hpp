#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <utility>
#include <vector>

#include "fibsqrt/detail/decimal.hpp"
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

/// One step as the engine worked it.
template <Integer Int>
struct StepRecord {
  Step<Int> step;
  Source source;
  Int estimate;  ///< before the cap
  int guess;     ///< after the cap
  int digit;     ///< after the corrections, each of which moves by one
  Int root;
  Int remainder;

  int corrections() const { return guess > digit ? guess - digit : digit - guess; }
  /// The first product subtracted, 2a·d, counted in tens.
  Int cross_product() const { return 2 * step.a * digit; }
  /// The second product subtracted.
  int square() const { return digit * digit; }
};

namespace detail {

template <class Number>
concept MachineInteger = (std::is_integral_v<Number> && !std::is_same_v<Number, bool>) ||
                         std::is_same_v<Number, Int128> || std::is_same_v<Number, UInt128>;

template <class Number>
concept Radicand = MachineInteger<Number> || std::is_same_v<Number, BigInt>;

/// The type in which the steps for a `Number` are worked. No value in a step exceeds 200a + 99,
/// about half the width of N, so a signed type as wide as N cannot overflow.
template <class Number>
using Working = std::conditional_t<!MachineInteger<Number>, BigInt,
                                   std::conditional_t<sizeof(Number) <= 8, std::int64_t, Int128>>;

/// Calls `visit` with each pair of digits of `n`, from the left.
template <class Number, class Visitor>
void for_each_pair(Number n, const Visitor& visit) {
  if constexpr (MachineInteger<Number>) {
    std::array<int, 20> pairs{};
    std::size_t count = 0;
    do {
      pairs[count++] = static_cast<int>(n % 100);
      n = static_cast<Number>(n / 100);
    } while (n != 0);
    while (count > 0) visit(pairs[--count]);
  } else {
    std::string digits = to_decimal(n);
    if (digits.size() % 2 != 0) digits.insert(0, 1, '0');
    for (std::size_t i = 0; i < digits.size(); i += 2) {
      visit(10 * (digits[i] - '0') + (digits[i + 1] - '0'));
    }
  }
}

template <Integer Int, class Rule>
std::pair<Source, Int> estimate(const Step<Int>& step, const Rule& rule) {
  if (step.a == 0) return {Source::squares, first_digit(step.c)};
  if constexpr (requires { Rule::least_a; }) {
    if (step.a < Rule::least_a) return {Source::fallback, Eq1{}(step)};
  }
  std::optional<Int> value = rule(step);
  if (!value) return {Source::fallback, Eq1{}(step)};
  return {Source::rule, std::move(*value)};
}

/// Finds one digit: estimate, cap, then correct until eqs. 1 and 2 both hold.
template <Integer Int, class Rule>
StepRecord<Int> work_step(Step<Int> step, const Rule& rule) {
  auto [source, value] = estimate(step, rule);
  const int guess = static_cast<int>(cap(value));
  for (int digit = guess;;) {
    Int root = extended_root(step, Int(digit));
    Int remainder = residual(step, Int(digit));
    const int move = static_cast<int>(correction(root, remainder));
    if (move == 0) {
      return {std::move(step), source,          std::move(value),    guess,
              digit,           std::move(root), std::move(remainder)};
    }
    digit += move;
  }
}

/// The default rule: eq. 3 on the leading 50 bits of a. Like eq. 5 it drops what hardly matters,
/// which saves a long division at every digit of a large root.
struct LeadingBits {
  template <Integer Int>
  Int operator()(const Step<Int>& step) const {
    if constexpr (std::is_same_v<Int, BigInt>) {
      if (const std::size_t bits = msb(step.a); bits > 50) {
        return Eq3{}(Step<Int>{step.a >> (bits - 50), 0, 0, 0, step.c >> (bits - 50)});
      }
    }
    return Eq3{}(step);
  }
};

struct IgnoreSteps {
  void operator()(const auto& /*record*/) const {}
};

}  // namespace detail

/// floor(sqrt(n)) and its remainder by Fibonacci's method (§2), for a machine integer or BigInt.
///
/// `rule` maps a Step to an estimate of the digit, or to an empty optional where it is undefined.
/// The result is right whatever it returns. `observe` is called with each StepRecord. The paper
/// recurses on N without its last two digits; this loop makes the same steps, innermost first.
/// Throws std::invalid_argument if `n` is negative.
template <detail::Radicand Number, class Rule = detail::LeadingBits,
          class Observer = detail::IgnoreSteps>
Root<Number> root(const Number& n, const Rule& rule = {}, const Observer& observe = {}) {
  using Int = detail::Working<Number>;
  if constexpr (!std::is_unsigned_v<Number> && !std::is_same_v<Number, detail::UInt128>) {
    if (n < 0) throw std::invalid_argument("a negative number has no square root");
  }
  Int a = 0;
  Int r = 0;
  detail::for_each_pair(n, [&](int pair) {
    StepRecord<Int> record = detail::work_step(
        make_step(std::move(a), std::move(r), Int(pair / 10), Int(pair % 10)), rule);
    observe(std::as_const(record));
    a = std::move(record.root);
    r = std::move(record.remainder);
  });
  return {static_cast<Number>(a), static_cast<Number>(r)};
}

/// Every step for `n`, the first digit first. Its size is quadratic in the digits of `n`.
template <class Rule = Eq3>
std::vector<StepRecord<BigInt>> trace(const BigInt& n, const Rule& rule = {}) {
  std::vector<StepRecord<BigInt>> records;
  root(n, rule, [&](const StepRecord<BigInt>& record) { records.push_back(record); });
  return records;
}

}  // namespace fibsqrt
