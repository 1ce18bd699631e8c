#include "harness/cpp_tests/rule_checks.hpp"

#include "harness/cases/case.hpp"
#include "harness/cpp_tests/rule_export.hpp"
#include "harness/proof/check.hpp"
#include "harness/proof/explain.hpp"
#include "harness/rule/thrown.hpp"
#include "harness/sweep/shard.hpp"
#include "harness/system/environment.hpp"
#include "harness/text/error.hpp"
#include "harness/text/figures.hpp"
#include "harness/text/file.hpp"

namespace fibsqrt::detail {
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
Trials sweep_trials(const Candidate& candidate, const BigInt& below, bool writes) {
  const Subject& subject = candidate.subject;
  const std::optional<std::string> wanted = environment("FIBSQRT_SHARD");
  const Share share =
      at_place("FIBSQRT_SHARD", [&] { return parse_share(wanted.value_or("1/1")); });
  const std::filesystem::path file =
      std::filesystem::path(environment("FIBSQRT_SHARD_DIR").value_or(".")) /
      fmt::format("{}-{}-of-{}.json", candidate.name, share.index, share.count);
  if (wanted && writes) require_writable(file);
  Trials trials = wanted ? Trials(candidate) : swept_below(candidate, below);
  if (wanted) {
    const DivisionTrap counted;
    const Shard shard =
        sweep_shard(subject, subject.first_n(), below, share, candidate.tolerance, {});
    if (writes) write_file(file, shard_json(shard));
    trials.add_sweep(shard.tally);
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

Trials path_trials(const Candidate& candidate) {
  Trials trials(candidate);
  if (candidate.exploration == nullptr) return trials;
  for (const BigInt& n : candidate.exploration->witnesses()) trials.passes(n);
  trials.close("its paths, one for each");
  return trials;
}

/// What the solvers and the searches of `check` say of the rule's term.
struct Judged {
  Tried tried;
  /// The first N at which we cannot tell what the compiled rule does, if none before it is wrong.
  std::optional<Instance> doubt = {};
};

Judged judged(const Candidate& candidate) {
  const Exploration* const paths = candidate.exploration;
  if (candidate.subject.opaque()) {
    return {{{false, fmt::format("undecided: {} has no term that a proof could be about\n",
                                 candidate.name) +
                         row("instead",
                             "use Heuristic::opaque; for a loop over the length of a, "
                             "use fibsqrt::unit or give the contract a `below`")}}};
  }
  const Subject& subject = paths != nullptr ? paths->doubted() : candidate.subject;
  Judgement judgement =
      check(subject, candidate.tolerance, {{}, Settings::from_environment(), brief_steps});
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
  if (!example) return {{{proved, explain(subject, candidate.tolerance, judgement)}}};
  const Instance& at = example->instance;
  const Hazard* const hazard =
      example->choice.code == code_overflow ? subject.overflow_at(at).hazard : nullptr;
  if (hazard == nullptr || hazard->is_certain)
    return {{{false, explain(subject, candidate.tolerance, judgement)}, at.n}};
  return {
      {{false, fmt::format("undecided: what {} does{} depends on a type that symbols do not show\n",
                           candidate.name, setting_text(subject.assumptions())) +
                   row("at N", to_decimal(at.n)) +
                   row("it may be", "that " + overflow_text(subject.overflow_at(at))) +
                   row("instead",
                       "write Int(20) for an operand such as 20u, or have it called on its type at "
                       "every N")}},
      at};
}

/// A doubt is settled if the rule can be called on the type of its contract at every N. This gives
/// the end of the domain then.
std::optional<BigInt> end_within_reach(const Subject& subject) {
  const std::optional<MachineType>& type = subject.assumptions().type;
  const std::optional<BigInt> end = subject.domain_end();
  const BigInt reach = Settings::from_environment().sweep_below.value_or(BigInt(1) << 32);
  const bool is_real = type && type->name == subject.rule().machine_type();
  return is_real && end && *end <= subject.first_n() + reach ? end : std::nullopt;
}

/// A proof is about the term. So it counts for a callable only if that agrees with its term on each
/// path, and at every N of the other three tests, which each run in a process of their own and are
/// repeated here.
Tried with_calls(const Candidate& candidate, const Judged& judged) {
  const Subject& subject = candidate.subject;
  const std::optional<BigInt> end = judged.doubt ? end_within_reach(subject) : std::nullopt;
  Trials swept = sweep_trials(candidate, end ? *end : sweep_bound(subject), false);
  if (judged.doubt) swept.passes(judged.doubt->n);
  if (swept.failed()) return swept.result();
  TestReport report = judged.tried.report;
  const Evidence by_calls{.inhabited = !swept.result().report.skipped,
                          .clear_below = swept.called_below(),
                          .domain_end = end};
  if (verdict_from(by_calls, false) == Verdict::proved) report = swept.exhaustion();
  report.text += swept.calls_text();
  for (const auto test : {boundary_trials, manuscript_trials, path_trials}) {
    const Trials trials = test(candidate);
    if (trials.failed()) return trials.result();
    report.text += trials.calls_text();
  }
  return {report};
}

}  // namespace

BigInt sweep_bound(const Subject& subject) {
  return affordable_bound(subject, Settings::from_environment().sweep_below);
}

Trials swept_below(const Candidate& candidate, const BigInt& below) {
  Trials trials(candidate);
  trials.add_sweep(sweep(candidate.subject, candidate.subject.first_n(), below,
                         {.tolerance = candidate.tolerance, .stop_at_violation = true}));
  return trials;
}

Tried sweep_test(const Candidate& candidate) {
  return sweep_trials(candidate, sweep_bound(candidate.subject), true).result();
}

Tried boundary_test(const Candidate& candidate) {
  Tried tried = boundary_trials(candidate).result();
  if (!tried.report.skipped) return tried;
  return {{false,
           "no random N fell in the domain, so nothing was checked; widen the contract's `when` or "
           "raise FIBSQRT_DEPTH\n"}};
}

Tried manuscript_test(const Candidate& candidate) { return manuscript_trials(candidate).result(); }

Tried proof_test(const Candidate& candidate) {
  const Judged term = judged(candidate);
  const bool is_called = candidate.subject.rule().origin == Origin::callable;
  const bool is_open = term.tried.report.passed || candidate.subject.opaque() || term.doubt;
  Tried tried = is_called && is_open ? with_calls(candidate, term) : term.tried;
  TestReport& report = tried.report;
  if (const std::optional<std::string> folder = environment("FIBSQRT_RULES_DIR")) {
    try {
      report.text += row("written to", export_rule(candidate, report.passed, *folder).string());
    } catch (const std::invalid_argument& error) {
      report = {false, report.text + row("not written", error.what())};
    }
  }
  return tried;
}

}  // namespace fibsqrt::detail
