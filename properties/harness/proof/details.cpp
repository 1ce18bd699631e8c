// What a judgement says beyond its verdict: the cap, the worst errors, and from where they settle.

#include <algorithm>

#include "harness/proof/extremes.hpp"
#include "harness/proof/stages.hpp"
#include "harness/text/error.hpp"

namespace fibsqrt::detail {
namespace {

/// A rule that needs the cap usually does so at the last N of an a.
std::optional<Instance> capped_step(const Subject& subject) {
  const BigInt& B = subject.base();
  for (const Instance& seen : spread_steps(B, 100)) {
    Instance last = instance_at(seen.step.a, last_couple(seen.step.a, B), B);
    if (subject.choose(last).needs_cap()) return last;
  }
  return std::nullopt;
}

CapUse cap_use(const Inquiry& inquiry, const Tested& tested, const Evidence& evidence) {
  const Subject& subject = inquiry.subject;
  const bool any = subject.base() == any_base;
  if (subject.assumptions().uncapped) return {.ruled_out = true};
  if (tested.capped && !any) return {tested.capped, tested.capped->n < tested.swept.below};
  const BigInt from = any ? 0 : tested.swept.below;
  CapUse cap{any ? tested.capped : capped_step(subject)};
  if (!cap.first) {
    const Answer need = inquiry.prover.find(
        {subject.needs_cap(), subject.base(), "cap", "does any N need the cap?", from});
    cap = {need.instance, false, need.none()};
  }
  if (cap.first) {
    const Extreme first = first_step(inquiry.prover, subject, std::mem_fn(&Subject::needs_cap),
                                     *cap.first, "first-cap", from);
    cap = {first.instance, first.proved};
  }
  if (cap.smallest || cap.ruled_out || evidence.breach || !is_exhausted(evidence)) return cap;
  const FirstStep first =
      search_by_runs(inquiry, Sought::cap(subject), from, *evidence.domain_end, long_search);
  if (first.found) return {subject.at(first.none_below), true};
  cap.ruled_out = !cap.first && first.none_below >= *evidence.domain_end;
  return cap;
}

/// The worst error on one side of the true digit: over it if `sign` is 1, and under it if −1.
class Side {
 public:
  Side(const Inquiry& inquiry, int sign)
      : inquiry_(inquiry), subject_(inquiry.subject), sign_(sign) {}

  /// An error is usually largest at an end of a digit, for an a at which something `notable`
  /// occurs.
  Worst worst(const Tally& swept, const std::vector<Instance>& notable, bool proved) const {
    const BigInt& allowed = sign_ > 0 ? inquiry_.tolerance.over : inquiry_.tolerance.under;
    Worst worst = worst_in(swept, sign_);
    if (subject_.base() == any_base) return {worst.by, proved && worst.by == allowed};
    // A tally does not tell far errors apart.
    const BigInt from = worst.by < far_error ? swept.below : 0;
    if (worst.first) worsen(worst, subject_.at(*worst.first));
    for (const Instance& seen : notable) {
      worsen(worst, seen);
      for (const BigInt& c : boundary_couples(seen.step.a, subject_.base()))
        worsen(worst, instance_at(seen.step.a, c, subject_.base()));
    }
    if (worst.first) inquiry_.prover.witness(subject_.at(*worst.first));
    // No error is beyond `most`. An uncapped one may have no bound, so that search has an end.
    const BigInt most = subject_.assumptions().uncapped ? horizon() : BigInt(subject_.base() - 1);
    return by_solvers(worst, proved ? std::min(most, allowed) : most, from);
  }

 private:
  BigInt horizon() const { return subject_.base() << 100; }

  void worsen(Worst& worst, const Instance& instance) const {
    const Choice choice = subject_.choose(instance);
    const BigInt by = sign_ * (choice.digit - instance.digit);
    if (choice.code == code_chosen && by > worst.by) worst = {by, false, instance.n, false};
  }

  Worst by_solvers(Worst worst, BigInt most, const BigInt& from) const {
    const std::string way = sign_ > 0 ? "over" : "under";
    const Term error = sign_ * subject_.error();
    for (bool halve = false; worst.by < most; halve = !halve) {
      BigInt bound = worst.by;
      if (halve && most - worst.by > 9)
        bound = most == horizon() ? most - 1 : (worst.by + most) / 2;
      const Answer worse = inquiry_.prover.find(
          {subject_.chooses() && error > bound, subject_.base(), way,
           fmt::format("is the rule ever more than {} {}?", bound, way), from});
      if (worse.unknown()) break;
      if (worse.found()) worsen(worst, *worse.instance);
      if (worse.none()) most = bound;
    }
    worst.proved = worst.by == most && most < horizon();
    if (!worst.first || worst.first_is_smallest || worst.by >= horizon()) return worst;
    const Extreme first = smallest_step(
        inquiry_.prover,
        {subject_.chooses() && error == worst.by, subject_.base(), "first-" + way, "", from},
        subject_.at(*worst.first));
    return {worst.by, worst.proved, first.instance.n, first.proved};
  }

  const Inquiry& inquiry_;
  const Subject& subject_;
  int sign_;
};

Settling settling_of(const Inquiry& inquiry, const Tally& swept) {
  const Subject& subject = inquiry.subject;
  const Tolerance near{1, 1};
  const Goal far{subject.breaks(near), subject.base(), "settling",
                 "is the rule ever more than 1 off?", swept.below};
  const Occurrences seen = swept.violations(near);
  const Answer any = seen.count > 0 ? Answer{Answer::Kind::found, subject.at(seen.last)}
                                    : inquiry.prover.find(far);
  if (any.none()) return {1};
  if (any.unknown()) return {};
  const Extreme last = step_of_largest_a(inquiry.prover, far, *any.instance);
  if (last.proved) return {last.instance.step.a + 1};
  return {std::nullopt, last.instance, last.left_open};
}

}  // namespace

Judgement details_of(const Inquiry& inquiry, const Tested& tested, const Evidence& evidence) {
  const Subject& subject = inquiry.subject;
  const Verdict verdict = verdict_from(evidence, inquiry.options.proof.both_solvers);
  const bool proved = verdict == Verdict::proved;
  // Solvers that could not decide the contract will do no better on its details.
  const bool promising =
      evidence.breach || stands(evidence.denial, inquiry.options.proof.both_solvers);
  const std::int64_t steps = promising ? inquiry.detail_steps() : 0;
  Judgement result;
  // Whether a proof needs the cap is a part of its verdict.
  inquiry.prover.allow(proved && promising ? inquiry.full_steps() : steps);
  result.cap = cap_use(inquiry, tested, evidence);
  if (proved) inquiry.prover.allow(steps);

  std::vector<Instance> notable;
  if (result.cap.first) notable.push_back(*result.cap.first);
  if (evidence.breach) notable.push_back(evidence.breach->instance);
  result.over = Side(inquiry, 1).worst(tested.swept, notable, proved);
  result.under = Side(inquiry, -1).worst(tested.swept, notable, proved);

  // A rule that overflows fails at every large a, so there is nothing to settle.
  if (subject.base() == any_base || (subject.assumptions().type && !proved)) return result;
  const auto within_1 = [](const Worst& worst) { return worst.proved && worst.by <= 1; };
  const bool always = proved && within_1(result.over) && within_1(result.under);
  result.settling = always ? Settling{1} : settling_of(inquiry, tested.swept);
  return result;
}

}  // namespace fibsqrt::detail
