#include <algorithm>
#include <cmath>

#include "checker/io/error.hpp"
#include "checker/term/node.hpp"

namespace fibsqrt::detail {
namespace {

bool same(const Term& x, const Term& y) {
  return &x.node() == &y.node() ||
         (is_constant(x) && is_constant(y) && x.node().value == y.node().value);
}

/// Works out the depth of a node, and the bounds on its size and sign, from those of its operands.
void measure(Node& node) {
  const Operation& operation = operation_of(node.op);
  const Growth growth = operation.growth;
  for (std::size_t i = 0; i < node.operands.size(); ++i) {
    const Node& operand = node.operands[i].node();
    node.depth = std::max(node.depth, operand.depth + 1);
    if (growth == Growth::truth || (growth == Growth::chosen && i == 0) ||
        (node.op == Op::with_lemma && i == 1))
      continue;
    node.never_negative = node.never_negative && operand.never_negative && operation.keeps_sign;
    if (growth == Growth::product) {
      node.degree += operand.degree;
      node.digits += operand.digits;
    } else if (growth != Growth::first || i == 0) {
      const double gap = std::abs(node.digits - operand.digits);
      const bool carries = i == 1 && growth == Growth::sum;
      node.degree = std::max(node.degree, operand.degree);
      node.digits = std::max(node.digits, operand.digits) +
                    (carries ? std::log10(1 + std::pow(10.0, -gap)) : 0);
    }
  }
}

[[noreturn]] void too_large() {
  refuse("too large: the limit for a constant is {} digits", max_constant_digits);
}

}  // namespace

Term make(Op op, std::vector<Term> operands) {
  if (std::all_of(operands.begin(), operands.end(), [](const Term& x) { return is_constant(x); })) {
    return operate_exactly(op, operands[0].node().value, operands[operands.size() / 2].node().value,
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

Term variable(Variable name, std::size_t number) {
  Node node;
  node.value = number;
  node.never_negative = name != Variable::result;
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
  if (is_constant(*this)) return is_constant(*this, 0) ? no : yes;
  if (same(yes, no)) return yes;
  if (node().op == Op::less) {
    const std::vector<Term>& sides = node().operands;
    if (same(sides[0], yes) && same(sides[1], no)) return make(Op::minimum, sides);
    if (same(sides[0], no) && same(sides[1], yes)) return make(Op::maximum, sides);
  }
  return make(Op::select, {*this, yes, no});
}

BigInt Term::value_or_limit() const { return is_constant(*this) ? node().value : BigInt(max_base); }

Term floor_divide(const Term& x, const Term& y) { return make(Op::divide, {x, y}); }

bool is_constant(const Term& term) { return term.node().op == Op::constant; }

bool is_constant(const Term& term, int value) {
  return is_constant(term) && term.node().value == value;
}

Step<Term> symbolic_step(const Term& B) {
  return {variable(Variable::a),  variable(Variable::r), variable(Variable::b1),
          variable(Variable::b0), variable(Variable::c), B};
}

Term true_digit() { return variable(Variable::t); }

BigInt operate_exactly(Op op, const BigInt& x, const BigInt& y, const BigInt& z) {
  BigInt result;
  with_operation(op, [&](auto known) { result = operate<decltype(known)::value>(x, y, z); });
  return result;
}

}  // namespace fibsqrt::detail
