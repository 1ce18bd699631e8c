#pragma once

#include <concepts>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "fibsqrt/step.hpp"

namespace fibsqrt::detail {

struct Node;

/// An integer expression in the variables of a step: the one representation of every rule. A
/// built-in rule that is called with a Step<Term> returns its own definition.
///
/// The operators mean what they do in C++ on unbounded integers: `/` truncates, a comparison is 0
/// or 1, and any value but 0 is true. A term is total, with x / 0 = 0; see GuardedTerm.
class Term {
 public:
  template <class Value>
  requires std::integral<Value> || MachineInteger<Value> Term(Value value) : Term(BigInt(value)) {}
  Term(const BigInt& value = 0);
  explicit Term(std::shared_ptr<const Node> node) : node_(std::move(node)) {}

  const Node& node() const { return *node_; }

  // The functions of the engine's integer.hpp and digits.hpp call these.
  Term choose(const Term& yes, const Term& no) const;
  Term unit(int digits, const Term& radix) const;
  Term index_into(const std::vector<Term>& table) const;
  BigInt value_or_limit() const;
  static Term counted_by_halving(const Term& B, const std::function<Term(const Term&)>& holds);

  Term operator!() const;
  Term operator-() const;
  Term operator~() const;
  Term operator+() const { return *this; }

 private:
  std::shared_ptr<const Node> node_;
};

enum class Operator {
  add,
  subtract,
  multiply,
  divide,
  modulo,
  shift_left,
  shift_right,
  bit_and,
  bit_or,
  bit_xor,
  less,
  less_equal,
  equal,
  logical_and,
  logical_or,
};

/// Refuses a shift whose count is no constant, and a mask that bit_and() refuses.
Term apply_operator(Operator op, const Term& x, const Term& y);

/// The operators take both sides as they come, so that they apply only where one is a Term.
template <class X, class Y>
concept TermOperands = (std::same_as<X, Term> && std::convertible_to<Y, Term>) ||
                       (std::same_as<Y, Term> && std::convertible_to<X, Term>);

// NOLINTBEGIN(bugprone-macro-parentheses): an operator's sign cannot stand in brackets.
#define FIBSQRT_OPERATOR(sign, result) \
  template <class X, class Y>          \
  requires TermOperands<X, Y> Term operator sign(const X& x, const Y& y) { return result; }
#define FIBSQRT_ARITHMETIC(sign, name)                         \
  FIBSQRT_OPERATOR(sign, apply_operator(Operator::name, x, y)) \
  inline Term& operator sign##=(Term& x, const Term& y) { return x = x sign y; }
// NOLINTEND(bugprone-macro-parentheses)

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
FIBSQRT_OPERATOR(<, apply_operator(Operator::less, x, y))
FIBSQRT_OPERATOR(>, apply_operator(Operator::less, y, x))
FIBSQRT_OPERATOR(<=, apply_operator(Operator::less_equal, x, y))
FIBSQRT_OPERATOR(>=, apply_operator(Operator::less_equal, y, x))
FIBSQRT_OPERATOR(==, apply_operator(Operator::equal, x, y))
FIBSQRT_OPERATOR(!=, !apply_operator(Operator::equal, x, y))
FIBSQRT_OPERATOR(&&, apply_operator(Operator::logical_and, x, y))
FIBSQRT_OPERATOR(||, apply_operator(Operator::logical_or, x, y))

#undef FIBSQRT_ARITHMETIC
#undef FIBSQRT_OPERATOR

inline Term& operator++(Term& x) { return x += 1; }
inline Term& operator--(Term& x) { return x -= 1; }
inline Term operator++(Term& x, int) { return std::exchange(x, x + 1); }
inline Term operator--(Term& x, int) { return std::exchange(x, x - 1); }

/// A variable that a rule reads or a value that it computes, which a machine type must hold.
struct Computed {
  Term value;
  Term reached = 1;             ///< the condition that the rule takes the branch on which it lies
  std::string text = {};        ///< as the formula has it; empty for a C++ rule
  bool is_shift_count = false;  ///< it must instead be less than the width of the type
};

/// A place where compiled code would not compute what the rule's term does. In a generic rule that
/// is because of the type that C++ gives a value. In a source file it is any undefined behaviour.
struct Hazard {
  enum class Cause { overflow, undefined };

  Term happens;
  Term value;
  std::string complaint;
  bool is_certain;  ///< or else a doubt: we do not know that the value has the type complained of
  Cause cause = Cause::overflow;
  std::string place = {};       ///< in a source file, as "sqrt.c:12"
  std::string expression = {};  ///< the value as that file has it, or "" if the fault has none
};

/// A value, and the condition under which it has one.
struct GuardedTerm {
  Term value;
  Term defined = 1;
  std::vector<Computed> computed = {};  ///< on the way to the value, in order
  std::vector<Hazard> hazards = {};
  std::optional<Term> remainder = {};  ///< of a rule that gives one beside its digit
};

/// Calls a rule that has no branch on the variables of a step in base B. C++ evaluates both
/// alternatives of choose(), so every operation that the rule wrote counts, whether its result is
/// used or not.
GuardedTerm trace_rule(const std::function<Term(const Step<Term>&)>& rule, const Term& B = 10);

}  // namespace fibsqrt::detail
