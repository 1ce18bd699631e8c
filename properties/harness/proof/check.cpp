#include "harness/proof/check.hpp"

#include <algorithm>

#include "harness/proof/extremes.hpp"
#include "harness/sweep/sweep.hpp"
#include "harness/text/error.hpp"
#include "harness/text/text.hpp"

namespace fibsqrt::detail {
namespace {

constexpr std::size_t random_digits = 200;

class Checker {
 public:
  Checker(const Subject& subject, const Tolerance& tolerance, const CheckOptions& options)
      : subject_(subject), tolerance_(tolerance), options_(options), prover_(options.proof) {}

  Judgement run() && {
    result_.sample = sweep(subject_, first_step_n, sample_below);
    swept_ = result_.sample;
    refute_by_sweep();
    ask_solvers();
    // The searches run after a proof too: they would catch a faulty solver or translation.
    if (!result_.counterexample) refute_at_random();
    if (!settled()) {
      sweep_further();
      refute_by_sweep();
    }
    if (result_.counterexample) {
      if (result_.verdict == Verdict::proved) distrust("the solvers' proof is contradicted");
      result_.verdict = Verdict::refuted;
    }
    result_.swept_below = swept_.below;
    result_.swept = swept_.checked() + swept_.undefined.count;

    prover_.renew();
    result_.over = worst(1, "over");
    result_.under = worst(-1, "under");
    if (solvers_answer_) settle();
    return std::move(result_);
  }

 private:
  bool settled() const {
    return result_.counterexample ? result_.counterexample->smallest
                                  : result_.verdict == Verdict::proved;
  }

  const Term& defined() const { return subject_.rule().term->defined; }
  Term error() const { return cap(subject_.rule().term->value) - true_digit(); }

  Term beyond(const Tolerance& tolerance) const {
    return subject_.domain() &&
           (!defined() || error() > tolerance.over || error() < -tolerance.under);
  }

  void distrust(const std::string& trouble) {
    solvers_answer_ = false;
    result_.solvers.clear();
    result_.trouble = trouble;
  }

  /// Asks, and keeps the list of the solvers that stand behind every "none".
  Finding find(const Term& goal, const std::string& topic, const std::string& question) {
    Finding finding = prover_.find(goal, topic, question);
    if (finding.found()) return finding;
    if (result_.trouble.empty()) result_.trouble = finding.trouble;
    if (finding.none() && result_.verdict != Verdict::proved) {
      if (result_.solvers.empty() || finding.solvers.size() < result_.solvers.size()) {
        result_.solvers = finding.solvers;
      }
    }
    return finding;
  }

  /// Asks the solvers for any step of the domain. One that finds none where the sweep saw some is
  /// broken, and its "unsat" must not be taken for a proof later.
  bool domain_is_inhabited() {
    const Finding domain = prover_.find(subject_.domain(), "domain", "is any N in the domain?");
    if (domain.none() && swept_.outside == sample_below - first_step_n) {
      refuse("the domain is empty: no N ≥ 100 meets {}", quote(subject_.domain_formula()));
    }
    if (!domain.found()) {
      distrust(domain.none() ? "a solver denied a step that exists" : domain.trouble);
    }
    return domain.found();
  }

  void ask_solvers() {
    if (!domain_is_inhabited()) return;
    if (!is_constant(subject_.condition_defined())) {
      const Term goal = subject_.domain() && !subject_.condition_defined();
      const Finding bad = prover_.find(goal, "condition", "is the condition undefined at any N?");
      if (bad.found()) subject_.refuse_condition(bad.instance->n);
    }
    const Finding broken = find(beyond(tolerance_), "contract", "does any N break the contract?");
    solvers_answer_ = broken.kind != Finding::Kind::unknown;
    if (broken.none()) result_.verdict = Verdict::proved;
    if (!broken.found() || result_.counterexample) return;
    const Extreme first = smallest_step(prover_, beyond(tolerance_), *broken.instance, "smallest");
    result_.counterexample = confirm(subject_, tolerance_, first.instance.n);
    result_.counterexample->smallest = first.proved;
  }

  void refute_by_sweep() {
    if (swept_.miscorrected.count > 0) {
      throw std::logic_error(
          fmt::format("the correction fails at N = {}", swept_.miscorrected.first));
    }
    const Occurrences broken = swept_.violations(tolerance_);
    if (broken.count == 0) return;
    result_.counterexample = confirm(subject_, tolerance_, broken.first);
    result_.counterexample->smallest = true;
  }

  void refute_at_random() {
    const Search<BigInt> search = search_violation(subject_, tolerance_, options_.settings);
    result_.random_cases = search.cases;
    if (!search.failure) return;
    result_.counterexample = confirm(subject_, tolerance_, *search.failure);
    result_.counterexample->shrunk = true;
  }

  void sweep_further() {
    BigInt below = options_.settings.sweep_below.value_or(affordable_bound(subject_));
    if (result_.counterexample)
      below = std::min<BigInt>(below, result_.counterexample->instance.n + 1);
    if (below <= swept_.below) return;
    SweepOptions options;
    options.stop_beyond = tolerance_;
    Tally more = sweep(subject_, swept_.below, below, options);
    // Other threads may have swept past the first violation. Sweeping again up to just that N makes
    // the counts the same in every run.
    if (const Occurrences broken = more.violations(tolerance_); broken.count > 0) {
      more = sweep(subject_, swept_.below, broken.first + 1);
    }
    swept_.merge(more);
    swept_.below = more.below;
  }

  int error_at(const Instance& instance) const {
    const Code code = subject_.choose(instance).code;
    return code > 9 ? 0 : code - instance.digit;
  }

  /// `sign` is 1 for errors over the true digit and −1 for those under it.
  Worst worst(int sign, const std::string& topic) {
    Worst worst;
    for (const auto& [error, seen] : swept_.errors) {
      if (sign * error > worst.by) worst = {sign * error, false, seen.first, true};
    }
    const auto worsen = [&](const Instance& instance) {
      const int by = sign * error_at(instance);
      if (by > worst.by) worst = {by, false, instance.n, false};
    };
    if (result_.counterexample) worsen(result_.counterexample->instance);
    const int allowed = sign > 0 ? tolerance_.over : tolerance_.under;
    worst.proved = result_.verdict == Verdict::proved && worst.by == allowed;
    if (!solvers_answer_) return worst;

    const Term judged = subject_.domain() && defined();
    while (!worst.proved) {
      const Finding worse = find(judged && sign * error() > worst.by, topic,
                                 fmt::format("is the rule ever more than {} {}?", worst.by, topic));
      if (worse.kind == Finding::Kind::unknown) break;
      if (worse.found()) worsen(*worse.instance);
      worst.proved = worse.none();
    }
    if (worst.first && !worst.first_is_smallest) {
      const Extreme first = smallest_step(prover_, judged && sign * error() == worst.by,
                                          instance_of(*worst.first), "first-" + topic);
      worst.first = first.instance.n;
      worst.first_is_smallest = first.proved;
    }
    return worst;
  }

  void settle() {
    constexpr Tolerance near{1, 1};
    std::optional<Instance> far;
    if (const Occurrences seen = swept_.violations(near); seen.count > 0) {
      far = instance_of(seen.last);
    } else if (result_.verdict == Verdict::proved && result_.over.proved && result_.under.proved &&
               near.allows(result_.over.by) && near.allows(-result_.under.by)) {
      result_.settling.from_a = 1;
    } else {
      const Finding any = find(beyond(near), "settling", "is the rule ever more than 1 off?");
      if (any.none()) result_.settling.from_a = 1;
      far = any.instance;
    }
    if (!far) return;
    const Extreme last = step_of_largest_a(prover_, beyond(near), *far, "settling");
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

std::string_view verdict_name(Verdict verdict) {
  constexpr std::array<std::string_view, 3> names{"proved", "undecided", "refuted"};
  return names.at(static_cast<std::size_t>(verdict));
}

Judgement check(const Subject& subject, const Tolerance& tolerance, const CheckOptions& options) {
  return Checker(subject, tolerance, options).run();
}

Search<BigInt> search_violation(const Subject& subject, const Tolerance& tolerance,
                                const Settings& settings) {
  const BigInt limit = subject.reach().value_or(power_of_ten(random_digits)) - 1;
  return search_numbers(limit, settings, [&](const BigInt& n) {
    const Instance instance = instance_of(n);
    const Choice choice = subject.choose(instance);
    if (choice.code == code_outside) return Trial::skipped;
    return trial_of(!tolerance.broken_by(choice, instance));
  });
}

Counterexample confirm(const Subject& subject, const Tolerance& tolerance, const BigInt& n) {
  Counterexample example{instance_of(n), {}};
  example.choice = subject.choose(example.instance);
  if (!tolerance.broken_by(example.choice, example.instance)) {
    throw std::logic_error(fmt::format(
        "{} broke its contract at N = {}, but not when evaluated there again; a rule must depend "
        "on its step alone",
        subject.rule().name, n));
  }
  return example;
}

}  // namespace fibsqrt::detail
