// The tests of FIBSQRT_TEST.

#include "fibsqrt/detail/heuristic_tests.hpp"

#include "harness/cases/case.hpp"
#include "harness/cpp_tests/rule_export.hpp"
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

void sweep_to_first_failure(Trials& trials, const Candidate& candidate, const BigInt& below) {
  try {
    trials.add_sweep(sweep(candidate.subject, candidate.subject.first_n(), below,
                           {.tolerance = candidate.tolerance, .stop_at_violation = true}));
  } catch (const Derailed& derailed) {
    // The N just before it were called, but not yet judged.
    sweep_to_first_failure(trials, candidate, derailed.at.n);
    if (!trials.failed()) trials.fail({derailed.at, derailed.choice, true});
  }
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
  Trials trials(candidate);
  if (wanted) {
    const Shard shard =
        sweep_shard(subject, subject.first_n(), below, share, candidate.tolerance, {});
    if (writes) write_file(file, shard_json(shard));
    trials.add_sweep(shard.tally);
  } else {
    sweep_to_first_failure(trials, candidate, below);
  }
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

Tried boundary_test(const Candidate& candidate) {
  Tried tried = boundary_trials(candidate).result();
  if (!tried.report.skipped) return tried;
  return {{false,
           "no random N fell in the domain, so nothing was checked; widen the contract's `when` or "
           "raise FIBSQRT_DEPTH\n"}};
}

Trials path_trials(const Candidate& candidate) {
  Trials trials(candidate);
  if (candidate.exploration == nullptr) return trials;
  for (const BigInt& n : candidate.exploration->witnesses()) trials.passes(n);
  trials.close("its paths, one for each");
  return trials;
}

Tried judged(const Candidate& candidate) {
  const Exploration* const paths = candidate.exploration;
  if (candidate.subject.opaque()) {
    return {{false, fmt::format("undecided: {} has no term that a proof could be about\n",
                                candidate.name) +
                        row("instead",
                            "write a loop over the length of a with fibsqrt::unit, give "
                            "the contract a `below`, or use Heuristic::opaque")}};
  }
  Judgement judgement = check(candidate.subject, candidate.tolerance,
                              {{}, Settings::from_environment(), brief_steps});
  const bool proved = judgement.verdict == Verdict::proved;
  if (paths != nullptr && !proved && !paths->is_complete()) {
    // These say nothing of a step at which the term is undefined, as it is on a missing path.
    judgement.over.proved = judgement.under.proved = judgement.cap.ruled_out = false;
    judgement.over.first_is_smallest = judgement.under.first_is_smallest = false;
    judgement.cap.smallest = false;
    judgement.settling = {};
    judgement.cut_short.insert(judgement.cut_short.end(), paths->cut_short().begin(),
                               paths->cut_short().end());
  }
  const std::optional<Counterexample>& example = judgement.counterexample;
  return {{proved, explain(candidate.subject, candidate.tolerance, judgement)},
          example ? std::optional(example->instance.n) : std::nullopt};
}

/// A proof is about the term. So it counts for a callable only if that agrees with its term on each
/// path, and at every N of the other three tests, which each run in a process of their own and are
/// repeated here.
Tried proof_test(const Candidate& candidate) {
  Tried tried = judged(candidate);
  TestReport& report = tried.report;
  const bool is_called = candidate.subject.rule().origin == Origin::callable;
  if (is_called && (report.passed || candidate.subject.opaque())) {
    for (const auto test : {+[](const Candidate& it) { return sweep_trials(it, false); },
                            boundary_trials, manuscript_trials, path_trials}) {
      const Trials trials = test(candidate);
      if (trials.failed()) return trials.result();
      report.text += trials.calls_text();
    }
  }
  if (const std::optional<std::string> folder = environment("FIBSQRT_RULES_DIR")) {
    try {
      report.text += row("written to", export_rule(candidate, report.passed, *folder).string());
    } catch (const std::invalid_argument& error) {
      report = {false, report.text + row("not written", error.what())};
    }
  }
  return tried;
}

using Test = Tried (*)(const Candidate&);

Tried survived(Test test, const Candidate& candidate) {
  try {
    return test(candidate);
  } catch (const Derailed& derailed) {
    Trials trials(candidate);
    trials.fail({derailed.at, derailed.choice});
    return trials.result();
  }
}

/// A test of a rule that branches. A failure on a path that is new starts it again.
TestReport on_paths(Test test, const Candidate& declared, const Assumptions& assumptions) {
  Exploration paths(declared.subject.rule(), assumptions);
  while (true) {
    auto [report, n] = survived(test, {declared.name, paths.subject(), declared.tolerance, &paths});
    if (n && paths.add(*n)) continue;
    if (const std::string mishap = n ? paths.mishap_at(*n) : ""; !mishap.empty())
      report.text += row("on its path", mishap);
    report.text += row("paths", paths.summary());
    return report;
  }
}

Assumptions assumptions_of(const Contract& contract) {
  Assumptions assumptions{contract.when, contract.uncapped};
  if (!contract.below.text.empty())
    assumptions.below = at_place("below", [&] { return parse_number(contract.below.text); });
  if (!contract.type.empty()) assumptions.type = parse_machine_type(contract.type);
  assumptions.base = at_place("base", [&] { return parse_base(contract.base.text); });
  return assumptions;
}

std::vector<NamedTest> tests_of(const std::string& name, Rule rule, const Contract& contract) {
  const Assumptions assumptions = assumptions_of(contract);
  const auto side = [&](std::string_view key, int value) {
    return at_place(key, [&] { return require_tolerance(value, assumptions); });
  };
  rule.patience = Settings::from_environment().patience;
  // Paths take a solver to explore, so that is left until a test runs.
  bool has_paths = false;
  const auto subject = [&] {
    try {
      return Subject(rule, assumptions);
    } catch (const HasPaths&) {
      has_paths = true;
      return opaque_subject(rule, assumptions);
    }
  };
  const Candidate candidate{
      name,
      subject(),
      {side("max_over", contract.max_over), side("max_under", contract.max_under)}};
  const auto run = [&](Test test) {
    return [=] {
      return has_paths ? on_paths(test, candidate, assumptions) : survived(test, candidate).report;
    };
  };
  std::vector<NamedTest> tests{
      {"Sweep", run([](const Candidate& it) { return sweep_trials(it, true).result(); })},
      {"Boundaries", run(boundary_test)},
      {"ManuscriptCases", run([](const Candidate& it) { return manuscript_trials(it).result(); })}};
  if (rule.definition) tests.push_back({"Proof", run(proof_test)});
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
    return tests_of(name, rule_of(heuristic, name), contract);
  } catch (const std::exception& error) {
    return {{"Declaration", [text = name + ": " + error.what()] {
               return TestReport{false, text};
             }}};
  }
}

}  // namespace detail
}  // namespace fibsqrt
