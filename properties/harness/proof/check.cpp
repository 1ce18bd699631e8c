// The order of a check's stages, and those of them that ask the solvers about the contract.

#include "harness/proof/check.hpp"

#include "harness/proof/extremes.hpp"
#include "harness/proof/stages.hpp"
#include "harness/text/error.hpp"

namespace fibsqrt::detail {
namespace {

/// So many times the N have 16 times the roots, which is half of what a short search may take.
constexpr int within_reach = 256;

/// Whether more evidence could change neither the verdict nor the smallest N.
bool is_settled(const Inquiry& inquiry, const Evidence& evidence) {
  if (evidence.breach) return evidence.breach->smallest;
  return verdict_from(evidence, inquiry.options.proof.both_solvers) == Verdict::proved;
}

/// Asks about a step whose answer is known. That tests the way to the solvers as well.
void test_solvers(const Inquiry& inquiry, const Tested& tested, const Evidence& known) {
  const Subject& subject = inquiry.subject;
  // Where a callable differs from its term, the solvers know nothing of it.
  if (known.breach && known.breach->choice.way == Way::term) {
    const Instance& at = known.breach->instance;
    inquiry.prover.test_solvers({subject.breaks(inquiry.tolerance), subject.base(), "contract",
                                 fmt::format("does N = {} break the contract?", at.n)},
                                at);
  } else if (tested.inside) {
    inquiry.prover.test_solvers({subject.domain(), subject.base(), "domain",
                                 fmt::format("is N = {} in the domain?", tested.inside->n)},
                                *tested.inside);
  }
}

Evidence by_solvers(const Inquiry& inquiry, const Evidence& known) {
  const Subject& subject = inquiry.subject;
  const auto find = [&](const Term& goal, const char* topic, const char* words,
                        const BigInt& from = 0) {
    return inquiry.prover.find({goal, subject.base(), topic, words, from});
  };
  Evidence evidence;
  if (!known.inhabited) {
    const Answer inside = find(subject.domain(), "domain", "is any N in the domain?");
    if (inside.none()) refuse_empty_domain(subject);
    evidence.inhabited = inside.found();
  }
  if (!is_constant(subject.condition_defined())) {
    const Answer bad = find(subject.domain() && !subject.condition_defined(), "condition",
                            "is the condition undefined at any N?");
    if (bad.found()) subject.refuse_condition(bad.instance->n);
  }
  if (known.breach) return evidence;
  // After exhaustion no N would be left to ask about, and the solvers are a second opinion on all.
  const Answer broken =
      find(subject.breaks(inquiry.tolerance), "contract", "does any N break the contract?",
           is_exhausted(known) ? 0 : known.clear_below);
  evidence.denial = broken.denial;
  return broken.found() ? joined(evidence, by_step(inquiry, *broken.instance)) : evidence;
}

Evidence by_descent(const Inquiry& inquiry, const Evidence& known, std::int64_t steps) {
  if (known.breach->choice.way != Way::term) return {};
  inquiry.prover.allow(steps);
  const Extreme first = first_step(
      inquiry.prover, inquiry.subject,
      [&](const Subject& in) { return in.breaks(inquiry.tolerance); }, known.breach->instance,
      "smallest", known.clear_below);
  Evidence evidence = by_step(inquiry, first.instance);
  evidence.breach.value().smallest = first.proved;
  return evidence;
}

/// The breach at the first of the steps that any question has come upon.
Evidence by_steps_seen(const Inquiry& inquiry) {
  Evidence evidence;
  for (const Instance& step : inquiry.prover.steps())
    evidence = joined(evidence, by_step(inquiry, step));
  return evidence;
}

/// Makes each stage, the cheapest first, until the evidence is settled.
Evidence gathered(const Inquiry& inquiry, Tested& tested) {
  Evidence evidence = joined(tested.evidence, by_steps_seen(inquiry));
  const auto add = [&](const Evidence& more) { evidence = joined(evidence, more); };
  const auto open = [&] { return !is_settled(inquiry, evidence); };
  if (!evidence.breach) add(by_runs(inquiry, evidence, brief_search));
  // Where that got near the end of the domain, runs are surer and quicker than the solvers.
  if (open() && evidence.domain_end && *evidence.domain_end < within_reach * evidence.clear_below)
    add(by_runs(inquiry, evidence, short_search));
  inquiry.prover.allow(open() ? inquiry.full_steps() : inquiry.detail_steps());
  test_solvers(inquiry, tested, evidence);
  add(by_solvers(inquiry, evidence));
  // Either way to the smallest N can be slow where the other is quick, so each gets a short try.
  if (evidence.breach && evidence.breach->instance.n < max_sweep_length) {
    if (open()) add(by_descent(inquiry, evidence, brief_steps / 2));
    if (open()) add(by_runs(inquiry, evidence, short_search));
  }
  if (open() && evidence.breach) add(by_descent(inquiry, evidence, inquiry.full_steps()));
  if (open()) add(by_runs(inquiry, evidence, long_search));
  if (open() && evidence.clear_below == tested.swept.below) {
    tested = swept_further(inquiry, tested, evidence.breach);
    add(tested.evidence);
  }
  return evidence;
}

}  // namespace

Judgement check(const Subject& subject, const Tolerance& tolerance, const CheckOptions& options) {
  Prover prover(options.proof);
  const Inquiry inquiry{subject, tolerance, options, prover};
  const bool both_solvers = options.proof.both_solvers;
  // The tests come before any proof, and so would also expose a faulty one.
  Tested tested = first_tests(inquiry);
  const Tally sample = tested.swept;
  while (true) {
    Evidence evidence = gathered(inquiry, tested);
    const bool proved = verdict_from(evidence, both_solvers) == Verdict::proved;
    const std::string trouble = prover.trouble();
    Judgement result = details_of(inquiry, tested, evidence);
    evidence = joined(evidence, by_steps_seen(inquiry));
    // If a step has since shown a solver or a proof to be wrong, nothing may rest on them.
    if (prover.take_back() || (proved && evidence.breach)) continue;

    result.verdict = verdict_from(evidence, both_solvers);
    result.counterexample = evidence.breach;
    result.solvers = prover.backers();
    if (proved)
      result.solvers = stands(evidence.denial, both_solvers) ? evidence.denial.solvers
                                                             : std::vector<std::string>{};
    result.solvers_from = proved ? evidence.denial.from : 0;
    result.trouble = proved ? trouble : prover.trouble();
    result.cut_short = prover.backstop().cut_short();
    result.searched_below = evidence.breach
                                ? std::min(evidence.clear_below, evidence.breach->instance.n)
                                : evidence.clear_below;
    result.exhausted = !evidence.breach && evidence.inhabited && is_exhausted(evidence);
    result.sample = sample;
    result.swept_below = tested.swept.below;
    result.swept = tested.swept.checked() + tested.swept.failed().count;
    result.random_cases = tested.random_cases;
    return result;
  }
}

}  // namespace fibsqrt::detail
