#pragma once

#include <vector>

#include "checker/term/node.hpp"

// Operations that formulas and C++ rules share, written in the few that a term has. Each refuses an
// argument that must be a constant and is not.

namespace fibsqrt::detail {

/// The most digits that unit() may be asked to leave.
inline constexpr int max_unit_digits = 64;

Term power(const Term& base, const Term& exponent);

/// x / y as C++ has it.
Term truncated_divide(const Term& x, const Term& y);

/// 2^count.
Term shift_factor(const Term& count);

/// x & y as Python has it, where one of the two is a constant, a truth value or the negative of
/// one.
Term bit_and(const Term& x, const Term& y);

/// table[index], which is undefined outside the table.
GuardedTerm entry_of(const std::vector<Term>& table, const Term& index);

/// fibsqrt::unit, which is undefined for x < 0. The radix is a constant, or the base.
GuardedTerm unit_of(const Term& x, const Term& digits, const Term& radix);

/// Whether any of `conditions` holds, as a term of little depth.
Term any_of(const std::vector<Term>& conditions);

/// `value_at(j)` for the j in low..high that some quantity equals, given that it equals one of
/// them. `is_below(j)` is the condition that the quantity is less than j.
template <class Test, class Value>
Term by_halving(const BigInt& low, const BigInt& high, const Test& is_below,
                const Value& value_at) {
  if (low == high) return value_at(low);
  const BigInt middle = low + (high - low + 1) / 2;
  return is_below(middle).choose(by_halving(low, middle - 1, is_below, value_at),
                                 by_halving(middle, high, is_below, value_at));
}

}  // namespace fibsqrt::detail
