#include "harness/rule/subject.hpp"

#include <algorithm>

#include "fibsqrt/root.hpp"
#include "harness/formula/derived.hpp"
#include "harness/formula/formula.hpp"
#include "harness/formula/syntax.hpp"
#include "harness/formula/term_text.hpp"
#include "harness/rule/thrown.hpp"
#include "harness/text/error.hpp"
#include "harness/text/text.hpp"

namespace fibsqrt::detail {
namespace {

Assumptions tidied(Assumptions assumptions, const Rule& rule) {
  assumptions.when = trim(assumptions.when);
  if (assumptions.type && !rule.definition) {
    refuse("the values inside an opaque rule cannot be seen, so its contract cannot name a type");
  }
  if (assumptions.below >= power_of_ten(max_constant_digits)) {
    refuse("the bound on N has more than {} digits", max_constant_digits);
  }
  return assumptions;
}

Partial parse_condition(const Assumptions& assumed, const Term& B) {
  if (assumed.when.empty()) return {1};
  return at_place("in the condition",
                  [&] { return parse_formula(assumed.when, B, assumed.is_composed); });
}

/// N < below. The order of N is that of (a, c), which keeps this linear.
Term is_below(const Step<Term>& step, const Assumptions& assumptions) {
  if (!assumptions.below) return 1;
  if (assumptions.base == any_base) return radicand(step) < *assumptions.below;
  const Step<BigInt> end = instance_of(*assumptions.below, assumptions.base).step;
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
  if (node.op != Op::both && node.op != Op::either) {
    if (!is_constant(y) || !is_at_least_a(x)) return std::nullopt;
    return std::max<BigInt>(y.node().value + (node.op == Op::less ? 0 : 1), 1);
  }
  const std::optional<BigInt> left = first_a_against(x, depth - 1);
  const std::optional<BigInt> right = first_a_against(y, depth - 1);
  if (node.op == Op::both) return least_of(left, right);
  return left && right ? std::optional(std::max(*left, *right)) : std::nullopt;
}

/// The condition that `type` does not allow a value that a rule computes.
Term is_disallowed(const Computed& part, const MachineType& type) {
  if (part.is_shift_count) return part.reached && part.value >= std::max(type.bits(), int_bits);
  const Term too_low = part.value.node().never_negative ? Term(0) : part.value < type.least;
  return part.reached && (too_low || part.value > type.most);
}

Term any_hazard(const Partial& rule) {
  std::vector<Term> ways;
  for (const Hazard& hazard : rule.hazards) ways.push_back(hazard.happens);
  return any_of(ways);
}

}  // namespace

std::string name_of(Way way, const Rule& rule) {
  if (way == Way::term) return "symbols";
  return way == Way::machine ? rule.machine_type() + "_t" : "BigInt";
}

Subject::Subject(Rule rule, Assumptions assumptions)
    : rule_(std::move(rule)),
      assumptions_(tidied(std::move(assumptions), rule_)),
      step_(symbolic_step(base_term(base()))),
      least_a_(max(rule_.least_a ? rule_.least_a(step_.B) : Term(0), 1)),
      condition_(parse_condition(assumptions_, step_.B)),
      domain_(step_.a >= least_a_ && is_below(step_, assumptions_) &&
              (!condition_.defined || condition_.value)),
      term_(opaque() ? Partial{} : rule_.definition(step_.B)),
      overflows_(any_hazard(term_) ||
                 (assumptions_.type ? overflows(*assumptions_.type) : Term(0))),
      codes_(code()),
      values_(term_.value),
      machine_end_(find_machine_end()) {
  if (rule_.on_machine && opaque() && !rule_.on_big && machine_end_.none_below == 0) {
    refuse("a Step<std::int64_t> holds a base of at most 2^29; take a Step<BigInt>");
  }
}

Subject Subject::in_base(const BigInt& base) const {
  Assumptions assumptions = assumptions_;
  assumptions.base = base;
  return Subject(rule_, assumptions);
}

std::string Subject::condition_formula() const {
  const std::string& when = assumptions_.when;
  if (is_constant(least_a_, 1)) return when;
  std::string own = "a >= " + term_text(is_constant(least_a_) ? least_a_ : rule_.least_a(step_.B));
  if (when.empty()) return own;
  const bool binds_looser = when.find_first_of("|?;") != std::string::npos;
  return own + " && " + (binds_looser ? "(" + when + ")" : when);
}

std::string Subject::domain_formula() const {
  std::string condition = condition_formula();
  if (!assumptions_.below) return condition;
  const std::string bound = fmt::format("N < {}", *assumptions_.below);
  return condition.empty() ? bound : fmt::format("{} && ({})", bound, condition);
}

std::vector<std::string> Subject::warnings() const {
  std::vector<std::string> all =
      rule_.origin == Origin::formula ? chain_warnings(rule_.name) : std::vector<std::string>{};
  if (assumptions_.when.empty()) return all;
  for (std::string& warning : chain_warnings(assumptions_.when)) all.push_back(std::move(warning));
  return all;
}

Term Subject::error() const {
  return (assumptions_.uncapped ? term_.value : cap(term_.value, step_.B)) - true_digit();
}

Term Subject::breaks(const Tolerance& tolerance) const {
  return domain_ && (!term_.defined || overflows_ || error() > tolerance.over ||
                     error() < BigInt(-tolerance.under));
}

Term Subject::needs_cap() const {
  if (assumptions_.uncapped) return 0;
  return chooses() && (term_.value < 0 || term_.value >= step_.B);
}

Term Subject::code() const {
  const Term within =
      term_.defined.choose(overflows_.choose(code_overflow, code_chosen), code_undefined);
  return domain_.choose(condition_.defined.choose(within, code_bad_condition), code_outside);
}

std::optional<BigInt> Subject::domain_end() const {
  std::optional<BigInt> end = assumptions_.below;
  if (!is_constant(condition_.defined, 1)) return end;
  if (const std::optional<BigInt> a = first_a_against(condition_.value)) {
    end = least_of(end, BigInt(first_n() * *a * *a));
  }
  return end;
}

Term Subject::overflows(const MachineType& type) const {
  std::vector<Term> ways;
  for (const Computed& part : term_.computed) {
    const Term overflow = is_disallowed(part, type);
    if (!is_constant(overflow, 0)) ways.push_back(overflow);
  }
  return any_of(ways);
}

std::optional<Overflow> Subject::overflow_at(const Instance& instance,
                                             const MachineType& type) const {
  Evaluator step(instance.step);
  for (const Computed& part : term_.computed) {
    if (step.value_of(is_disallowed(part, type)) == 0) continue;
    const BigInt value = step.value_of(part.value);
    if (part.is_shift_count)
      return Overflow{to_decimal(value), value, "but " + too_long_a_shift(type)};
    return Overflow{part.text.empty() ? term_text(part.value) : part.text, value,
                    fmt::format("which {} cannot hold", type.name)};
  }
  return std::nullopt;
}

Overflow Subject::overflow_at(const Instance& instance) const {
  if (assumptions_.type) {
    if (std::optional<Overflow> found = overflow_at(instance, *assumptions_.type)) return *found;
  }
  Evaluator step(instance.step);
  for (const bool certain : {true, false}) {
    for (const Hazard& it : term_.hazards) {
      if (it.is_certain == certain && step.value_of(it.happens) != 0)
        return {term_text(it.value), step.value_of(it.value), "but " + it.complaint, &it};
    }
  }
  throw std::logic_error(fmt::format("nothing overflows at N = {}", instance.n));
}

FirstStep Subject::find_machine_end() const {
  if (!rule_.on_machine || base() == any_base || base() > largest_base<std::int64_t>()) return {0};
  const BigInt end = BigInt(1) << 64;
  if (opaque()) return {end};
  // On a type of the user's, only the result passes through an int64_t.
  const MachineType int64 = parse_machine_type("int64");
  const Program goal(
      domain_ && term_.defined &&
      (rule_.named_type.empty() ? overflows(int64) : is_disallowed({term_.value}, int64)));
  const FirstStep first = first_step_where(goal, Box::between(first_n(), end, base()), 500'000);
  return first.none_below < end ? first : FirstStep{end};
}

std::optional<BigInt> Subject::reach() const {
  if (!opaque() || rule_.on_big) return assumptions_.below;
  return std::min(machine_end_.none_below, assumptions_.below.value_or(machine_end_.none_below));
}

Choice Subject::with_digit(Choice choice) const {
  if (choice.value)
    choice.digit = assumptions_.uncapped ? *choice.value : cap(*choice.value, base());
  return choice;
}

Choice Subject::called(Way way, const Instance& instance) const {
  Choice choice{code_undefined, way};
  const Call announced(instance.n, way);
  choice.fault = thrown_by(
      [&] { choice.value = (way == Way::big ? rule_.on_big : rule_.on_machine)(instance.step); });
  if (choice.value) choice.code = code_chosen;
  if (!choice.value && choice.fault.empty())
    choice.fault = "it gave an empty optional, a NaN or an infinity";
  return with_digit(choice);
}

Choice Subject::choose(const Instance& instance) const {
  Choice choice{static_cast<Code>(codes_.evaluate(instance.step))};
  if (choice.code == code_bad_condition) refuse_condition(instance.n);
  if (choice.code != code_chosen) return choice;
  if (opaque()) {
    const bool machine = !rule_.on_big || instance.n < machine_end_.none_below;
    return called(machine ? Way::machine : Way::big, instance);
  }
  choice.value = values_.evaluate(instance.step);
  return with_digit(choice);
}

std::vector<Choice> Subject::choices(const Instance& instance) const {
  std::vector<Choice> all{choose(instance)};
  if (all[0].code != code_chosen) return all;
  for (const Way way : {Way::machine, Way::big}) {
    const bool runs = way == Way::big
                          ? bool(rule_.on_big)
                          : instance.n < machine_end_.none_below || !rule_.named_type.empty();
    if (!runs || way == all[0].way) continue;
    all.push_back(called(way, instance));
    if (!opaque() && all.back().value != all[0].value) all.back().code = code_disagrees;
  }
  return all;
}

std::optional<Choice> Subject::breach(const Tolerance& tolerance, const Instance& instance) const {
  for (Choice& choice : choices(instance)) {
    if (choice.breaks(tolerance, instance)) return std::move(choice);
  }
  return std::nullopt;
}

void Subject::refuse_condition(const BigInt& n) const {
  refuse(
      "the condition {} is undefined at N = {}: it divides by zero, finds no digit or leaves a "
      "table",
      quote(assumptions_.when), n);
}

}  // namespace fibsqrt::detail
