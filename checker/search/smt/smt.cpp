#include "checker/search/smt/encodings.hpp"

#include "checker/io/error.hpp"

namespace fibsqrt::detail {
namespace {

using Listing = std::vector<Instruction>;

/// Each line holds of every step, on integers and so on reals too.
std::string step_constraints(const BigInt& base, std::string_view sort) {
  std::string text = "; One step in base B: N = B^2 a^2 + c.\n";
  for (const char* name : {"a", "r", "b1", "b0", "c"})
    text += fmt::format("(declare-const {} {})\n", name, sort);
  text += base == any_base
              ? fmt::format("(declare-const B {})\n(assert (<= 2 B {}))\n", sort, BigInt(max_base))
              : "";
  return text +
         fmt::format(
             "(assert (and (<= 0 a) (<= 0 r (* 2 a)) (<= 0 b1 (- {0} 1)) (<= 0 b0 (- {0} 1))))\n"
             "(assert (= c (+ (* {1} r) (* {0} b1) b0)))\n",
             base == any_base ? "B" : to_decimal(base),
             base == any_base ? "(* B B)" : to_decimal(base * base));
}

std::string digit_constraints(const BigInt& base, std::string_view sort, bool by_cases) {
  std::string text = fmt::format(
      "; The true digit t: (Ba + t)^2 <= N <= (Ba + t + 1)^2 - 1, less B^2 a^2 on every side.\n"
      "(declare-const t {})\n",
      sort);
  if (!by_cases) {
    return text + fmt::format(
                      "(assert (and (<= 0 t (- {0} 1)) (<= (* (+ (* 2 {0} a) t) t) c)\n"
                      "             (<= (+ c 1) (* (+ (* 2 {0} a) t 1) (+ t 1)))))\n",
                      base == any_base ? "B" : to_decimal(base));
  }
  text += "(assert (or";
  for (BigInt t = 0; t < base; ++t) {
    text += fmt::format("\n  (and (= t {}) (<= (+ (* {} a) {}) c) (<= (+ c 1) (+ (* {} a) {})))", t,
                        2 * base * t, t * t, 2 * base * (t + 1), (t + 1) * (t + 1));
  }
  return text + "))\n";
}

/// Instruction i as a number.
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

std::string meaning(const Listing& code, const Instruction& it) {
  const auto [x, y, z] = it.operands;
  const bool by_positive = it.op == Op::divide && is_linear(code, it);
  return fmt::format(fmt::runtime(by_positive ? "(div {0} {1})" : operation_of(it.op).smt),
                     as_number(code, x), as_number(code, y), as_number(code, z), as_truth(code, x),
                     as_truth(code, y));
}

/// Whether the query says of a value only that it is some number.
bool is_left_open(const Listing& code, const Instruction& it, Encoding encoding) {
  if (operation_of(it.op).smt.empty()) return true;
  if (encoding == Encoding::real) return it.op == Op::divide;
  return encoding == Encoding::linear && !is_linear(code, it);
}

/// QF_LIA has no `div`, and its only product is that of a numeral and a declared name.
std::string linear_definition(const Listing& code, std::size_t i) {
  const Instruction& it = code[i];
  std::size_t x = it.operands[0];
  std::size_t constant = it.operands[1];
  if (it.op == Op::divide) {
    return fmt::format(
        "(declare-const v{0} Int) (assert (and (<= (* {2} v{0}) {1}) (< {1} (+ (* {2} v{0}) "
        "{2}))))\n",
        i, as_number(code, x), as_number(code, constant));
  }
  if (code[constant].op != Op::constant) std::swap(x, constant);
  if (code[x].op == Op::variable) {
    return fmt::format("(define-fun v{} () Int (* {} {}))\n", i, as_number(code, constant),
                       as_number(code, x));
  }
  return fmt::format(
      "(declare-const u{0} Int) (assert (= u{0} {1})) (define-fun v{0} () Int (* {2} u{0}))\n", i,
      as_number(code, x), as_number(code, constant));
}

std::string definition(const Listing& code, std::size_t i, Encoding encoding,
                       std::string_view sort) {
  const Instruction& it = code[i];
  if (is_left_open(code, it, encoding)) return fmt::format("(declare-const v{} {})\n", i, sort);
  if (encoding == Encoding::linear && (it.op == Op::multiply || it.op == Op::divide)) {
    return linear_definition(code, i);
  }
  // A solver expands each define-fun in place, which would multiply nested choices out.
  if (it.op == Op::select || it.op == Op::minimum || it.op == Op::maximum) {
    return fmt::format("(declare-const v{0} {1}) (assert (= v{0} {2}))\n", i, sort,
                       meaning(code, it));
  }
  return fmt::format("(define-fun v{} () {} {})\n", i, gives_truth(it.op) ? "Bool" : sort,
                     meaning(code, it));
}

}  // namespace

std::string smt_query(const Program& goal, const BigInt& base, Encoding encoding) {
  constexpr std::array<std::string_view, 3> logics{"QF_LIA", "QF_NIA", "QF_NRA"};
  const std::string_view sort = encoding == Encoding::real ? "Real" : "Int";
  const Listing& code = goal.code();
  const std::vector<bool> seen = goal.seen_by_solvers();
  std::string digit;
  std::string definitions;
  for (std::size_t i = 0; i < code.size(); ++i) {
    if (seen[i] && code[i].variable == Variable::t) {
      digit = digit_constraints(
          base, sort, has_few_digits(base) && (encoding != Encoding::real || base <= few_digits));
    }
    if (seen[i] && code[i].variable == Variable::result)
      definitions += fmt::format("(declare-const {} {})\n", as_number(code, i), sort);
    if (seen[i] && !code[i].is_leaf()) definitions += definition(code, i, encoding, sort);
  }
  return fmt::format("(set-logic {})\n{}{}; The goal.\n{}(assert {})\n(check-sat)\n",
                     logics.at(static_cast<std::size_t>(encoding)), step_constraints(base, sort),
                     digit, definitions, as_truth(code, code.size() - 1));
}

}  // namespace fibsqrt::detail
