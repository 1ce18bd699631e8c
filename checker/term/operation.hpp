#pragma once

#include <array>
#include <cstdint>
#include <string_view>
#include <utility>

#include "fibsqrt/digits.hpp"

// The operations of a term: what each computes, and what the rest of the checker may assume of it.
// A new one needs a row of operation_table and a line of operate().

namespace fibsqrt::detail {

/// A shard's fingerprint hashes these numbers, so a new operation goes at the end.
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
  logical_and,
  logical_or,
  select,
  unit,           ///< fibsqrt::unit(x, digits, radix), and 1 for x < 0
  uninterpreted,  ///< its operand, which a solver sees only as some integer
  with_lemma,  ///< its first operand. The second is a fact, true at every step, to tell a solver.
};

/// How a result moves with its operands x and y. Interval arithmetic rests on this, and has a case
/// for each.
enum class Monotonicity : std::uint8_t {
  leaf,
  rising,        ///< never falls as x or y rises. A third operand is a constant.
  falling_in_x,  ///< never rises with x, and never falls as y rises
  falling_in_y,
  bilinear,  ///< monotonic in each while the other is fixed, in either direction
  quotient,  ///< the same, except where y passes 0
  equality,
  in_truth,  ///< rises with the truth of x and of y
  choice,    ///< y where x is true, and z elsewhere
};

/// A bound on the size of a result, in those of its operands.
enum class Growth : std::uint8_t { none, truth, sum, product, first, largest, chosen };

struct Operation {
  Op op;
  std::size_t arity;
  Monotonicity monotonicity;
  Growth growth;
  bool keeps_sign;             ///< it is never negative unless an operand is
  std::string_view sign = {};  ///< in a formula: an infix sign, or else the name of a function
  int precedence = 0;          ///< of an infix sign
  /// In SMT-LIB, where {0} to {2} are the operands as numbers, and {3} and {4} the first two as
  /// truths. It is empty if a solver is to take the result for any number.
  std::string_view smt = {};
};

inline constexpr auto operation_table = [] {
  using enum Monotonicity;
  using enum Growth;
  return std::to_array<Operation>({
      {Op::constant, 0, leaf, none, true},
      {Op::variable, 0, leaf, none, true},
      {Op::add, 2, rising, sum, true, " + ", 5, "(+ {0} {1})"},
      {Op::subtract, 2, falling_in_y, sum, false, " - ", 5, "(- {0} {1})"},
      {Op::multiply, 2, bilinear, product, true, "*", 6, "(* {0} {1})"},
      // SMT-LIB's div rounds down only for a positive divisor, and leaves x / 0 open.
      {Op::divide, 2, quotient, first, true, "/", 6,
       "(ite (> {1} 0) (div {0} {1}) (ite (< {1} 0) (div (- {0}) (- {1})) 0))"},
      {Op::minimum, 2, rising, largest, true, "min", 0, "(ite (< {0} {1}) {0} {1})"},
      {Op::maximum, 2, rising, largest, true, "max", 0, "(ite (< {0} {1}) {1} {0})"},
      {Op::less, 2, falling_in_x, truth, true, " < ", 4, "(< {0} {1})"},
      {Op::less_equal, 2, falling_in_x, truth, true, " <= ", 4, "(<= {0} {1})"},
      {Op::equal, 2, equality, truth, true, " == ", 3, "(= {0} {1})"},
      {Op::logical_and, 2, in_truth, truth, true, " && ", 2, "(and {3} {4})"},
      {Op::logical_or, 2, in_truth, truth, true, " || ", 1, "(or {3} {4})"},
      {Op::select, 3, choice, chosen, true, "", 0, "(ite {3} {1} {2})"},
      {Op::unit, 3, rising, product, true, "unit"},
      {Op::uninterpreted, 1, rising, first, true},
      {Op::with_lemma, 2, rising, first, true, "", 0, "{0}"},
  });
}();

/// Throws for an operation that has no row.
constexpr const Operation& operation_of(Op op) {
  return operation_table.at(static_cast<std::size_t>(op));
}

constexpr std::size_t arity_of(Op op) { return operation_of(op).arity; }

/// Whether the result is 0 or 1.
constexpr bool gives_truth(Op op) { return operation_of(op).growth == Growth::truth; }

/// x / y rounded down, or 0 if y is 0.
template <class Int>
Int floor_quotient(const Int& x, const Int& y) {
  if (y == 0) return 0;
  const Int quotient = x / y;
  return (x < 0) != (y < 0) && quotient * y != x ? quotient - 1 : quotient;
}

/// The meaning of each operation, on any type of integer. Only division has a branch, so a loop
/// over any other vectorises.
template <Op op, class Int>
[[gnu::always_inline]] inline Int operate(const Int& x, const Int& y, const Int& z) {
  if constexpr (op == Op::add) return x + y;
  if constexpr (op == Op::subtract) return x - y;
  if constexpr (op == Op::multiply) return x * y;
  if constexpr (op == Op::divide) return floor_quotient(x, y);
  if constexpr (op == Op::minimum) return x < y ? x : y;
  if constexpr (op == Op::maximum) return x < y ? y : x;
  if constexpr (op == Op::less) return int{x < y};
  if constexpr (op == Op::less_equal) return int{x <= y};
  if constexpr (op == Op::equal) return int{x == y};
  if constexpr (op == Op::logical_and) return int{x != 0} & int{y != 0};
  if constexpr (op == Op::logical_or) return int{x != 0} | int{y != 0};
  if constexpr (op == Op::select) return x != 0 ? y : z;
  if constexpr (op == Op::unit) return x < 0 ? Int(1) : fibsqrt::unit(x, static_cast<int>(y), z);
  if constexpr (op == Op::uninterpreted || op == Op::with_lemma) return x;
}

/// Calls `visit` with `op` as a compile-time constant, unless it is a leaf.
template <class Visitor>
void with_operation(Op op, const Visitor& visit) {
  const auto at_row = [&]<std::size_t row>() {
    constexpr Op known = operation_table[row].op;
    static_assert(static_cast<std::size_t>(known) == row, "the rows must be in the order of Op");
    if constexpr (arity_of(known) > 0) {
      if (op == known) visit(std::integral_constant<Op, known>{});
    }
  };
  [&]<std::size_t... rows>(std::index_sequence<rows...>) {
    (at_row.template operator()<rows>(), ...);
  }
  (std::make_index_sequence<operation_table.size()>());
}

/// The exact value of any operation.
BigInt operate_exactly(Op op, const BigInt& x, const BigInt& y, const BigInt& z);

}  // namespace fibsqrt::detail
