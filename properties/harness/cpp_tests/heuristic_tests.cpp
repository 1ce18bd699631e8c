// The tests of FIBSQRT_TEST.

#include "fibsqrt/detail/heuristic_tests.hpp"

#include "harness/cases/case.hpp"
#include "harness/cpp_tests/trials.hpp"
#include "harness/proof/check.hpp"
#include "harness/proof/explain.hpp"
#include "harness/sweep/shard.hpp"
#include "harness/system/environment.hpp"
#include "harness/text/error.hpp"
#include "harness/text/figures.hpp"
#include "harness/text/file.hpp"
#include "harness/text/number.hpp"

namespace fibsqrt {

Heuristic Heuristic::formula(std::string_view text) {
  Heuristic heuristic;
  heuristic.rule_ = detail::parse_rule(text);
  return heuristic;
}

namespace detail {
namespace {

/// The ends of so many roots are tried, or of fewer if a short sweep is asked for.
BigInt edge_roots_below() {
  constexpr int usual = 100'000;
  const std::optional<BigInt> asked = Settings::from_environment().sweep_below;
  return asked ? std::min<BigInt>(usual, 10 * oracle_root(*asked)) : usual;
}

/// A sweep calls a rule on one type. These N are few enough to call it on each.
void try_edges(Trials& trials, const Subject& subject) {
  const auto try_root = [&](const BigInt& root) {
    return trials.passes(root * root) && trials.passes(root * root + 2 * root);
  };
  if (subject.rule().on_big) {
    const BigInt end = edge_roots_below();
    for (BigInt root = subject.base(); root < end && try_root(root);) ++root;
    trials.close("the first and last N of each root below " + bound_text(end));
  }
  if (subject.base() == 10) return;
  // In a large base the sweep stays within the first few roots.
  for (const Instance& at : spread_steps(subject.base(), 10'000)) {
    if (!trials.passes(at.n) || !try_root(subject.base() * at.step.a + at.digit)) break;
  }
  trials.close("fixed N spread over four digits of a, and the ends of their roots");
}

/// With FIBSQRT_SHARD=K/M it does that share, and may write it to FIBSQRT_SHARD_DIR for `merge`.
Trials sweep_trials(const Candidate& candidate, bool writes) {
  const Subject& subject = candidate.subject;
  const BigInt below = affordable_bound(subject, Settings::from_environment().sweep_below);
  const std::optional<std::string> wanted = environment("FIBSQRT_SHARD");
  const Share share =
      at_place("FIBSQRT_SHARD", [&] { return parse_share(wanted.value_or("1/1")); });
  const std::filesystem::path file =
      std::filesystem::path(environment("FIBSQRT_SHARD_DIR").value_or(".")) /
      fmt::format("{}-{}-of-{}.json", candidate.name, share.index, share.count);
  if (wanted && writes) require_writable(file);
  const Shard shard = sweep_shard(subject, subject.first_n(), below, share, candidate.tolerance,
                                  {.stop_at_violation = !wanted});
  if (wanted && writes) write_file(file, shard_json(shard));
  Trials trials(candidate);
  trials.add_sweep(shard.tally);
  if (share.index == 1) try_edges(trials, subject);
  return trials;
}

Trials boundary_trials(const Candidate& candidate) {
  const Settings settings = Settings::from_environment();
  Trials trials(candidate);
  trials.search(power_of_ten(200), settings);
  // Few of those N fit a machine integer, so it gets a sample of its own.
  const BigInt& machine_end = candidate.subject.machine_end().none_below;
  if (machine_end < candidate.subject.reach().value_or(machine_end + 1))
    trials.search(machine_end, settings);
  trials.close(fmt::format("a random sample, aimed at boundaries (seed {})", settings.seed));
  return trials;
}

Trials manuscript_trials(const Candidate& candidate) {
  Trials trials(candidate);
  for (const Case& example : load_cases()) {
    const BigInt hundred = candidate.subject.first_n();
    for (BigInt n = example.n; n >= hundred; n /= hundred)
      trials.passes(n, row("in the case", example.id));
  }
  trials.close("the steps of the manuscript cases");
  return trials;
}

TestReport boundary_test(const Candidate& candidate) {
  TestReport report = boundary_trials(candidate).report();
  if (!report.skipped) return report;
  return {false,
          "no random N fell in the domain, so nothing was checked; widen the contract's `when` or "
          "raise FIBSQRT_DEPTH\n"};
}

/// A proof is about the term. So it counts for a callable only if that agrees with its term at
/// every N of the other three tests, which each run in a process of their own and are repeated
/// here.
TestReport proof_test(const Candidate& candidate) {
  const Judgement judgement = check(candidate.subject, candidate.tolerance,
                                    {{}, Settings::from_environment(), brief_steps});
  TestReport report{judgement.verdict == Verdict::proved,
                    explain(candidate.subject, candidate.tolerance, judgement)};
  if (!report.passed || candidate.subject.rule().origin != Origin::callable) return report;
  for (const Trials& trials :
       {sweep_trials(candidate, false), boundary_trials(candidate), manuscript_trials(candidate)}) {
    if (trials.failed()) return trials.report();
    report.text += trials.calls_text();
  }
  return report;
}

Candidate candidate_of(const std::string& name, const Heuristic& heuristic,
                       const Contract& contract) {
  Assumptions assumptions{contract.when, contract.uncapped};
  if (!contract.below.text.empty())
    assumptions.below = at_place("below", [&] { return parse_number(contract.below.text); });
  if (!contract.type.empty()) assumptions.type = parse_machine_type(contract.type);
  assumptions.base = at_place("base", [&] { return parse_base(contract.base.text); });
  const auto side = [&](std::string_view key, int value) {
    return at_place(key, [&] { return require_tolerance(value, assumptions); });
  };
  return {name,
          Subject(rule_of(heuristic, name), assumptions),
          {side("max_over", contract.max_over), side("max_under", contract.max_under)}};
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
    const Candidate candidate = candidate_of(name, heuristic, contract);
    std::vector<NamedTest> tests{
        {"Sweep", [=] { return sweep_trials(candidate, true).report(); }},
        {"Boundaries", [=] { return boundary_test(candidate); }},
        {"ManuscriptCases", [=] { return manuscript_trials(candidate).report(); }}};
    if (!candidate.subject.opaque())
      tests.push_back({"Proof", [=] { return proof_test(candidate); }});
    return tests;
  } catch (const std::exception& error) {
    return {{"Declaration", [text = name + ": " + error.what()] {
               return TestReport{false, text};
             }}};
  }
}

}  // namespace detail
}  // namespace fibsqrt
