#pragma once

#include <boost/multiprecision/cpp_int.hpp>
#include <concepts>
#include <stdexcept>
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

namespace detail {

/// A step may also hold unsigned integers, so that a user's rule can be called on its own type. The
/// paper's rules cannot, since their remainders can be negative.
template <class Int>
concept StepInteger = Integer<Int> || std::unsigned_integral<Int>;

}  // namespace detail

/// `condition ? yes : no` for generic rules, where a comparison need not give a bool.
/// Both alternatives are evaluated.
template <class Condition, class Yes, class No>
constexpr auto choose(const Condition& condition, const Yes& yes, const No& no) {
  if constexpr (std::is_integral_v<Condition>) {
    using Value = std::common_type_t<Yes, No>;
    return static_cast<bool>(condition) ? Value(yes) : Value(no);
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

namespace detail {

__extension__ using Int128 = __int128;
__extension__ using UInt128 = unsigned __int128;

template <class Number>
concept MachineInteger = (std::is_integral_v<Number> && !std::is_same_v<Number, bool>) ||
                         std::is_same_v<Number, Int128> || std::is_same_v<Number, UInt128>;

/// A base as a plain number, to bound a loop. For a term that stands for any base, the largest.
template <class Int>
constexpr auto value_or_limit(const Int& B) {
  if constexpr (requires { B.value_or_limit(); }) {
    return B.value_or_limit();
  } else {
    return B;
  }
}

inline constexpr int max_searched_base = 256;

template <class Int>
constexpr int searched_base(const Int& B) {
  if (value_or_limit(B) > max_searched_base) {
    throw std::invalid_argument("a search tries every digit, so it needs a base of at most 256");
  }
  return static_cast<int>(value_or_limit(B));
}

}  // namespace detail

/// The digit of base B that is nearest to `value`.
template <detail::StepInteger Int>
constexpr Int cap(const Int& value, const std::type_identity_t<Int>& B = Int(10)) {
  return fibsqrt::max(fibsqrt::min(value, Int(B - 1)), 0);
}

/// The largest digit d of base B with `holds(d)`, or −1. It has no branch, so it runs in vectors.
/// Throws std::invalid_argument if B > 256.
template <detail::StepInteger Int, class Condition>
constexpr Int largest_digit(const Int& B, const Condition& holds) {
  Int digit(-1);
  for (int d = 0, end = detail::searched_base(B); d < end; ++d) {
    digit = choose(holds(Int(d)), Int(d), digit);
  }
  return digit;
}

/// The smallest such digit, or B.
template <detail::StepInteger Int, class Condition>
constexpr Int smallest_digit(const Int& B, const Condition& holds) {
  Int digit = B;
  for (int d = detail::searched_base(B) - 1; d >= 0; --d) {
    digit = choose(holds(Int(d)), Int(d), digit);
  }
  return digit;
}

// The same two in base 10.

template <detail::StepInteger Int, class Condition>
constexpr Int largest_digit(const Condition& holds) {
  return largest_digit(Int(10), holds);
}

template <detail::StepInteger Int, class Condition>
constexpr Int smallest_digit(const Condition& holds) {
  return smallest_digit(Int(10), holds);
}

}  // namespace fibsqrt
