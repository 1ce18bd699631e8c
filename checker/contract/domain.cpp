#include "checker/contract/domain.hpp"

#include "checker/contract/intervals.hpp"
#include "checker/frontend/formula/term_text.hpp"
#include "checker/io/error.hpp"
#include "checker/io/text.hpp"
#include "checker/term/node.hpp"
#include "fibsqrt/root.hpp"

namespace fibsqrt::detail {
namespace {

/// N < below. The order of N is that of (a, c), which keeps this linear.
Term is_below(const Step<Term>& step, const RuleContract& contract) {
  if (!contract.below) return 1;
  if (contract.base == any_base) return radicand(step) < *contract.below;
  const Step<BigInt> end = last_step_of(*contract.below, contract.base).step;
  return step.a < end.a || (step.a == end.a && step.c < end.c);
}

/// Whether `term` is plainly at least a, for a ≥ 1.
bool is_at_least_a(const Term& term, int depth = 6) {
  const Node& node = term.node();
  if (node.op == Op::variable) return node.variable == Variable::a;
  if (depth == 0 || (node.op != Op::add && node.op != Op::multiply)) return false;
  const auto keeps = [&](const Term& large, const Term& other) {
    const bool positive =
        is_constant(other) ? other.node().value > 0 : is_at_least_a(other, depth - 1);
    return is_at_least_a(large, depth - 1) &&
           (node.op == Op::add ? other.node().never_negative : positive);
  };
  return keeps(node.operands[0], node.operands[1]) || keeps(node.operands[1], node.operands[0]);
}

/// An a ≥ 1 from which on `condition` is plainly false, as it is from 100 for a < 100.
std::optional<BigInt> first_a_against(const Term& condition, int depth = 12) {
  const Node& node = condition.node();
  if (depth == 0 || !gives_truth(node.op)) return std::nullopt;
  const Term& x = node.operands[0];
  const Term& y = node.operands[1];
  if (node.op != Op::logical_and && node.op != Op::logical_or) {
    if (!is_constant(y) || !is_at_least_a(x)) return std::nullopt;
    return std::max<BigInt>(y.node().value + (node.op == Op::less ? 0 : 1), 1);
  }
  const std::optional<BigInt> left = first_a_against(x, depth - 1);
  const std::optional<BigInt> right = first_a_against(y, depth - 1);
  if (node.op == Op::logical_and) return least_of(left, right);
  return left && right ? std::optional(std::max(*left, *right)) : std::nullopt;
}

/// Whether it has the result of a real call, on which interval arithmetic has no bounds.
bool reads_results(const Program& program) {
  return std::ranges::count(program.code(), Variable::result, &Instruction::variable) > 0;
}

/// Whether a condition sets a lower bound on N or on a, or a value of N.
bool bounds_from_below(const Syntax& syntax) {
  if (is_comparison(syntax)) {
    const auto names = [&](std::size_t side, bool may_be_a) {
      const Syntax& part =
          side == 0 && syntax.extends_chain ? syntax.parts[0].parts[1] : syntax.parts[side];
      return part.kind == Syntax::Kind::name &&
             (part.text == "N" || (may_be_a && part.text == "a"));
    };
    const char sign = syntax.text[0];
    if (sign == '=' ? names(0, false) || names(1, false)
                    : sign != '!' && names(sign == '>' ? 0 : 1, true))
      return true;
  }
  return std::ranges::any_of(syntax.parts, bounds_from_below);
}

/// Whether `when` sets such a bound, and holds for some N of one pair of digits.
bool asks_for_less(const RuleContract& contract, const GuardedTerm& when) {
  if (is_constant(when.value) || trim(contract.when).empty() ||
      !bounds_from_below(parse_syntax(contract.when, {contract.relaxed_limits})))
    return false;
  const BigInt B = contract.base == any_base ? 2 : contract.base;
  const Program holds(when.defined && when.value);
  return !reads_results(holds) && first_step_where(holds, Box::of({0, 0}, B), 10'000).found;
}

}  // namespace

Domain domain_of_steps(const RuleContract& contract, const GuardedTerm& condition,
                       const Term& least_a) {
  if (contract.below >= power_of_ten(max_constant_digits))
    refuse("the bound on N has more than {} digits", max_constant_digits);
  const Step<Term> step = symbolic_step(base_term(contract.base));
  const Term lowest_a = max(least_a, 1);
  Domain domain{.base = contract.base,
                .first = contract.base * contract.base,
                .end = contract.below,
                .testable_below = contract.below,
                .includes = step.a >= lowest_a && is_below(step, contract) &&
                            (!condition.defined || condition.value),
                .is_defined = condition.defined,
                .asks_for_less = asks_for_less(contract, condition),
                .when = trim(contract.when)};
  const std::optional<BigInt> end_of_a = first_a_against(condition.value);
  if (end_of_a && is_constant(condition.defined, 1) && contract.base != any_base)
    domain.end = least_of(domain.end, BigInt(domain.first * *end_of_a * *end_of_a));

  std::string text = domain.when;
  if (!is_constant(lowest_a, 1)) {
    if (text.find_first_of("|?;") != std::string::npos) text = "(" + text + ")";
    text = fmt::format("a >= {}{}{}", term_text(least_a), text.empty() ? "" : " && ", text);
  }
  domain.formula = domain.condition = text;
  // A condition that keeps a rule's own bound on a need not show it again.
  if (is_constant(lowest_a) && !is_constant(lowest_a, 1) && !is_constant(condition.value) &&
      contract.base != any_base) {
    const Program meets(!condition.defined || condition.value);
    const Box lower = Box::of({1, lowest_a.node().value - 1}, contract.base);
    if (!reads_results(meets) && is_constant(restricted(meets, lower), 0))
      domain.condition = domain.when;
  }
  if (contract.below)
    domain.formula =
        fmt::format("N < {}{}", *contract.below, text.empty() ? "" : " && (" + text + ")");
  return domain;
}

Domain domain_of(const RuleContract& contract, const Term& least_a) {
  if (trim(contract.when).empty()) return domain_of_steps(contract, {1}, least_a);
  const GuardedTerm condition = at_place("in the condition", [&] {
    return parse_formula(
        contract.when, base_term(contract.base),
        with_calls({{contract.relaxed_limits}}, contract, domain_of_steps(contract, {1})));
  });
  return domain_of_steps(contract, as_condition(condition), least_a);
}

Dialect with_calls(Dialect dialect, const RuleContract& contract, const Domain& domain) {
  if (!contract.functions) return dialect;
  dialect.call = [source = contract.functions, domain](const auto& name, const auto& arguments,
                                                       const Term& reached) {
    return source->call(name, arguments, domain.includes && reached, domain)->result;
  };
  return dialect;
}

std::string domain_text(const Domain& domain, const RuleContract& contract) {
  return (contract.below ? " below " + bound_text(*contract.below) : "") +
         (domain.condition.empty() ? "" : " with " + one_line(domain.condition));
}

BigInt Domain::start() const {
  if (base == any_base || is_constant(includes)) return first;
  // Without an end, the search goes past any N that a constant of the condition could mean.
  const BigInt far = std::max<BigInt>(Program(includes).largest_constant(), BigInt(1) << 64);
  const BigInt stop = least_of(end, testable_below).value_or(4 * first * far * far);
  return std::max(first, std::min(next_n(first, stop), stop));
}

BigInt Domain::next_n(const BigInt& from, const BigInt& below) const {
  constexpr std::size_t effort = 100'000;
  const Program goal(includes);
  // A box of several a has all their steps, so the rest of the first a is a box of its own.
  const BigInt after_a = last_step_of(from, base).step.a + 1;
  BigInt start = from;
  for (const BigInt& stop : {std::min<BigInt>(base * base * after_a * after_a, below), below}) {
    if (start >= stop) continue;
    const FirstStep step = first_step_where(goal, Box::between(start, stop, base), effort);
    if (step.none_below < stop) return step.none_below;
    start = stop;
  }
  return start;
}

std::vector<std::string> Domain::warnings() const {
  if (!asks_for_less) return {};
  return {
      fmt::format("{} holds for some N below {}, but those are not judged: their root is one "
                  "digit, so they have no step",
                  quote(one_line(when)), base == any_base ? "B²" : bound_text(first))};
}

void Domain::refuse_undefined(const BigInt& n) const {
  refuse(
      "the condition {} is undefined at N = {}: it divides by zero, finds no digit, leaves a "
      "table or makes a call that fails",
      quote(when), n);
}

void Domain::refuse_empty() const {
  refuse("the domain is empty: no N {} meets {}",
         base == any_base ? "of any base" : fmt::format("≥ {}", first), quote(formula));
}

}  // namespace fibsqrt::detail
