#include "checker/digit_rules/condition.hpp"

#include <set>

#include "checker/digit_rules/explain.hpp"
#include "checker/digit_rules/worked.hpp"
#include "checker/frontend/formula/formula.hpp"
#include "checker/io/error.hpp"
#include "checker/io/text.hpp"

namespace fibsqrt::detail {
namespace {

/// A counterexample shows so many of the values that were compared.
constexpr std::size_t most_sides = 6;

GuardedTerm condition_term(const std::string& text, const RuleContract& contract,
                           const Domain& domain) {
  const Term B = base_term(contract.base);
  Dialect dialect{.keeps_sides = true};
  dialect.names["d"] = [] { return GuardedTerm{true_digit()}; };
  for (const Rule& rule : builtin_rules()) {
    std::string name = rule.name;
    std::erase(name, '-');
    dialect.names[name] = [=] { return rule.definition(B); };
  }
  return as_condition(parse_formula(text, B, with_calls(dialect, contract, domain)));
}

Domain condition_domain(const RuleContract& contract) {
  if (contract.when.empty()) return domain_of_steps(contract, {1});
  return domain_of_steps(contract, at_place("in --when", [&] {
                           return condition_term(contract.when, contract,
                                                 domain_of_steps(contract, {1}));
                         }));
}

/// Property::sweep, for a property that is only a term.
Evidence sweep_of_term(const Property& property, const BigInt& from, const BigInt& below,
                       const SweepOptions& options) {
  const Domain& domain = property.domain;
  const FirstStep failing =
      search_range(property.fails.value() || (domain.includes && !domain.is_defined), domain.base,
                   from, below, {}, options);
  const FirstStep inside =
      search_range(domain.includes, domain.base, from, failing.none_below, {}, options);
  Evidence evidence{.swept = {from, failing.none_below}};
  if (failing.found) evidence.counterexample = confirm(property, failing.none_below);
  if (inside.found) evidence.witness = last_step_of(inside.none_below, domain.base);
  return evidence;
}

void add_failure(Report& report, const GuardedTerm& condition, const Counterexample& example) {
  const SolvedStep& at = example.instance;
  const bool is_undefined = example.output.code == status_undefined;
  report.fields["counterexample"]["cause"] = is_undefined ? "undefined" : "false";
  if (!example.compiler.empty()) return report.add("undefined", example.output.fault.text);
  if (is_undefined && add_fault_in_source(report, condition, at)) return;
  if (is_undefined)
    return report.add("undefined", "it divides by zero, finds no digit or leaves a table");
  std::set<std::string> shown;
  for (const Computed& side : condition.computed) {
    const std::string value = to_decimal(Program(side.value).evaluate(at.step, at.digit));
    if (value == side.text || Program(side.reached).evaluate(at.step, at.digit) == 0) continue;
    if (shown.size() < most_sides && shown.insert(side.text).second)
      report.add(shown.size() == 1 ? "there" : "", fmt::format("{} is {}", side.text, value));
  }
}

}  // namespace

Property property_of(const std::string& condition, const RuleContract& contract) {
  const Domain domain = condition_domain(contract);
  const GuardedTerm term =
      at_place("in the condition", [&] { return condition_term(condition, contract, domain); });
  const Term holds = term.defined && term.value;
  const Term code = domain.is_defined.choose(term.defined.choose(status_chosen, status_undefined),
                                             status_bad_condition);
  Property property{.domain = domain, .fails = domain.includes && !holds};
  property.at = [domain, codes = Program(domain.includes.choose(code, status_outside)),
                 truth = Program(holds)](const BigInt& n) {
    const SolvedStep at = last_step_of(n, domain.base);
    const Output output{static_cast<StepStatus>(codes.evaluate(at.step, at.digit))};
    if (output.code == status_bad_condition) domain.refuse_undefined(n);
    return output.code == status_outside ? Trial()
                                         : Trial{{output}, truth.evaluate(at.step, at.digit) == 0};
  };
  property.sweep = std::bind_front(sweep_of_term, property);
  property.cost = [goal = Program(*property.fails), B = domain.base](const BigInt& from,
                                                                     const BigInt& below) {
    return cost_of(goal, B, from, below);
  };
  property.in_base = [=](const BigInt& base) {
    RuleContract there = contract;
    there.base = base;
    return property_of(condition, there);
  };
  property.functions = contract.functions;
  property.with_functions = [=](const std::shared_ptr<Functions>& functions) {
    RuleContract with_them = contract;
    with_them.functions = functions;
    return property_of(condition, with_them);
  };
  return property;
}

Report report_of(const std::string& condition, const RuleContract& contract,
                 const Decision& decision) {
  const Domain domain = condition_domain(contract);
  const std::optional<Counterexample>& example = decision.counterexample;
  std::string name = "'" + one_line(trim(condition)) + "'";
  // On paper / is exact, so a claim may look false that is true here.
  if (const std::string floors = with_floors(condition); !floors.empty())
    name += ", which is " + floors + ",";
  const std::string scope = scope_of(domain, contract, decision.verdict, example);
  Report report{decision.verdict,
                fmt::format("no proof and no counterexample that {} holds{}", name, scope)};
  report.fields = {{"condition", trim(condition)},
                   {"domain", contract_json(contract)},
                   {"warnings", domain.warnings()}};
  for (const ContractField& field : contract_fields()) {
    if (!field.is_for_conditions()) report.fields["domain"].erase(std::string(field.key));
  }
  if (decision.verdict == Verdict::proved) {
    report.headline = fmt::format("{} holds{}", name, scope);
    report.add("assumes", (contract.base == 10 ? "base 10 and " : "") + integers_text(contract));
  }
  if (example) {
    report.headline = fmt::format("{} does not always hold{}", name, scope);
    add_failing_step(report, domain, *example);
    add_true_digit(report, example->instance);
    add_failure(report, condition_term(condition, contract, domain), *example);
  }
  add_source(report, contract);
  add_decision(report, domain, decision);
  if (decision.verdict == Verdict::undecided)
    add_ways_out(report, condition_term(condition, contract, domain), domain, decision, false);
  return report;
}

bool is_condition_on_steps(const std::string& text, const RuleContract& contract) {
  try {
    condition_term(text, contract, condition_domain(contract));
  } catch (const std::invalid_argument&) {
    return false;
  }
  const Syntax whole = parse_syntax(text);
  const Syntax* last = &whole;
  while (last->kind == Syntax::Kind::let || last->kind == Syntax::Kind::conditional)
    last = &last->parts[1];
  return is_comparison(*last) || last->text == "&&" || last->text == "||" || last->text == "!";
}

}  // namespace fibsqrt::detail
