#pragma once

#include <cstddef>
#include <iterator>
#include <stdexcept>

#include "fibsqrt/integer.hpp"

// What a rule may do with digits besides arithmetic. Each of these works on numbers, and also on
// the terms by which a generic rule is proved. A term cannot run a loop that depends on its value,
// so it has a member function for each such case.

namespace fibsqrt {

/// The least power of `radix` by which `x` must be divided to leave at most `digits` digits:
/// unit(98765, 2, 10) is 1000. Give step.B as the radix for leading digits, or 2 for leading bits.
/// Throws std::domain_error if x < 0, digits < 0 or radix < 2.
template <detail::StepInteger Int>
constexpr Int unit(const Int& x, int digits, const std::type_identity_t<Int>& radix) {
  if constexpr (requires { x.unit(digits, radix); }) {
    return x.unit(digits, radix);
  } else {
    if (x < 0 || digits < 0 || radix < 2) throw std::domain_error("unit() is undefined here");
    Int rest = x;
    for (int i = 0; i < digits && rest > 0; ++i) rest /= radix;
    Int power = 1;
    for (; rest > 0; rest /= radix) power *= radix;
    return power;
  }
}

/// table[index], for an array of constants. Throws std::out_of_range outside the table.
template <class Table, detail::StepInteger Int>
constexpr Int lookup(const Table& table, const Int& index) {
  if constexpr (requires { index.index_into({}); }) {
    return index.index_into({std::begin(table), std::end(table)});
  } else {
    // A narrow Int may not hold the size of the table.
    using Wide = std::conditional_t<(sizeof(Int) < sizeof(long long)), long long, Int>;
    if (index < 0 || index >= static_cast<Wide>(std::size(table))) {
      throw std::out_of_range("the index is outside the table");
    }
    return static_cast<Int>(table[static_cast<std::size_t>(index)]);
  }
}

namespace detail {

/// How many digits meet `holds`, given that they are the lowest ones. Each round halves the doubt.
template <Integer Int, class Condition>
constexpr Int count_by_halving(const Int& B, const Condition& holds) {
  const auto most = value_or_limit(B);
  auto stride = decltype(most)(1);
  while (stride <= most / 2) stride *= 2;
  Int count(0);
  for (; stride > 0; stride /= 2) {
    const Int trial = fibsqrt::min(Int(count + Int(stride)), B);
    count = choose(holds(trial - 1), trial, count);
  }
  return count;
}

template <Integer Int, class Condition>
constexpr Int count_of_digits_with(const Int& B, const Condition& holds) {
  if constexpr (requires { Int::counted_by_halving(B, holds); }) {
    return Int::counted_by_halving(B, holds);
  } else {
    return count_by_halving(B, holds);
  }
}

/// Up to this base, trying every digit is as quick as halving, and easier for a solver.
inline constexpr int few_digits = 16;

/// largest_digit in any base, for a condition that holds up to some digit and not beyond it.
template <Integer Int, class Condition>
constexpr Int last_digit_with(const Int& B, const Condition& holds) {
  if (value_or_limit(B) <= few_digits) return largest_digit<Int>(B, holds);
  return count_of_digits_with(B, holds) - 1;
}

/// smallest_digit in any base, for a condition that holds from some digit on and not before it.
template <Integer Int, class Condition>
constexpr Int first_digit_with(const Int& B, const Condition& holds) {
  if (value_or_limit(B) <= few_digits) return smallest_digit<Int>(B, holds);
  return count_of_digits_with(B, [&](const Int& d) { return !holds(d); });
}

}  // namespace detail
}  // namespace fibsqrt
