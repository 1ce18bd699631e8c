#include <algorithm>
#include <cmath>

#include "harness/formula/node.hpp"
#include "harness/text/error.hpp"

namespace fibsqrt::detail {
namespace {

/// While a generic rule is traced: the condition that none of its divisors is zero.
thread_local Term* traced_definedness = nullptr;

bool is(const Term& term, int value) { return is_constant(term) && term.node().value == value; }

bool same(const Term& x, const Term& y) {
  return &x.node() == &y.node() ||
         (is_constant(x) && is_constant(y) && x.node().value == y.node().value);
}

void measure(Node& node) {
  const bool truth = gives_truth(node.op);
  for (std::size_t i = 0; i < node.operands.size(); ++i) {
    const Node& operand = node.operands[i].node();
    node.depth = std::max(node.depth, operand.depth + 1);
    if (truth || (node.op == Op::select && i == 0)) continue;
    node.never_negative = node.never_negative && operand.never_negative && node.op != Op::subtract;
    if (node.op == Op::multiply) {
      node.degree += operand.degree;
      node.digits += operand.digits;
    } else if (node.op != Op::divide || i == 0) {
      const bool sum = i == 1 && (node.op == Op::add || node.op == Op::subtract);
      const double gap = std::abs(node.digits - operand.digits);
      node.degree = std::max(node.degree, operand.degree);
      node.digits =
          std::max(node.digits, operand.digits) + (sum ? std::log10(1 + std::pow(10.0, -gap)) : 0);
    }
  }
}

[[noreturn]] void too_large() {
  refuse("too large: the limit for a constant is {} digits", max_constant_digits);
}

/// 1 if `term` is true, else 0.
Term truth_of(const Term& term) { return gives_truth(term.node().op) ? term : term != 0; }

}  // namespace

Term make(Op op, std::vector<Term> operands) {
  if (std::all_of(operands.begin(), operands.end(), is_constant)) {
    return operate_exactly(op, operands[0].node().value, operands[1].node().value,
                           operands.back().node().value);
  }
  Node node;
  node.op = op;
  node.operands = std::move(operands);
  measure(node);
  if (node.digits > 2 * max_constant_digits) too_large();
  if (node.degree > max_degree) refuse("too large: the limit for the degree is {}", max_degree);
  if (node.depth > max_term_depth) refuse("too deep: the limit is {} operations", max_term_depth);
  return Term(std::make_shared<const Node>(std::move(node)));
}

Term variable(Variable name) {
  Node node;
  node.op = Op::variable;
  node.variable = name;
  node.degree = 1;
  return Term(std::make_shared<const Node>(std::move(node)));
}

Term::Term(const BigInt& value) {
  static const BigInt limit = power_of_ten(max_constant_digits);
  if (abs(value) >= limit) too_large();
  Node node;
  node.value = value;
  node.digits = abs(value) < 2 ? 0 : (static_cast<double>(msb(abs(value))) + 1) * std::log10(2.0);
  node.never_negative = value >= 0;
  node_ = std::make_shared<const Node>(std::move(node));
}

Term Term::choose(const Term& yes, const Term& no) const {
  if (is_constant(*this)) return is(*this, 0) ? no : yes;
  if (same(yes, no)) return yes;
  if (node().op == Op::less) {
    const std::vector<Term>& sides = node().operands;
    if (same(sides[0], yes) && same(sides[1], no)) return make(Op::minimum, sides);
    if (same(sides[0], no) && same(sides[1], yes)) return make(Op::maximum, sides);
  }
  return make(Op::select, {*this, yes, no});
}

Term operator+(const Term& x, const Term& y) { return is(y, 0) ? x : make(Op::add, {x, y}); }
Term operator-(const Term& x, const Term& y) { return is(y, 0) ? x : make(Op::subtract, {x, y}); }
Term operator*(const Term& x, const Term& y) { return is(y, 1) ? x : make(Op::multiply, {x, y}); }
Term operator<(const Term& x, const Term& y) { return make(Op::less, {x, y}); }
Term operator<=(const Term& x, const Term& y) { return make(Op::less_equal, {x, y}); }
Term operator==(const Term& x, const Term& y) { return make(Op::equal, {x, y}); }

Term operator&&(const Term& x, const Term& y) {
  if (is_constant(x)) return x.choose(truth_of(y), 0);
  return is_constant(y) ? y.choose(truth_of(x), 0) : make(Op::both, {x, y});
}

Term operator||(const Term& x, const Term& y) {
  if (is_constant(x)) return x.choose(1, truth_of(y));
  return is_constant(y) ? y.choose(1, truth_of(x)) : make(Op::either, {x, y});
}

Term operator/(const Term& x, const Term& y) {
  if (traced_definedness != nullptr) *traced_definedness = *traced_definedness && y != 0;
  if (x.node().never_negative && y.node().never_negative) return floor_divide(x, y);
  return ((x < 0) == (y < 0)).choose(floor_divide(x, y), -floor_divide(-x, y));
}

Term floor_divide(const Term& x, const Term& y) { return make(Op::divide, {x, y}); }

bool is_constant(const Term& term) { return term.node().op == Op::constant; }

Step<Term> symbolic_step() {
  return {variable(Variable::a), variable(Variable::r), variable(Variable::b1),
          variable(Variable::b0), variable(Variable::c)};
}

Term true_digit() { return variable(Variable::t); }

Partial trace_rule(const std::function<Term(const Step<Term>&)>& rule) {
  Partial result;
  Term* const outer = std::exchange(traced_definedness, &result.defined);
  try {
    result.value = rule(symbolic_step());
  } catch (...) {
    traced_definedness = outer;
    throw;
  }
  traced_definedness = outer;
  return result;
}

BigInt operate_exactly(Op op, const BigInt& x, const BigInt& y, const BigInt& z) {
  if (op == Op::divide) return floor_quotient(x, y);
  BigInt result;
  with_operation(op, [&](auto known) { result = operate<decltype(known)::value>(x, y, z); });
  return result;
}

}  // namespace fibsqrt::detail
