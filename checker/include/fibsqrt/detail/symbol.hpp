#pragma once

#include <cstdint>
#include <vector>

#include "fibsqrt/detail/term.hpp"

// A value of a user's generic rule while the rule is traced: a term, and what is known of the type
// that a compiler would give it. The functions here are C++'s operations on such values.

namespace fibsqrt::detail {

/// A set of integer types. Bits 0 to 5 are int32, uint32, int64, uint64, int128 and uint128. In
/// that order, the usual arithmetic conversions of two types give the later one.
using TypeSet = std::uint8_t;
inline constexpr TypeSet int_type = 1;
inline constexpr TypeSet unbounded_type = 1U << 6U;
/// The rule's own `Int`, which is the type of its contract, or else unbounded.
inline constexpr TypeSet own_type = 1U << 7U;

/// The type to which an operand that is no symbol is promoted.
template <class Value>
constexpr TypeSet promoted_type() {
  if constexpr (std::is_same_v<Value, bool>) {
    return int_type;
  } else if constexpr (MachineInteger<Value>) {
    if (sizeof(Value) < 4) return int_type;
    const unsigned rank = (sizeof(Value) == 4 ? 0 : sizeof(Value) / 4) + (Value(-1) > 0 ? 1 : 0);
    return static_cast<TypeSet>(1U << rank);
  } else {
    return unbounded_type;
  }
}

/// False only in a value that an operator has just given. Any other has been in a variable, and we
/// cannot see whether that was declared `auto` or `Int`.
struct Copied {
  bool value = false;

  Copied() = default;
  Copied(const Copied& /*other*/) noexcept : value(true) {}
  Copied& operator=(const Copied& /*other*/) noexcept {
    value = true;
    return *this;
  }
  ~Copied() = default;
};

struct Symbol {
  Term term;
  TypeSet types = own_type;     ///< it has one of these
  bool has_exact_type = false;  ///< it is a built-in operand or a comparison, and no Traced
  bool is_recorded = false;     ///< it is among the values that the contract's type must hold
  Copied copied = {};
  std::uint32_t call = 0;  ///< tells apart the calls of the rule
};

/// Starts a call, and gives its step. `mixed` are the built-in types that meet the rule's integers
/// anywhere in its code.
std::vector<Symbol> step_symbols(const Step<Term>& step, TypeSet mixed);

/// x `op` y. With `in_place` it is x `op`= y, so that the result has the type of x.
Symbol operate_on(Operator op, const Symbol& x, const Symbol& y, bool in_place = false);
Symbol choice_of(const Symbol& condition, const Symbol& yes, const Symbol& no);

// Outside their domain these two throw, as they do on integers. If `eager`, they make no decision
// on that, and the rule is undefined there.
Symbol unit_symbol(const Symbol& x, int digits, const Symbol& radix, bool eager);
Symbol entry_symbol(const std::vector<Term>& table, const Symbol& index, bool eager);

/// Whether `condition` holds on the path that is being followed.
bool holds_on_path(const Symbol& condition);

/// The value of `x` on that path, as a machine integer of that width holds it.
BigInt value_on_path(const Symbol& x, std::size_t bits, bool has_sign);

/// The term of a value that the rule hands to us.
Term term_given(const Symbol& x);

/// A term that we hand to the rule, as its own type.
Symbol own_symbol(const Term& term);

}  // namespace fibsqrt::detail
