#include "checker/digit_rules/condition.hpp"
#include "cli/commands/common.hpp"
#include "cli/render/terminal.hpp"

namespace fibsqrt::cli {

Exit run(const ProveArguments& arguments) {
  CheckOptions options = options_for_one(arguments.solvers);
  const std::string& condition = arguments.subject.rule;
  const RuleContract contract = contract_of(arguments.subject, true);
  const Property property = property_of(condition, contract);
  if (!is_condition_on_steps(condition, contract)) {
    fmt::print(stderr,
               "fibsqrt: warning: {} is a number, which counts as true unless it is 0; to judge a "
               "rule for the digit, use fibsqrt check\n",
               quote(one_line(condition)));
  }
  for (const std::string& warning : property.domain.warnings())
    fmt::print(stderr, "fibsqrt: warning: {}\n", warning);
  emit_queries(options.proof, arguments.emit_smt,
               condition + scope_of(property.domain, contract, Verdict::proved));
  const Decision decision = [&] {
    Progress progress("prove");
    options.progress = [&](double done) { progress.show(done); };
    return decide(property, options);
  }();
  print_report(report_of(condition, contract, decision), arguments.json);
  return exit_for(decision.verdict);
}

}  // namespace fibsqrt::cli
