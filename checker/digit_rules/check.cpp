// The questions that follow a rule's verdict: the cap, the worst errors, and from where they
// settle.

#include "checker/digit_rules/check.hpp"

#include <algorithm>

#include "checker/io/error.hpp"
#include "checker/search/random/numbers.hpp"
#include "checker/search/smt/extremes.hpp"
#include "checker/search/smt/step_search.hpp"

namespace fibsqrt::detail {
namespace {

/// The worst errors start from so many steps across the domain, where a sweep may see none.
constexpr std::size_t steps_for_worst_errors = 200;

/// A rule that needs the cap usually does so at the last N of an a.
std::optional<SolvedStep> capped_step(const RuleUnderTest& subject) {
  const BigInt& B = subject.base();
  for (const SolvedStep& seen : spread_steps(B, 100)) {
    SolvedStep last = solved_step(seen.step.a, max_c(seen.step.a, B), B);
    if (subject.choose(last).is_capped) return last;
  }
  return std::nullopt;
}

CapUse cap_use(const RuleUnderTest& subject, const Evidence& evidence, const CheckOptions& options,
               Prover& prover) {
  const bool any = subject.base() == any_base;
  const Tally& swept = evidence.swept;
  if (subject.contract().uncapped) return {.ruled_out = true};
  if (swept.cap_needed_at && !any)
    return {subject.at(*swept.cap_needed_at), *swept.cap_needed_at < swept.below};
  if (subject.opaque())
    return {evidence.capped, false, !evidence.capped && is_exhausted(subject.domain(), evidence)};
  Goal goal{subject.needs_cap(), subject.base(), "cap", "does any N need the cap?",
            any ? 0 : swept.below};
  CapUse cap{any ? evidence.capped : capped_step(subject)};
  if (!cap.first) {
    const Answer need = prover.find(goal);
    cap = {need.instance, false, need.none()};
  }
  if (cap.first) {
    goal.topic = "first-cap";
    const Extreme first = smallest_step(prover, goal, *cap.first, [&](const BigInt& base) {
      return subject.in_base(base).needs_cap();
    });
    cap = {first.instance, first.proved};
  }
  const Domain& domain = subject.domain();
  if (cap.smallest || cap.ruled_out || evidence.counterexample || !is_exhausted(domain, evidence))
    return cap;
  const FirstStep first =
      search_range(goal.term, domain.base, swept.below, *domain.end, options.scaled(long_search),
                   {.progress = options.progress, .deadline = prover.deadline().end()});
  prover.deadline().ends("runs");
  if (first.found) return {subject.at(first.none_below), true};
  cap.ruled_out = !cap.first && first.none_below >= *domain.end;
  return cap;
}

/// The worst error on one side of the true digit: over it if `sign` is 1, and under it if −1.
class Side {
 public:
  Side(const RuleUnderTest& subject, Prover& prover, int sign)
      : subject_(subject), prover_(prover), sign_(sign) {}

  /// It first tries the ends of each digit at the a of the `notable` steps, where an error is
  /// usually largest.
  Worst worst(const Tally& swept, const std::vector<SolvedStep>& notable,
              const std::vector<SolvedStep>& sample, bool proved) const {
    const BigInt& allowed = sign_ > 0 ? subject_.tolerance().over : subject_.tolerance().under;
    Worst worst;
    for (const auto& [error, seen] : swept.errors) {
      if (sign_ * error > worst.by)
        worst = {sign_ * error, false, seen.first, sign_ * error < histogram_limit};
    }
    if (subject_.base() == any_base) return {worst.by, proved && worst.by == allowed};
    // A tally does not tell far errors apart.
    const BigInt from = worst.by < histogram_limit ? swept.below : 0;
    if (worst.first) update_worst(worst, subject_.at(*worst.first));
    for (const SolvedStep& drawn : sample) update_worst(worst, drawn);
    for (const SolvedStep& seen : notable) {
      update_worst(worst, seen);
      for (const BigInt& c : boundary_values_of_c(seen.step.a, subject_.base()))
        update_worst(worst, solved_step(seen.step.a, c, subject_.base()));
    }
    // Only a sweep of every N proves an opaque rule.
    if (subject_.opaque())
      return {worst.by, proved && worst.by < histogram_limit, worst.first, worst.first_is_smallest};
    if (worst.first) prover_.witness(subject_.at(*worst.first));
    // No error is beyond `most`. An uncapped one may have no bound, so that search has an end.
    const BigInt most = subject_.contract().uncapped ? search_limit() : BigInt(subject_.base() - 1);
    return by_solvers(worst, proved ? std::min(most, allowed) : most, from);
  }

 private:
  BigInt search_limit() const { return subject_.base() << 100; }

  void update_worst(Worst& worst, const SolvedStep& instance) const {
    const Output output = subject_.choose(instance);
    const BigInt by = sign_ * (output.digit - instance.digit);
    if (output.code == status_chosen && by > worst.by) worst = {by, false, instance.n, false};
  }

  Worst by_solvers(Worst worst, BigInt most, const BigInt& from) const {
    const std::string way = sign_ > 0 ? "over" : "under";
    const Term error = sign_ * subject_.error();
    for (bool halve = false; worst.by < most; halve = !halve) {
      BigInt bound = worst.by;
      if (halve && most - worst.by > 9)
        bound = most == search_limit() ? most - 1 : (worst.by + most) / 2;
      const Answer worse =
          prover_.find({subject_.chooses() && error > bound, subject_.base(), way,
                        fmt::format("is the rule ever more than {} {}?", bound, way), from});
      if (worse.unknown()) break;
      if (worse.found()) update_worst(worst, *worse.instance);
      if (worse.none()) most = bound;
    }
    worst.proved = worst.by == most && most < search_limit();
    if (!worst.first || worst.first_is_smallest || worst.by >= search_limit()) return worst;
    const Extreme first = smallest_step(
        prover_,
        {subject_.chooses() && error == worst.by, subject_.base(), "first-" + way, "", from},
        subject_.at(*worst.first));
    return {worst.by, worst.proved, first.instance.n, first.proved};
  }

  const RuleUnderTest& subject_;
  Prover& prover_;
  int sign_;
};

WithinOneThreshold within_one_threshold(const RuleUnderTest& subject, const Tally& swept,
                                        Prover& prover) {
  const Tolerance near{1, 1};
  const Goal far{subject.breaks(near), subject.base(), "settling",
                 "is the rule ever more than 1 off?", swept.below};
  const Occurrences seen = swept.violations(near);
  const Answer any =
      seen.count > 0 ? Answer{Answer::Kind::found, subject.at(seen.last)} : prover.find(far);
  if (any.none()) return {1};
  if (any.unknown()) return {};
  const Extreme last = step_of_largest_a(prover, far, *any.instance);
  if (last.proved) return {last.instance.step.a + 1};
  return {std::nullopt, last.instance, last.left_open};
}

RuleDetails details_of(const RuleUnderTest& subject, const Evidence& evidence,
                       const CheckOptions& options, Prover& prover) {
  const bool proved =
      verdict_from(subject.domain(), evidence, standard_of(options.proof)) == Verdict::proved;
  // Solvers that could not decide the contract will do no better on its details.
  const bool promising =
      evidence.counterexample || evidence.unsat.stands(options.proof.both_solvers);
  const std::int64_t budget = promising ? options.detail_budget.value_or(options.full_budget()) : 0;
  RuleDetails result;
  // Whether a proof needs the cap is a part of its verdict.
  prover.allow(proved && promising ? options.full_budget() : budget);
  result.cap = cap_use(subject, evidence, options, prover);
  if (proved) prover.allow(budget);

  std::vector<SolvedStep> notable;
  if (result.cap.first) notable.push_back(*result.cap.first);
  if (evidence.counterexample) notable.push_back(evidence.counterexample->instance);
  const std::vector<SolvedStep> sample = steps_across(subject.domain(), steps_for_worst_errors, 1);
  result.over = Side(subject, prover, 1).worst(evidence.swept, notable, sample, proved);
  result.under = Side(subject, prover, -1).worst(evidence.swept, notable, sample, proved);

  // A rule that overflows fails at every large a, so there is nothing to settle.
  if (subject.opaque() || subject.base() == any_base || (subject.contract().has_types() && !proved))
    return result;
  const auto within_1 = [](const Worst& worst) { return worst.proved && worst.by <= 1; };
  const bool always = proved && within_1(result.over) && within_1(result.under);
  result.within_one =
      always ? WithinOneThreshold{1} : within_one_threshold(subject, evidence.swept, prover);
  return result;
}

/// Where the terms are not the code, nothing is proved of its errors.
RuleDetails as_unproved(const RuleDetails& of_terms, const std::optional<Counterexample>& example) {
  RuleDetails details{.cap = {of_terms.cap.first},
                      .over = {of_terms.over.by, false, of_terms.over.first},
                      .under = {of_terms.under.by, false, of_terms.under.first}};
  const BigInt error = example ? example->output.error : 0;
  Worst& side = error > 0 ? details.over : details.under;
  if (abs(error) > side.by) side = {abs(error), false, example->instance.n};
  return details;
}

}  // namespace

CheckResult check(const RuleUnderTest& subject, const CheckOptions& options) {
  RuleDetails details;
  Decision decision =
      decide(property_of(subject), options, [&](const Evidence& evidence, Prover& prover) {
        if (!subject.has_remainder()) {
          details = details_of(subject, evidence, options, prover);
          return;
        }
        // The details are about the digit, which a sweep does not judge where the remainder fails.
        const RuleUnderTest digit = subject.without_remainder();
        Evidence of_digit = evidence;
        if (evidence.swept.failed().count > 0 && subject.base() != any_base) {
          const BigInt end = quick_bound(property_of(digit));
          of_digit.swept = sweep(digit, sweep_start(digit.domain(), end), end,
                                 {.deadline = prover.deadline().end()});
        }
        details = details_of(digit, of_digit, options, prover);
      });
  const std::shared_ptr<Functions>& source = subject.contract().functions;
  if (decision.verdict == Verdict::checked && source &&
      source->unfollowed().find("no solver") != std::string::npos)
    decision.verdict = Verdict::undecided;
  if (decision.is_misread()) details = as_unproved(details, decision.counterexample);
  return {std::move(decision), details};
}

}  // namespace fibsqrt::detail
