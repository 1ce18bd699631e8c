#include "harness/proof/check.hpp"

#include <algorithm>

#include "harness/proof/any_base.hpp"
#include "harness/proof/extremes.hpp"
#include "harness/sweep/sweep.hpp"
#include "harness/text/error.hpp"
#include "harness/text/text.hpp"

namespace fibsqrt::detail {
namespace {

class Checker {
 public:
  Checker(const Subject& subject, const Tolerance& tolerance, const CheckOptions& options)
      : subject_(subject),
        tolerance_(tolerance),
        options_(options),
        prover_(options.proof, subject.base()) {}

  Judgement run() && {
    // The two searches come before any proof, and so would also expose a faulty one.
    swept_ = sweep(subject_, subject_.first_n(), quick_bound(subject_), {.tolerance = tolerance_});
    result_.sample = swept_;
    refute_by_sweep();
    if (!result_.counterexample) refute_at_random();
    if (result_.counterexample) {
      make_smallest();
    } else {
      ask_solvers();
    }
    if (!settled()) {
      sweep_further();
      refute_by_sweep();
    }
    result_.swept_below = swept_.below;
    result_.swept = swept_.checked() + swept_.failed().count;

    // Whether a proof needs the cap is a part of its verdict. The rest is detail.
    const auto details = options_.details_timeout.value_or(options_.proof.timeout);
    prover_.allow(result_.verdict == Verdict::proved ? options_.proof.timeout : details);
    find_cap();
    if (result_.verdict == Verdict::proved) prover_.allow(details);
    result_.over = worst(1, "over");
    result_.under = worst(-1, "under");
    // A rule that overflows fails at every large a, so there is nothing to settle.
    if (solvers_answer_ && (!subject_.assumptions().type || result_.verdict == Verdict::proved))
      settle();
    return std::move(result_);
  }

 private:
  bool settled() const {
    return result_.counterexample ? result_.counterexample->smallest
                                  : result_.verdict == Verdict::proved;
  }

  void distrust(const std::string& trouble) {
    solvers_answer_ = false;
    result_.solvers.clear();
    result_.trouble = trouble;
  }

  /// Every step that any search comes upon passes through here, so the counterexample is always the
  /// smallest one known.
  void consider(const Instance& instance) {
    const std::optional<Counterexample>& known = result_.counterexample;
    if (known && known->instance.n <= instance.n) return;
    std::optional<Choice> choice = subject_.breach(tolerance_, instance);
    if (!choice) return;
    if (settled()) distrust("the solvers' proof is contradicted");
    result_.counterexample = Counterexample{instance, std::move(*choice)};
    result_.verdict = Verdict::refuted;
  }

  void refute(const BigInt& n) { consider(confirm(subject_, tolerance_, n).instance); }

  /// Asks, and keeps the list of the solvers that stand behind every "none".
  Finding find(const Term& goal, const std::string& topic, const std::string& question) {
    Finding finding = prover_.find(goal, topic, question);
    if (finding.found()) {
      consider(*finding.instance);
      return finding;
    }
    if (result_.verdict == Verdict::proved) return finding;
    if (result_.trouble.empty()) result_.trouble = finding.trouble;
    if (finding.none() &&
        (result_.solvers.empty() || finding.solvers.size() < result_.solvers.size())) {
      result_.solvers = finding.solvers;
    }
    return finding;
  }

  Extreme smallest(const Term& goal, const Instance& known, const std::string& topic) {
    Extreme first = smallest_step(prover_, goal, known, topic);
    consider(first.instance);
    return first;
  }

  /// A solver that finds no step where one exists is broken, and its "unsat" must not be taken for
  /// a proof later. So each check starts with a question whose answer is yes.
  void trust_if_found(const Finding& finding) {
    solvers_answer_ = finding.found();
    if (!finding.found())
      distrust(finding.none() ? "a solver denied a step that exists" : finding.trouble);
  }

  void require_defined_condition() {
    if (!solvers_answer_ || is_constant(subject_.condition_defined())) return;
    const Term goal = subject_.domain() && !subject_.condition_defined();
    const Finding bad = prover_.find(goal, "condition", "is the condition undefined at any N?");
    if (bad.found()) subject_.refuse_condition(bad.instance->n);
  }

  void ask_solvers() {
    const Finding domain = prover_.find(subject_.domain(), "domain", "is any N in the domain?");
    if (domain.none() && swept_.checked() == 0 && result_.random_cases == 0) {
      refuse("the domain is empty: no N ≥ {} meets {}", subject_.first_n(),
             quote(subject_.domain_formula()));
    }
    trust_if_found(domain);
    require_defined_condition();
    if (!solvers_answer_) return;
    const Finding broken =
        find(subject_.breaks(tolerance_), "contract", "does any N break the contract?");
    solvers_answer_ = broken.kind != Finding::Kind::unknown;
    if (broken.none()) result_.verdict = Verdict::proved;
    if (broken.found()) descend();
  }

  void make_smallest() {
    const Instance known = result_.counterexample->instance;
    const Step<Term> s = symbolic_step();
    const Term there = s.a == known.step.a && s.c == known.step.c;
    // Where a callable differs from its term, the solvers know nothing of it.
    const bool of_term = result_.counterexample->choice.way == Way::term;
    trust_if_found(
        prover_.find(there && (of_term ? subject_.breaks(tolerance_) : subject_.domain()),
                     "contract", fmt::format("does N = {} break the contract?", known.n)));
    require_defined_condition();
    if (solvers_answer_ && of_term && !settled()) descend();
  }

  void descend() {
    const Instance known = result_.counterexample->instance;
    const bool proved = smallest(subject_.breaks(tolerance_), known, "smallest").proved;
    result_.counterexample->smallest = proved;
  }

  void refute_by_sweep() {
    if (swept_.miscorrected.count > 0) {
      throw std::logic_error(
          fmt::format("the correction fails at N = {}", swept_.miscorrected.first));
    }
    const Occurrences broken = swept_.violations(tolerance_);
    if (broken.count == 0) return;
    refute(broken.first);
    result_.counterexample->smallest = true;
  }

  void refute_at_random() {
    const Search<BigInt> search = search_violation(subject_, tolerance_, options_.settings);
    result_.random_cases = search.cases;
    if (!search.failure) return;
    refute(*search.failure);
    result_.counterexample->shrunk = true;
  }

  void sweep_further() {
    BigInt below = affordable_bound(subject_, options_.settings.sweep_below);
    if (result_.counterexample)
      below = std::min<BigInt>(below, result_.counterexample->instance.n + 1);
    if (below <= swept_.below) return;
    Tally more =
        sweep(subject_, swept_.below, below, {.tolerance = tolerance_, .stop_at_violation = true});
    // Other threads may have swept past the first violation. Sweeping again up to just that N makes
    // the counts the same in every run.
    if (const Occurrences broken = more.violations(tolerance_); broken.count > 0) {
      more = sweep(subject_, swept_.below, broken.first + 1, {.tolerance = tolerance_});
    }
    swept_.merge(more);
    swept_.below = more.below;
  }

  /// A rule that needs the cap usually does so at the last N of an a.
  std::optional<Instance> capped_step() const {
    for (const Instance& seen : spread_steps(subject_.base(), 100)) {
      Instance last =
          instance_at(seen.step.a, last_couple(seen.step.a, subject_.base()), subject_.base());
      if (subject_.choose(last).needs_cap()) return last;
    }
    return std::nullopt;
  }

  void find_cap() {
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
    if (!known || !solvers_answer_) return;
    const Extreme first = smallest(subject_.needs_cap(), *known, "first-cap");
    cap = {first.instance, first.proved};
  }

  /// The worst error among the steps already seen. `sign` is 1 for errors over the true digit and
  /// −1 for those under it.
  Worst worst_seen(int sign) const {
    Worst worst = worst_in(swept_, sign);
    if (worst.first) worsen(worst, sign, subject_.at(*worst.first));
    // An error is usually largest at an end of a digit, and where the rule first goes wrong.
    for (const std::optional<Instance>& seen :
         {result_.cap.first, result_.counterexample
                                 ? std::optional(result_.counterexample->instance)
                                 : std::nullopt}) {
      if (!seen) continue;
      worsen(worst, sign, *seen);
      for (const BigInt& c : boundary_couples(seen->step.a, subject_.base())) {
        worsen(worst, sign, instance_at(seen->step.a, c, subject_.base()));
      }
    }
    return worst;
  }

  void worsen(Worst& worst, int sign, const Instance& instance) const {
    const Choice choice = subject_.choose(instance);
    const BigInt by = sign * (choice.digit - instance.digit);
    if (choice.code == code_chosen && by > worst.by) worst = {by, false, instance.n, false};
  }

  Worst worst(int sign, const std::string& topic) {
    Worst worst = worst_seen(sign);
    if (worst.first) consider(subject_.at(*worst.first));
    // No error is beyond `most`. An uncapped one may have no bound, so that search has an end.
    const BigInt horizon = subject_.base() << 100;
    BigInt most = subject_.assumptions().uncapped ? horizon : BigInt(subject_.base() - 1);
    if (result_.verdict == Verdict::proved)
      most = std::min(most, sign > 0 ? tolerance_.over : tolerance_.under);
    for (bool halve = false; solvers_answer_ && worst.by < most; halve = !halve) {
      BigInt bound = worst.by;
      if (halve && most - worst.by > 9)
        bound = most == horizon ? horizon - 1 : (worst.by + most) / 2;
      const Finding worse = find(subject_.chooses() && sign * subject_.error() > bound, topic,
                                 fmt::format("is the rule ever more than {} {}?", bound, topic));
      if (worse.kind == Finding::Kind::unknown) break;
      if (worse.found()) worsen(worst, sign, *worse.instance);
      if (worse.none()) most = bound;
    }
    worst.proved = solvers_answer_ && worst.by == most && most < horizon;
    if (solvers_answer_ && worst.first && !worst.first_is_smallest && worst.by < horizon) {
      const Extreme first = smallest(subject_.chooses() && sign * subject_.error() == worst.by,
                                     subject_.at(*worst.first), "first-" + topic);
      worst.first = first.instance.n;
      worst.first_is_smallest = first.proved;
    }
    return worst;
  }

  void settle() {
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

  const Subject& subject_;
  Tolerance tolerance_;
  const CheckOptions& options_;
  Prover prover_;
  bool solvers_answer_ = false;
  Tally swept_;
  Judgement result_;
};

}  // namespace

Judgement check(const Subject& subject, const Tolerance& tolerance, const CheckOptions& options) {
  if (subject.base() == any_base) return check_in_any_base(subject, tolerance, options);
  return Checker(subject, tolerance, options).run();
}

}  // namespace fibsqrt::detail
