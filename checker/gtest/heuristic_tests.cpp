// The tests of FIBSQRT_TEST, as the supervisor runs them.

#include "fibsqrt/detail/heuristic_tests.hpp"

#include "checker/digit_rules/explain.hpp"
#include "checker/gtest/rule_checks.hpp"
#include "checker/io/error.hpp"
#include "checker/process/environment.hpp"

namespace fibsqrt {

Heuristic Heuristic::formula(std::string_view text) {
  Heuristic heuristic;
  heuristic.rule_ = detail::parse_rule(text);
  return heuristic;
}

namespace detail {
namespace {

using Check = std::function<TestResult(const Candidate&)>;

/// A test of a generic rule. A failure on a path that is new starts it again.
TestResult on_paths(const Candidate& declared, const RuleContract& contract, const Check& check,
                    const std::optional<Crash>& untraceable) {
  Exploration paths(declared.subject.rule(), contract, untraceable);
  while (true) {
    TestResult result = check({declared.name, paths.subject(), &paths});
    if (const std::optional<Counterexample>& example = result.evidence.counterexample) {
      if (paths.add(example->instance.n)) continue;
      result.report.add("on its path", paths.fault_at(example->instance.n));
    }
    result.report.add("paths", paths.summary());
    return result;
  }
}

/// On which types the user's code really ran, and what of it was judged.
std::string coverage_rows(const RuleUnderTest& subject, const Sandbox& sandbox) {
  const Rule& rule = subject.rule();
  std::vector<std::string> ran;
  for (const Backend backend : {Backend::term, Backend::machine, Backend::big}) {
    if (sandbox.has_called(backend)) ran.push_back(name_of(backend, rule));
  }
  std::string list = ran.empty() ? "nothing" : ran.back();
  if (ran.size() > 1)
    list = fmt::format("{} and {}", fmt::join(ran.begin(), ran.end() - 1, ", "), list);
  return row("ran on", list) + row("judged", judged_text(subject));
}

/// In `declared` a generic rule is opaque, since only a child may trace it.
UserTest rule_test(const std::string& name, const Candidate& declared, const RuleContract& contract,
                   const Check& whole, bool sweeps) {
  const RuleUnderTest& subject = declared.subject;
  UserTest test{name, subject.domain(), 1, sweeps && !environment("FIBSQRT_SHARD")};
  test.run = [=](const TestRequest& request) {
    const Check check = [&](const Candidate& it) {
      return request.below ? sweep_below(it, *request.below) : whole(it);
    };
    return subject.rule().traced ? on_paths(declared, contract, check, request.untraceable)
                                 : check(declared);
  };
  // Only a child has the term that explains a wrong value.
  test.shrinks_in_child = true;
  if (name == "Boundaries") {
    test.survey = [=] { return sampled_failures(subject); };
  }
  test.at_each = [=](std::span<const BigInt> numbers, Backend backend) {
    for (const BigInt& n : numbers) {
      const SolvedStep at = subject.at(n);
      if (subject.codes().evaluate(at.step) == status_chosen) subject.called(backend, at);
    }
    return Evidence();
  };
  test.refutation = [=](const Counterexample& example) {
    return test_report_of(subject, {example});
  };
  test.closing_rows = [=](const Sandbox& sandbox) {
    const bool is_called = subject.rule().origin == Origin::callable;
    std::string rows = is_called ? coverage_rows(subject, sandbox) : "";
    for (const std::string& warning : subject.warnings()) rows += row("warning", warning);
    return rows;
  };
  return test;
}

RuleContract contract_for(const Contract& declared, const Rule& rule) {
  const std::map<std::string_view, std::string> texts{
      {"max_over", std::to_string(declared.max_over)},
      {"max_under", std::to_string(declared.max_under)},
      {"when", declared.when},
      {"uncapped", declared.uncapped ? "true" : "false"},
      {"below", declared.below.text},
      {"type", declared.type.empty() ? rule.named_type : declared.type},
      {"base", declared.base.text}};
  RuleContract contract =
      read_contract(Written::by_user, [&](const ContractField& field) -> std::optional<FieldText> {
        if (!texts.contains(field.key) || texts.at(field.key).empty()) return std::nullopt;
        return FieldText{texts.at(field.key), std::string(field.key)};
      });
  if (!rule.named_type.empty() && contract.type->name != rule.named_type)
    refuse("its contract has the type {}, but it is run on {}", contract.type->name,
           rule.named_type);
  return contract;
}

/// A rule may be other code on one type than on another, so a verdict names only a type on which it
/// is called.
Rule called_on_its_type(Rule rule, const std::string& name, const RuleContract& contract) {
  if (!rule.traced || !contract.type || !rule.named_type.empty()) return rule;
  if (contract.type->name != rule.machine_type() || !rule.on_machine) {
    refuse(
        "its contract has the type {}, but its tests would never call it on that type. Write\n"
        "  FIBSQRT_TEST({}, fibsqrt::Heuristic::generic<{}>(…), …);",
        contract.type->name, name, contract.type->cpp_name());
  }
  rule.named_type = contract.type->name;
  return rule;
}

std::vector<NamedTest> tests_of(const std::string& name, const Rule& rule,
                                const RuleContract& contract) {
  const Candidate declared{
      name, rule.traced ? opaque_subject(rule, contract) : RuleUnderTest(rule, contract)};
  std::vector<NamedTest> tests{
      supervised(rule_test("Sweep", declared, contract, sweep_test, true)),
      supervised(rule_test("Boundaries", declared, contract, boundary_test, false)),
      supervised(rule_test("ManuscriptCases", declared, contract, manuscript_test, false))};
  if (rule.definition || rule.traced)
    tests.push_back(supervised(rule_test("Proof", declared, contract, proof_test, true)));
  return tests;
}

}  // namespace

Rule rule_of(const Heuristic& heuristic, const std::string& name) {
  Rule rule = heuristic.rule_;
  if (rule.origin == Origin::callable) rule.name = name;
  return rule;
}

std::vector<NamedTest> heuristic_tests(
    const std::string& name, const std::function<std::pair<Heuristic, Contract>()>& declare) {
  try {
    const auto [heuristic, contract] = declare();
    const Rule rule = rule_of(heuristic, name);
    const RuleContract read = contract_for(contract, rule);
    return tests_of(name, called_on_its_type(rule, name, read), read);
  } catch (const std::exception& error) {
    return refused_tests(name, error.what(), {"Sweep", "Boundaries", "ManuscriptCases", "Proof"});
  }
}

}  // namespace detail
}  // namespace fibsqrt
