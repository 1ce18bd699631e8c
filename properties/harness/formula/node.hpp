#pragma once

#include <array>
#include <cstdint>
#include <string_view>
#include <vector>

#include "fibsqrt/detail/term.hpp"

namespace fibsqrt::detail {

/// The limits of any term. They bound the size of every value that it computes.
inline constexpr int max_degree = 64;
inline constexpr int max_constant_digits = 1000;
inline constexpr int max_term_depth = 2000;

inline constexpr UInt128 max_base = UInt128{1} << 64U;

enum class Op : std::uint8_t {
  constant,
  variable,
  add,
  subtract,
  multiply,
  divide,  ///< rounds down; x / 0 is 0
  minimum,
  maximum,
  less,
  less_equal,
  equal,
  both,
  either,
  select,
  unit,    ///< fibsqrt::unit(x, digits, radix), and 1 for x < 0
  hidden,  ///< its operand, which a solver sees only as some integer
  given,   ///< its first operand. The second is a fact, true at every step, to tell a solver.
};

constexpr std::size_t arity_of(Op op) {
  if (op == Op::select || op == Op::unit) return 3;
  return op == Op::hidden ? 1 : 2;
}

/// Whether the result is 0 or 1.
constexpr bool gives_truth(Op op) { return op >= Op::less && op <= Op::either; }

/// `t` is the true digit. Only the suite's own goals use it, never a rule. B is a
/// variable only where a rule is judged in every base at once. c_high is the last c of a
/// stretch of N that is judged at once; for a single step it is c.
enum class Variable : std::uint8_t { a, r, b1, b0, c, t, B, c_high };

constexpr std::string_view name_of(Variable variable) {
  constexpr std::array<std::string_view, 8> names{"a", "r", "b1", "b0", "c", "t", "B", "c_high"};
  return names.at(static_cast<std::size_t>(variable));
}

struct Node {
  BigInt value;
  std::vector<Term> operands;
  // A bound on the size of the value: at most 10^digits · (the largest variable)^degree.
  double digits = 0;
  int degree = 0;
  int depth = 0;
  Op op = Op::constant;
  Variable variable = Variable::a;
  bool never_negative = true;
};

Term variable(Variable name);

/// `op` on its operands. Refuses a term past the limits above.
Term make(Op op, std::vector<Term> operands);

Step<Term> symbolic_step(const Term& B = 10);
Term true_digit();

/// Division as formulas have it.
Term floor_divide(const Term& x, const Term& y);

inline Term hidden(const Term& x) { return make(Op::hidden, {x}); }
inline Term given(const Term& x, const Term& fact) { return make(Op::given, {x, fact}); }

bool is_constant(const Term& term);
bool is_constant(const Term& term, int value);

/// x / y rounded down, or 0 if y is 0.
template <class Int>
Int floor_quotient(const Int& x, const Int& y) {
  if (y == 0) return 0;
  const Int quotient = x / y;
  return (x < 0) != (y < 0) && quotient * y != x ? quotient - 1 : quotient;
}

/// The meaning of each operation but division, on any type of integer. It has no short circuit, so
/// that a loop over it vectorises.
template <Op op, class Int>
[[gnu::always_inline]] inline Int operate(const Int& x, const Int& y, const Int& z) {
  if constexpr (op == Op::add) return x + y;
  if constexpr (op == Op::subtract) return x - y;
  if constexpr (op == Op::multiply) return x * y;
  if constexpr (op == Op::minimum) return x < y ? x : y;
  if constexpr (op == Op::maximum) return x < y ? y : x;
  if constexpr (op == Op::less) return int{x < y};
  if constexpr (op == Op::less_equal) return int{x <= y};
  if constexpr (op == Op::equal) return int{x == y};
  if constexpr (op == Op::both) return int{x != 0} & int{y != 0};
  if constexpr (op == Op::either) return int{x != 0} | int{y != 0};
  if constexpr (op == Op::select) return x != 0 ? y : z;
  if constexpr (op == Op::unit) return x < 0 ? Int(1) : fibsqrt::unit(x, static_cast<int>(y), z);
  if constexpr (op == Op::hidden || op == Op::given) return x;
}

/// Calls `visit` with `op` as a compile-time constant, for the operations of operate().
template <class Visitor>
void with_operation(Op op, const Visitor& visit) {
  const auto among = [&]<Op... ops>() {
    ((op == ops ? visit(std::integral_constant<Op, ops>{}) : void()), ...);
  };
  among.template operator()<Op::add, Op::subtract, Op::multiply, Op::minimum, Op::maximum, Op::less,
                            Op::less_equal, Op::equal, Op::both, Op::either, Op::select, Op::unit,
                            Op::hidden, Op::given>();
}

/// The exact value of any operation.
BigInt operate_exactly(Op op, const BigInt& x, const BigInt& y, const BigInt& z);

}  // namespace fibsqrt::detail
