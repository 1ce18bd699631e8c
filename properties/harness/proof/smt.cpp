#include "harness/proof/smt.hpp"

#include "harness/text/error.hpp"

namespace fibsqrt::detail {
namespace {

using Listing = std::vector<Instruction>;

std::string step_constraints(bool with_digit) {
  std::string text =
      "; One step: N = 100a^2 + c.\n"
      "(declare-const a Int)\n(declare-const r Int)\n(declare-const b1 Int)\n"
      "(declare-const b0 Int)\n(declare-const c Int)\n"
      "(assert (and (<= 0 a) (<= 0 r (* 2 a)) (<= 0 b1 9) (<= 0 b0 9)))\n"
      "(assert (= c (+ (* 100 r) (* 10 b1) b0)))\n";
  if (!with_digit) return text;
  text +=
      "; The true digit t: (10a + t)^2 <= N < (10a + t + 1)^2, less 100a^2 on every side.\n"
      "(declare-const t Int)\n(assert (or";
  for (int t = 0; t <= 9; ++t) {
    text += fmt::format("\n  (and (= t {}) (<= (+ (* {} a) {}) c) (< c (+ (* {} a) {})))", t,
                        20 * t, t * t, 20 * (t + 1), (t + 1) * (t + 1));
  }
  return text + "))\n";
}

/// Instruction i as an Int.
std::string as_number(const Listing& code, std::size_t i) {
  const Instruction& it = code[i];
  if (it.op == Op::variable) return std::string(name_of(it.variable));
  if (it.op == Op::constant) {
    return it.value < 0 ? fmt::format("(- {})", BigInt(-it.value)) : to_decimal(it.value);
  }
  return gives_truth(it.op) ? fmt::format("(ite v{} 1 0)", i) : fmt::format("v{}", i);
}

/// Instruction i as a Bool.
std::string as_truth(const Listing& code, std::size_t i) {
  return gives_truth(code[i].op) ? fmt::format("v{}", i)
                                 : "(distinct " + as_number(code, i) + " 0)";
}

bool is_linear(const Listing& code, const Instruction& it) {
  const Instruction& x = code[it.operands[0]];
  const Instruction& y = code[it.operands[1]];
  if (it.op == Op::multiply) return x.op == Op::constant || y.op == Op::constant;
  if (it.op == Op::divide) return y.op == Op::constant && y.value > 0;
  return true;
}

template <class... Arguments>
std::string call(std::string_view function, const Arguments&... arguments) {
  return "(" + std::string(function) + ((" " + std::string(arguments)) + ...) + ")";
}

std::string meaning(const Listing& code, const Instruction& it) {
  const std::string x = as_number(code, it.operands[0]);
  const std::string y = as_number(code, it.operands[1]);
  const std::string z = as_number(code, it.operands[2]);
  const std::string p = as_truth(code, it.operands[0]);
  const std::string q = as_truth(code, it.operands[1]);
  switch (it.op) {
    case Op::add: return call("+", x, y);
    case Op::subtract: return call("-", x, y);
    case Op::multiply: return call("*", x, y);
    case Op::minimum: return call("ite", call("<", x, y), x, y);
    case Op::maximum: return call("ite", call("<", x, y), y, x);
    case Op::less: return call("<", x, y);
    case Op::less_equal: return call("<=", x, y);
    case Op::equal: return call("=", x, y);
    case Op::both: return call("and", p, q);
    case Op::either: return call("or", p, q);
    case Op::select: return call("ite", p, y, z);
    case Op::divide: break;
    case Op::constant:
    case Op::variable: throw std::logic_error("a constant or a variable has no definition");
  }
  // SMT-LIB's div rounds down only for a positive divisor, and leaves x / 0 open.
  std::string by_positive = call("div", x, y);
  if (is_linear(code, it)) return by_positive;
  const std::string by_negative = call("div", call("-", x), call("-", y));
  return call("ite", call(">", y, "0"), by_positive,
              call("ite", call("<", y, "0"), by_negative, "0"));
}

std::string definition(const Listing& code, std::size_t i, Encoding encoding) {
  const Instruction& it = code[i];
  if (encoding == Encoding::linear && !is_linear(code, it)) {
    return fmt::format("(declare-const v{} Int)\n", i);
  }
  // A solver expands each define-fun in place, which would multiply nested choices out.
  if (it.op == Op::select || it.op == Op::minimum || it.op == Op::maximum) {
    return fmt::format("(declare-const v{0} Int) (assert (= v{0} {1}))\n", i, meaning(code, it));
  }
  return fmt::format("(define-fun v{} () {} {})\n", i, gives_truth(it.op) ? "Bool" : "Int",
                     meaning(code, it));
}

}  // namespace

std::string smt_query(const Program& goal, Encoding encoding) {
  const Listing& code = goal.code();
  bool with_digit = false;
  std::string definitions;
  for (std::size_t i = 0; i < code.size(); ++i) {
    with_digit = with_digit || code[i].variable == Variable::t;
    if (!code[i].is_leaf()) definitions += definition(code, i, encoding);
  }
  return fmt::format("(set-logic {})\n{}; The goal.\n{}(assert {})\n(check-sat)\n",
                     encoding == Encoding::linear ? "QF_LIA" : "QF_NIA",
                     step_constraints(with_digit), definitions, as_truth(code, code.size() - 1));
}

}  // namespace fibsqrt::detail
