// What a judgement says beyond its verdict: the cap, the worst errors, and from where they settle.

#include <algorithm>

#include "harness/proof/inquiry.hpp"
#include "harness/text/error.hpp"

namespace fibsqrt::detail {

/// A rule that needs the cap usually does so at the last N of an a.
std::optional<Instance> Inquiry::capped_step() const {
  for (const Instance& seen : spread_steps(subject_.base(), 100)) {
    Instance last =
        instance_at(seen.step.a, last_couple(seen.step.a, subject_.base()), subject_.base());
    if (subject_.choose(last).needs_cap()) return last;
  }
  return std::nullopt;
}

void Inquiry::find_cap() {
  CapUse& cap = result_.cap;
  cap.ruled_out = subject_.assumptions().uncapped;
  if (swept_.cap_needed_at) cap = {subject_.at(*swept_.cap_needed_at), true};
  if (cap.first || cap.ruled_out) return;
  std::optional<Instance> known = capped_step();
  if (!known && solvers_answer_) {
    const Finding need = find(subject_.needs_cap(), "cap", "does any N need the cap?");
    cap.ruled_out = need.none();
    known = need.instance;
  }
  cap.first = known;
  if (known && solvers_answer_) {
    const Extreme first = smallest(subject_.needs_cap(), *known, "first-cap");
    cap = {first.instance, first.proved};
  }
  if (cap.smallest || cap.ruled_out || !result_.exhausted) return;
  const BigInt end = *subject_.domain_end();
  const FirstStep first = search(Sought::cap(subject_), swept_.below, end, long_search);
  if (first.found) cap = {subject_.at(first.none_below), true};
  cap.ruled_out = !first.found && first.none_below >= end;
}

/// The worst error among the steps already seen. `sign` is 1 for errors over the true digit and
/// −1 for those under it.
Worst Inquiry::worst_seen(int sign) const {
  Worst worst = worst_in(swept_, sign);
  if (worst.first) worsen(worst, sign, subject_.at(*worst.first));
  // An error is usually largest at an end of a digit, and where the rule first goes wrong.
  for (const std::optional<Instance>& seen :
       {result_.cap.first,
        result_.counterexample ? std::optional(result_.counterexample->instance) : std::nullopt}) {
    if (!seen) continue;
    worsen(worst, sign, *seen);
    for (const BigInt& c : boundary_couples(seen->step.a, subject_.base())) {
      worsen(worst, sign, instance_at(seen->step.a, c, subject_.base()));
    }
  }
  return worst;
}

void Inquiry::worsen(Worst& worst, int sign, const Instance& instance) const {
  const Choice choice = subject_.choose(instance);
  const BigInt by = sign * (choice.digit - instance.digit);
  if (choice.code == code_chosen && by > worst.by) worst = {by, false, instance.n, false};
}

Worst Inquiry::worst(int sign, const std::string& topic) {
  Worst worst = worst_seen(sign);
  if (worst.first) consider(subject_.at(*worst.first));
  // No error is beyond `most`. An uncapped one may have no bound, so that search has an end.
  const BigInt horizon = subject_.base() << 100;
  BigInt most = subject_.assumptions().uncapped ? horizon : BigInt(subject_.base() - 1);
  if (result_.verdict == Verdict::proved)
    most = std::min(most, sign > 0 ? tolerance_.over : tolerance_.under);
  for (bool halve = false; solvers_answer_ && worst.by < most; halve = !halve) {
    BigInt bound = worst.by;
    if (halve && most - worst.by > 9) bound = most == horizon ? horizon - 1 : (worst.by + most) / 2;
    const Finding worse = find(subject_.chooses() && sign * subject_.error() > bound, topic,
                               fmt::format("is the rule ever more than {} {}?", bound, topic));
    if (worse.kind == Finding::Kind::unknown) break;
    if (worse.found()) worsen(worst, sign, *worse.instance);
    if (worse.none()) most = bound;
  }
  worst.proved = (solvers_answer_ || result_.exhausted) && worst.by == most && most < horizon;
  if (solvers_answer_ && worst.first && !worst.first_is_smallest && worst.by < horizon) {
    const Extreme first = smallest(subject_.chooses() && sign * subject_.error() == worst.by,
                                   subject_.at(*worst.first), "first-" + topic);
    worst.first = first.instance.n;
    worst.first_is_smallest = first.proved;
  }
  return worst;
}

void Inquiry::settle() {
  const Tolerance near{1, 1};
  std::optional<Instance> far;
  if (const Occurrences seen = swept_.violations(near); seen.count > 0) {
    far = subject_.at(seen.last);
  } else if (result_.verdict == Verdict::proved && result_.over.proved && result_.under.proved &&
             near.allows(result_.over.by) && near.allows(-result_.under.by)) {
    result_.settling.from_a = 1;
  } else {
    const Finding any =
        find(subject_.breaks(near), "settling", "is the rule ever more than 1 off?");
    if (any.none()) result_.settling.from_a = 1;
    far = any.instance;
  }
  if (!far) return;
  const Extreme last = step_of_largest_a(prover_, subject_.breaks(near), *far, "settling");
  consider(last.instance);
  if (last.proved) {
    result_.settling.from_a = last.instance.step.a + 1;
  } else {
    result_.settling.last_far = last.instance;
  }
}

}  // namespace fibsqrt::detail
