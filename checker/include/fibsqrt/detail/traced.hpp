#pragma once

#include "fibsqrt/detail/symbol.hpp"

// The integers on which a user's generic rule is called. They are symbols on which C++ can branch.
//
// Each comes in two kinds. Unless it is `eager`, && and || are C++'s own, so they guard their right
// side and make a path. An eager one joins both sides into a term, which serves a rule that has no
// other branch but too many of these.

// Makes the use of a declaration an error with this message, where the compiler can.
#if __has_attribute(unavailable)
#define FIBSQRT_REFUSED(message) __attribute__((unavailable(message)))
#else
#define FIBSQRT_REFUSED(message) = delete
#endif
#define FIBSQRT_NO_FLOATS \
  "a generic rule computes in integers; for floating point and <cmath> use Heuristic::opaque"

namespace fibsqrt::detail {

/// The built-in types that meet the integers of a rule anywhere in its code. In `x ? 0u : y`, the
/// side that does not run still makes the result unsigned. So a type is noted when the compiler
/// instantiates its use, and not when that use runs.
template <class Rule>
inline TypeSet mixed_types = 0;
template <class Rule, TypeSet type>
inline const bool is_mixed_in = (mixed_types<Rule> |= type) != 0;

template <class X>
concept AnySymbol = std::is_base_of_v<Symbol, X>;

template <class X>
concept Constant = !AnySymbol<X> && std::convertible_to<X, Term>;

template <class Rule, class X>
void note_mixed() {
  if constexpr (MachineInteger<X>) static_cast<void>(&is_mixed_in<Rule, promoted_type<X>()>);
}

/// An operand as a symbol. One that is a symbol already is not copied.
template <class X>
decltype(auto) as_symbol(const X& x) {
  if constexpr (AnySymbol<X>) {
    return static_cast<const Symbol&>(x);
  } else {
    return Symbol{Term(x), promoted_type<X>(), true};
  }
}

template <class Rule, bool eager>
class Traced;

template <class Rule_, bool eager_>
struct SymbolOf : Symbol {
  using Rule = Rule_;
  static constexpr bool eager = eager_;

  SymbolOf() = default;
  /// It keeps the mark of a value that an operator has just given.
  explicit SymbolOf(const Symbol& symbol) : Symbol(symbol) { copied.value = false; }

  template <class Yes, class No>
  Traced<Rule, eager> choose(Yes yes, No no) const {
    note_mixed<Rule, Yes>();
    note_mixed<Rule, No>();
    return {std::in_place, choice_of(Symbol(*this), as_symbol(yes), as_symbol(no))};
  }
};

/// The result of a comparison. It stays a term until it is needed as a bool.
template <class Rule, bool eager>
struct Condition : SymbolOf<Rule, eager> {
  Condition(std::in_place_t /*tag*/, const Symbol& truth) : SymbolOf<Rule, eager>(truth) {
    this->types = int_type;
    this->has_exact_type = true;
  }
  operator bool() const { return holds_on_path(*this); }
  Condition operator!() const { return *this == 0; }
  Traced<Rule, eager> operator-() const { return 0 - *this; }
};

template <class Rule, bool eager>
class Traced : public SymbolOf<Rule, eager> {
  using Base = SymbolOf<Rule, eager>;

 public:
  Traced() = default;
  Traced(std::in_place_t /*tag*/, const Symbol& result) : Base(result) {}
  Traced(const Condition<Rule, eager>& condition) : Base(own_symbol(term_given(condition))) {}
  template <Constant Value>
  Traced(const Value& value) : Base(Symbol{value}) {
    note_mixed<Rule, Value>();
  }
  // A cast or an assignment makes no other value unsigned.
  template <Constant Value>
  requires(std::is_unsigned_v<Value> && sizeof(Value) >= 4) explicit Traced(const Value& value)
      : Base(Symbol{value}) {}
  template <MachineInteger Value>
  Traced& operator=(Value value) {
    *this = Traced(std::in_place, Symbol{value, this->types});
    return *this;
  }

  explicit operator bool() const { return holds_on_path(Symbol(*this)); }
  template <MachineInteger Value>
  explicit operator Value() const {
    return static_cast<Value>(
        value_on_path(Symbol(*this), 8 * sizeof(Value), Value(-1) < Value(1)));
  }

  // These catch a call such as std::sqrt, and an operand such as 20.0.
  template <std::same_as<double> Value>
  operator Value() const
      FIBSQRT_REFUSED(FIBSQRT_NO_FLOATS "; for std::abs, include fibsqrt's header first");
  template <std::floating_point Value>
  explicit Traced(Value value) FIBSQRT_REFUSED(FIBSQRT_NO_FLOATS);

  // The functions of the engine's integer.hpp and digits.hpp call these.
  Traced unit(int digits, const Traced& radix) const {
    return {std::in_place, unit_symbol(Symbol(*this), digits, radix, eager)};
  }
  Traced index_into(const std::vector<Term>& table) const {
    return {std::in_place, entry_symbol(table, Symbol(*this), eager)};
  }
  BigInt value_or_limit() const { return this->term.value_or_limit(); }
  template <class Test>
  static Traced counted_by_halving(const Traced& B, const Test& holds) {
    const auto on_terms = [&](const Term& d) {
      return term_given(as_symbol(holds(Traced(std::in_place, own_symbol(d)))));
    };
    return {std::in_place, own_symbol(Term::counted_by_halving(term_given(B), on_terms))};
  }

  Condition<Rule, eager> operator!() const { return *this == 0; }
  Traced operator-() const { return 0 - *this; }
  Traced operator~() const { return -1 - *this; }
  Traced operator+() const { return *this; }
  Traced& operator++() { return *this += 1; }
  Traced& operator--() { return *this -= 1; }
  Traced operator++(int) { return std::exchange(*this, *this + 1); }
  Traced operator--(int) { return std::exchange(*this, *this - 1); }
  friend Traced abs(const Traced& x) { return fibsqrt::max(x, -x); }
};

template <class X>
inline constexpr bool is_condition = false;
template <class Rule, bool eager>
inline constexpr bool is_condition<Condition<Rule, eager>> = true;

// An operand such as 20.0 is refused in the fewest lines by our operator under GCC, and by C++'s
// own under Clang.
template <class X>
concept AnyOperand = AnySymbol<X> ||
#ifndef __clang__
    std::floating_point<X> ||
#endif
    Constant<X>;

/// The operators take both sides as they come, so that they are a better match than C++'s own.
template <class X, class Y>
concept TracedOperands = (AnySymbol<X> && AnyOperand<Y>) || (AnySymbol<Y> && AnyOperand<X>);

template <class X, class Y>
using SymbolAmong = std::conditional_t<AnySymbol<X>, X, Y>;

template <Operator op, class X, class Y>
auto traced_operation(const X& x, const Y& y) {
  using Rule = typename SymbolAmong<X, Y>::Rule;
  constexpr bool eager = SymbolAmong<X, Y>::eager;
  constexpr bool of_truths = op >= Operator::bit_and && is_condition<X> && is_condition<Y>;
  if constexpr (std::floating_point<X> || std::floating_point<Y>) {
    return Traced<Rule, eager>(std::conditional_t<AnySymbol<X>, Y, X>{});
  } else if constexpr (op >= Operator::less || of_truths) {
    return Condition<Rule, eager>(std::in_place, operate_on(op, as_symbol(x), as_symbol(y)));
  } else {
    note_mixed<Rule, X>();
    if constexpr (op != Operator::shift_left && op != Operator::shift_right) note_mixed<Rule, Y>();
    return Traced<Rule, eager>(std::in_place, operate_on(op, as_symbol(x), as_symbol(y)));
  }
}

// The operands come by value, so that one which has been in a variable is marked as copied.
// NOLINTBEGIN(bugprone-macro-parentheses,performance-unnecessary-value-param)
#define FIBSQRT_OPERATOR(sign, allowed, result) \
  template <class X, class Y>                   \
  requires(TracedOperands<X, Y> && (allowed)) auto operator sign(X x, Y y) { return result; }
#define FIBSQRT_ARITHMETIC(sign, name)                                                     \
  FIBSQRT_OPERATOR(sign, true, traced_operation<Operator::name>(x, y))                     \
  template <class Rule, bool eager, class Y>                                               \
  requires AnySymbol<Y> || Constant<Y> Traced<Rule, eager>                                 \
  &operator sign##=(Traced<Rule, eager>& x, Y y) {                                         \
    return x = {std::in_place, operate_on(Operator::name, Symbol(x), as_symbol(y), true)}; \
  }

FIBSQRT_ARITHMETIC(+, add)
FIBSQRT_ARITHMETIC(-, subtract)
FIBSQRT_ARITHMETIC(*, multiply)
FIBSQRT_ARITHMETIC(/, divide)
FIBSQRT_ARITHMETIC(%, modulo)
FIBSQRT_ARITHMETIC(<<, shift_left)
FIBSQRT_ARITHMETIC(>>, shift_right)
FIBSQRT_ARITHMETIC(&, bit_and)
FIBSQRT_ARITHMETIC(|, bit_or)
FIBSQRT_ARITHMETIC(^, bit_xor)
FIBSQRT_OPERATOR(<, true, traced_operation<Operator::less>(x, y))
FIBSQRT_OPERATOR(>, true, traced_operation<Operator::less>(y, x))
FIBSQRT_OPERATOR(<=, true, traced_operation<Operator::less_equal>(x, y))
FIBSQRT_OPERATOR(>=, true, traced_operation<Operator::less_equal>(y, x))
FIBSQRT_OPERATOR(==, true, traced_operation<Operator::equal>(x, y))
FIBSQRT_OPERATOR(!=, true, !traced_operation<Operator::equal>(x, y))
FIBSQRT_OPERATOR(&&, (SymbolAmong<X, Y>::eager), traced_operation<Operator::logical_and>(x, y))
FIBSQRT_OPERATOR(||, (SymbolAmong<X, Y>::eager), traced_operation<Operator::logical_or>(x, y))
// NOLINTEND(bugprone-macro-parentheses,performance-unnecessary-value-param)

#undef FIBSQRT_ARITHMETIC
#undef FIBSQRT_OPERATOR
#undef FIBSQRT_REFUSED
#undef FIBSQRT_NO_FLOATS

}  // namespace fibsqrt::detail

// A call that names std:: finds no function beside its argument, so a generic rule can write
// std::abs only if these stand here. The standard does not allow that, but every library does.
namespace std {

template <class Rule, bool eager>
fibsqrt::detail::Traced<Rule, eager> abs(const fibsqrt::detail::Traced<Rule, eager>& x) {
  return fibsqrt::max(x, -x);
}

template <same_as<fibsqrt::BigInt> Int>
Int abs(const Int& x) {
  return x < 0 ? -x : x;
}

}  // namespace std

// Boost shifts only by a built-in count, and a generic rule has its count as an Int. Like Boost's
// own, these throw for a negative one.
namespace boost::multiprecision {

template <std::same_as<fibsqrt::BigInt> Int>
Int operator<<(const Int& x, const Int& count) {
  return x << count.template convert_to<long>();
}

template <std::same_as<fibsqrt::BigInt> Int>
Int operator>>(const Int& x, const Int& count) {
  return x >> count.template convert_to<long>();
}

}  // namespace boost::multiprecision
