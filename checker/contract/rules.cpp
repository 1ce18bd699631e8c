#include "checker/contract/rules.hpp"

#include <map>

#include "checker/contract/compiled_rule.hpp"
#include "checker/contract/domain.hpp"
#include "checker/frontend/formula/formula.hpp"
#include "checker/io/error.hpp"
#include "checker/io/text.hpp"
#include "checker/term/program.hpp"
#include "fibsqrt/rules.hpp"

namespace fibsqrt::detail {
namespace {

/// One word, perhaps with hyphens, that no formula could be.
bool looks_like_rule_name(const std::string& word) {
  const std::string first = word.substr(0, word.find('-'));
  const bool variable = first == "a" || first == "r" || first == "c" || first == "b1" ||
                        first == "b0" || first == "b" || first == "n";
  return !first.empty() && first[0] >= 'a' && !variable &&
         word.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-_") == std::string::npos;
}

}  // namespace

std::vector<Rule> builtin_rules() {
  std::vector<Rule> rules;
  for_each_builtin([&]<class Builtin>(Builtin builtin) {
    rules.push_back({std::string(builtin.name), Origin::builtin, least_a_of<Builtin, Term>,
                     [builtin](const Term& B) { return trace_rule(builtin, B); }});
  });
  return rules;
}

std::string_view builtin_formula(std::string_view name) {
  static const std::map<std::string_view, std::string_view> formulas{
      {Eq1::name, "largest(d, c - (2*B*a + d)*d >= 0)"},
      {Eq2::name, "smallest(d, c - (2*B*a + d)*d <= 2*(B*a + d))"},
      {Eq3::name, "c / (2*B*a)"},
      {Eq4::name, "(B*r + b1) / (2*a)"},
      {Eq5::name, "r / (2*a / B)"},
      {Eq5Short::name, "(r / B) / (2*a / B^2)"}};
  return formulas.at(name);
}

Rule parse_rule(std::string_view text, const RuleContract& contract) {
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
  rule.definition = [formula = std::string(text), contract](const Term& base) {
    RuleContract there = contract;
    there.base = is_constant(base) ? base.node().value : any_base;
    const Dialect dialect = there.functions ? with_calls({}, there, domain_of(there)) : Dialect();
    return at_place("in the rule", [&] { return parse_formula(formula, base, dialect); });
  };
  try {
    rule.definition(base_term(contract.base));
  } catch (const std::invalid_argument&) {
    // Only a term could show the values in a type, a remainder, or every base.
    if (!contract.functions || contract.functions->unfollowed().empty() || contract.type ||
        !contract.remainder.empty() || contract.base == any_base)
      throw;
    return at_place("in the rule", [&] { return compiled_rule(rule.name, contract); });
  }
  return rule;
}

std::function<std::optional<BigInt>(const Step<BigInt>&)> engine_rule(const Rule& rule,
                                                                      const BigInt& B) {
  const GuardedTerm term = rule.definition(B);
  const Term least_a = rule.least_a ? rule.least_a(B) : Term(0);
  const Program defined(symbolic_step().a >= least_a && term.defined);
  const Program value(term.value);
  return [=](const Step<BigInt>& step) -> std::optional<BigInt> {
    if (defined.evaluate(step) == 0) return std::nullopt;
    return value.evaluate(step);
  };
}

}  // namespace fibsqrt::detail
