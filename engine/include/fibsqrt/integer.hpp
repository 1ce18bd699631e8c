#pragma once

#include <boost/multiprecision/cpp_int.hpp>
#include <concepts>
#include <type_traits>

namespace fibsqrt {

/// An unbounded integer. Expression templates are off, so `auto x = a * b` holds a value.
using BigInt = boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>,
                                             boost::multiprecision::et_off>;

/// What a rule computes with: a signed machine integer, BigInt, a vector lane or a solver's term.
template <class Int>
concept Integer =
    std::copyable<Int> && !std::is_unsigned_v<Int> && requires(const Int& x, const Int& y) {
  Int(9);
  x + y;
  x - y;
  x / y;
  x < y;
};

/// `condition ? yes : no` for generic rules, where a comparison need not give a bool.
/// Both alternatives are evaluated.
template <class Condition, class Yes, class No>
constexpr auto choose(const Condition& condition, const Yes& yes, const No& no) {
  if constexpr (std::is_same_v<Condition, bool>) {
    using Value = std::common_type_t<Yes, No>;
    return condition ? Value(yes) : Value(no);
  } else {
    return condition.choose(yes, no);
  }
}

template <class X, class Y>
constexpr auto min(const X& x, const Y& y) {
  return choose(x < y, x, y);
}

template <class X, class Y>
constexpr auto max(const X& x, const Y& y) {
  return choose(x < y, y, x);
}

/// The digit nearest to `value`.
template <Integer Int>
constexpr Int cap(const Int& value) {
  return fibsqrt::max(fibsqrt::min(value, 9), 0);
}

/// The largest d in 0..9 with `holds(d)`, or −1. It has no branch, so it runs in vectors.
template <Integer Int, class Condition>
constexpr Int largest_digit(const Condition& holds) {
  Int digit(-1);
  for (int d = 0; d <= 9; ++d) digit = choose(holds(Int(d)), Int(d), digit);
  return digit;
}

/// The smallest d in 0..9 with `holds(d)`, or 10.
template <Integer Int, class Condition>
constexpr Int smallest_digit(const Condition& holds) {
  Int digit(10);
  for (int d = 9; d >= 0; --d) digit = choose(holds(Int(d)), Int(d), digit);
  return digit;
}

namespace detail {
__extension__ using Int128 = __int128;
__extension__ using UInt128 = unsigned __int128;
}  // namespace detail

}  // namespace fibsqrt
