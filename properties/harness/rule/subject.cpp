#include "harness/rule/subject.hpp"

#include <algorithm>

#include "fibsqrt/rules.hpp"
#include "harness/formula/formula.hpp"
#include "harness/system/trap.hpp"
#include "harness/text/error.hpp"
#include "harness/text/text.hpp"

namespace fibsqrt::detail {
namespace {

Partial parse_condition(const std::string& when) {
  if (when.empty()) return {1};
  return at_place("in the condition", [&] { return parse_formula(when); });
}

Term code_of(const Rule& rule) {
  return rule.term ? rule.term->defined.choose(cap(rule.term->value), code_undefined) : 0;
}

/// One word, perhaps with hyphens, that no formula could be.
bool looks_like_rule_name(const std::string& word) {
  const std::string first = word.substr(0, word.find('-'));
  const bool variable =
      first == "a" || first == "r" || first == "c" || first == "b1" || first == "b0";
  return !first.empty() && first[0] >= 'a' && !variable &&
         word.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-_") == std::string::npos;
}

BigInt call_opaque(const Rule& rule, const Step<BigInt>& step) {
  if (!runs_on_machine(rule, step.a)) return rule.on_big(step);
  const auto narrow = [](const BigInt& x) { return static_cast<std::int64_t>(x); };
  const Step<std::int64_t> machine{narrow(step.a), narrow(step.r), narrow(step.b1), narrow(step.b0),
                                   narrow(step.c)};
  BigInt value;
  if (!runs_without_trap([&] { value = rule.on_machine(machine); })) {
    throw std::domain_error("division by zero");
  }
  return value;
}

}  // namespace

std::vector<Rule> builtin_rules() {
  std::vector<Rule> rules;
  for_each_builtin([&](auto builtin) {
    Rule& rule = rules.emplace_back();
    rule.name = builtin.name;
    rule.origin = Origin::builtin;
    rule.least_a = builtin.least_a;
    rule.term = trace_rule(builtin);
  });
  return rules;
}

Rule parse_rule(std::string_view text) {
  Rule rule;
  rule.name = trim(text);
  const std::string word = lower_case(rule.name);
  std::vector<std::string> names;
  for (const Rule& builtin : builtin_rules()) {
    if (builtin.name == word) return builtin;
    names.push_back(builtin.name);
  }
  if (looks_like_rule_name(word)) {
    refuse("unknown rule {}{} A rule is one of {}, or a formula in a, r, b1, b0 and c",
           quote(rule.name), suggestion(word, names).empty() ? "." : suggestion(word, names),
           fmt::join(names, ", "));
  }
  rule.term = at_place("in the rule", [&] { return parse_formula(text); });
  return rule;
}

std::function<std::optional<BigInt>(const Step<BigInt>&)> engine_rule(const Rule& rule) {
  const Program defined(symbolic_step().a >= rule.least_a && rule.term->defined);
  const Program value(rule.term->value);
  return [=](const Step<BigInt>& step) -> std::optional<BigInt> {
    if (defined.evaluate(step) == 0) return std::nullopt;
    return value.evaluate(step);
  };
}

Choice opaque_choice(const Rule& rule, const Step<BigInt>& step) {
  try {
    const BigInt value = call_opaque(rule, step);
    return {static_cast<Code>(cap(value)), value, ""};
  } catch (const std::exception& error) {
    return {code_undefined, 0, quote(error.what())};
  } catch (...) {
    return {code_undefined, 0, "something that is no std::exception"};
  }
}

Subject::Subject(Rule rule, std::string_view when)
    : rule_(std::move(rule)),
      when_(trim(when)),
      condition_(parse_condition(when_)),
      domain_(symbolic_step().a >= std::max(rule_.least_a, 1) &&
              (!condition_.defined || condition_.value)),
      codes_(with_domain(code_of(rule_))),
      mask_(with_domain(0)),
      value_(rule_.term ? rule_.term->value : 0) {}

Term Subject::with_domain(const Term& code) const {
  return domain_.choose(condition_.defined.choose(code, code_bad_condition), code_outside);
}

std::string Subject::domain_formula() const {
  if (rule_.least_a <= 1) return when_;
  std::string own = fmt::format("a >= {}", rule_.least_a);
  if (when_.empty()) return own;
  const bool binds_looser = when_.find_first_of("|?;") != std::string::npos;
  return own + " && " + (binds_looser ? "(" + when_ + ")" : when_);
}

std::optional<BigInt> Subject::reach() const {
  if (!opaque() || rule_.on_big) return std::nullopt;
  return BigInt(1) << 64;
}

Choice Subject::choose(const Instance& instance) const {
  Choice choice{static_cast<Code>(codes_.evaluate(instance.step)), 0, ""};
  if (choice.code == code_bad_condition) refuse_condition(instance.n);
  if (choice.code > 9) return choice;
  if (opaque()) return opaque_choice(rule_, instance.step);
  choice.value = value_.evaluate(instance.step);
  return choice;
}

void Subject::refuse_condition(const BigInt& n) const {
  refuse("the condition {} is undefined at N = {}: it divides by zero or finds no digit",
         quote(when_), n);
}

}  // namespace fibsqrt::detail
