#include <atomic>
#include <future>

#include "checker/io/file.hpp"
#include "checker/process/environment.hpp"
#include "cli/commands/common.hpp"
#include "cli/render/html.hpp"
#include "cli/report/sections.hpp"

namespace fibsqrt::cli {
namespace {

/// Each built-in, with the bounds that its claim states as the contract.
std::vector<NamedRule> builtin_contracts(const ClaimContext& context) {
  std::vector<NamedRule> rules;
  for (const Rule& rule : builtin_rules())
    rules.push_back(
        {rule.name, RuleUnderTest(rule, context.bounds.at(rule.name).first), "built-in"});
  return rules;
}

std::vector<RegressResult> assess_all(const std::vector<NamedRule>& rules,
                                      const CheckOptions& options) {
  std::vector<RegressResult> results;
  results.reserve(rules.size());
  for (const NamedRule& rule : rules) results.push_back(assess(rule, options));
  return results;
}

}  // namespace

Exit run(const ReportArguments& arguments) {
  std::vector<NamedRule> rules;
  if (arguments.rules) rules = rules_in(text_option("--rules", arguments.rules));
  require_writable(arguments.output);
  const ClaimContext context{load_cases(), settings_for_a_reader()};
  const std::vector<RegressResult> users = assess_all(rules, {{}, Settings::from_environment()});
  // The pictures need no claim, and the solvers leave a core idle.
  std::future<std::string> estimates =
      std::async(std::launch::async | std::launch::deferred, estimates_section);
  const std::vector<Result> results = run_claims(all_claims(context));
  const std::vector<NamedRule> builtin = builtin_contracts(context);
  std::vector<RegressResult> papers(builtin.size());
  std::atomic<std::size_t> next = 0;
  on_threads(usable_cores(), [&](unsigned /*thread*/) {
    for (std::size_t i = next++; i < builtin.size(); i = next++)
      papers[i] = scored(builtin[i], context.bounds.at(builtin[i].name).second);
  });

  const std::string body = fmt::format(
      R"(<nav aria-label="Contents"><a href="#glance">Answer</a> <a href="#method">Method</a>
<a href="#cases">Examples</a> <a href="#errata">Errata</a> <a href="#estimates">Estimates</a>
<a href="#comparison">Comparison</a> <a href="#lengths">Lengths</a> <a href="#ledger">Claims</a></nav>
<header><h1>Fibonacci's square root method: what holds</h1>
<p class="meta">The claims of T. Steihaug, <a href="https://arxiv.org/abs/2401.12016"><cite>Annotated square root
computation in Liber Abaci and De Practica Geometrie by Fibonacci</cite></a> (arXiv:2401.12016), as checked by
fibsqrt {} with the seed {}. Sections, equations and figures are numbered as on arXiv. A language model
transcribed the paper's tables and lines.</p></header>
<main>
{}{}{}{}{}{}{}{}</main>
<script>
{}</script>
)",
      FIBSQRT_VERSION, context.settings.seed, glance_section(results, users, context),
      method_section(context.cases, results), cases_section(context.cases, results),
      errata_section(results), estimates.get(), comparison_section(papers, users),
      lengths_section(papers, users), ledger_section(results), asset("report.js"));
  write_file(arguments.output,
             html_page("fibsqrt report",
                       fmt::format("{}{}", asset("report.css"), asset("table.css")), body));

  Exit exit = exit_for(results);
  for (const RegressResult& result : users) exit = worse(exit, exit_for(result.score.verdict));
  fmt::print(stderr, "fibsqrt: {} is written{}\n", arguments.output,
             exit == Exit::done ? "" : "; it shows something refuted or undecided");
  return exit;
}

}  // namespace fibsqrt::cli
