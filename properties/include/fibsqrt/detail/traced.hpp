#pragma once

#include "fibsqrt/detail/term.hpp"

// The integers on which a user's generic rule is called. They are terms on which C++ can branch.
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

/// Whether `condition` holds on the path that is being followed.
bool branch_on(const Term& condition);

/// The value of `x` on that path, as a machine integer of that width holds it.
BigInt cast_on_path(const Term& x, std::size_t bits, bool has_sign);

template <bool eager>
class Traced;

template <bool eager>
struct Symbol {
  Term term;

  template <class Yes, class No>
  Traced<eager> choose(const Yes& yes, const No& no) const {
    return Traced<eager>(term.choose(Traced<eager>(yes).term, Traced<eager>(no).term));
  }
};

/// The result of a comparison. It stays a term until it is needed as a bool.
template <bool eager>
struct Condition : Symbol<eager> {
  explicit Condition(const Term& truth) : Symbol<eager>{truth} {}
  operator bool() const { return branch_on(this->term); }
  Condition operator!() const { return Condition(!this->term); }
  Traced<eager> operator-() const { return -Traced<eager>(*this); }
};

template <bool eager>
class Traced : public Symbol<eager> {
 public:
  using Symbol<eager>::term;

  Traced() = default;
  template <std::convertible_to<Term> Value>
  Traced(const Value& value) : Symbol<eager>{value} {}
  Traced(const Condition<eager>& condition) : Symbol<eager>{condition.term} {}

  explicit operator bool() const { return branch_on(term); }
  template <MachineInteger Value>
  explicit operator Value() const {
    return static_cast<Value>(cast_on_path(term, 8 * sizeof(Value), Value(-1) < Value(1)));
  }

  // These catch a call such as std::sqrt, and an operand such as 20.0.
  template <std::same_as<double> Value>
  operator Value() const FIBSQRT_REFUSED(FIBSQRT_NO_FLOATS);
  template <std::floating_point Value>
  explicit Traced(Value value) FIBSQRT_REFUSED(FIBSQRT_NO_FLOATS);

  // The functions of the engine's integer.hpp and digits.hpp call these.
  Traced unit(int digits, const Traced& radix) const { return term.unit(digits, radix.term); }
  Traced index_into(const std::vector<Term>& table) const { return term.index_into(table); }
  BigInt value_or_limit() const { return term.value_or_limit(); }
  template <class Test>
  static Traced counted_by_halving(const Traced& B, const Test& holds) {
    return Term::counted_by_halving(B.term,
                                    [&](const Term& d) { return Traced(holds(Traced(d))).term; });
  }

  Condition<eager> operator!() const { return Condition<eager>(!term); }
  Traced operator-() const { return -term; }
  Traced operator~() const { return ~term; }
  Traced operator+() const { return *this; }
  Traced& operator++() { return *this = term + 1; }
  Traced& operator--() { return *this = term - 1; }
  Traced operator++(int) { return std::exchange(*this, term + 1); }
  Traced operator--(int) { return std::exchange(*this, term - 1); }
  friend Traced abs(const Traced& x) { return fibsqrt::max(x.term, -x.term); }
};

template <class X>
inline constexpr bool is_eager = std::is_base_of_v<Symbol<true>, X>;

template <class X>
concept AnySymbol = is_eager<X> || std::is_base_of_v<Symbol<false>, X>;

// An operand such as 20.0 is refused in the fewest lines by our operator under GCC, and by C++'s
// own under Clang.
template <class X>
concept AnyOperand = AnySymbol<X> ||
#ifndef __clang__
    std::floating_point<X> ||
#endif
    std::convertible_to<X, Term>;

/// The operators take both sides as they come, so that they are a better match than C++'s own.
template <class X, class Y>
concept TracedOperands = (AnySymbol<X> && AnyOperand<Y>) || (AnySymbol<Y> && AnyOperand<X>);

// NOLINTBEGIN(bugprone-macro-parentheses): an operator's sign cannot stand in brackets.
#define FIBSQRT_OPERATOR(sign, Result, allowed)                                            \
  template <class X, class Y, bool eager = is_eager<X> || is_eager<Y>>                     \
  requires(TracedOperands<X, Y> && (allowed)) auto operator sign(const X& x, const Y& y) { \
    return Result<eager>(Traced<eager>(x).term sign Traced<eager>(y).term);                \
  }
#define FIBSQRT_ARITHMETIC(sign)                                                  \
  FIBSQRT_OPERATOR(sign, Traced, true)                                            \
  template <bool eager>                                                           \
  Traced<eager>& operator sign##=(Traced<eager>& x,                               \
                                  const std::type_identity_t<Traced<eager>>& y) { \
    return x = x sign y;                                                          \
  }
// NOLINTEND(bugprone-macro-parentheses)

FIBSQRT_ARITHMETIC(+)
FIBSQRT_ARITHMETIC(-)
FIBSQRT_ARITHMETIC(*)
FIBSQRT_ARITHMETIC(/)
FIBSQRT_ARITHMETIC(%)
FIBSQRT_ARITHMETIC(<<)
FIBSQRT_ARITHMETIC(>>)
FIBSQRT_ARITHMETIC(&)
FIBSQRT_ARITHMETIC(|)
FIBSQRT_ARITHMETIC(^)
FIBSQRT_OPERATOR(<, Condition, true)
FIBSQRT_OPERATOR(>, Condition, true)
FIBSQRT_OPERATOR(<=, Condition, true)
FIBSQRT_OPERATOR(>=, Condition, true)
FIBSQRT_OPERATOR(==, Condition, true)
FIBSQRT_OPERATOR(!=, Condition, true)
FIBSQRT_OPERATOR(&&, Condition, eager)
FIBSQRT_OPERATOR(||, Condition, eager)

#undef FIBSQRT_ARITHMETIC
#undef FIBSQRT_OPERATOR
#undef FIBSQRT_REFUSED
#undef FIBSQRT_NO_FLOATS

}  // namespace fibsqrt::detail
