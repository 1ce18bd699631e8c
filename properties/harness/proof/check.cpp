#include "harness/proof/check.hpp"

#include <algorithm>

#include "harness/proof/any_base.hpp"
#include "harness/proof/inquiry.hpp"
#include "harness/text/error.hpp"
#include "harness/text/text.hpp"

namespace fibsqrt::detail {

Judgement Inquiry::run() && {
  // The two searches come before any proof, and so would also expose a faulty one.
  swept_ = sweep(subject_, subject_.first_n(), quick_bound(subject_), {.tolerance = tolerance_});
  result_.sample = swept_;
  refute_by_sweep();
  if (!result_.counterexample) refute_at_random();
  result_.searched_below = swept_.below;
  if (!result_.counterexample) search_by_runs(brief_search);
  if (result_.counterexample) {
    make_smallest();
  } else {
    ask_solvers();
  }
  if (!settled()) search_by_runs(long_search);
  if (!settled() && result_.searched_below == swept_.below) {
    sweep_further();
    refute_by_sweep();
  }
  result_.swept_below = swept_.below;
  result_.swept = swept_.checked() + swept_.failed().count;

  // Whether a proof needs the cap is a part of its verdict. The rest is detail.
  prover_.allow(result_.verdict == Verdict::proved ? options_.proof.timeout : details());
  find_cap();
  if (result_.verdict == Verdict::proved) prover_.allow(details());
  result_.over = worst(1, "over");
  result_.under = worst(-1, "under");
  // A rule that overflows fails at every large a, so there is nothing to settle.
  if (solvers_answer_ && (!subject_.assumptions().type || result_.verdict == Verdict::proved))
    settle();
  return std::move(result_);
}

/// Goes on to the counterexample, or else to the end of the domain.
void Inquiry::search_by_runs(const Effort& limit) {
  const std::optional<Counterexample>& known = result_.counterexample;
  const std::optional<BigInt> end =
      known ? std::optional(known->instance.n) : subject_.domain_end();
  // A C++ rule that differs from its term shows that only when it is called.
  if (!end || (known && known->choice.way != Way::term)) return;
  // An end that is out of reach is not worth a long search.
  const BigInt reach = std::min<BigInt>(*end, swept_.below + 4 * BigInt(max_sweep_length));
  const FirstStep first = search(Sought::breach(subject_, tolerance_), result_.searched_below,
                                 reach, reach == *end ? limit : brief_search);
  result_.searched_below = std::max(result_.searched_below, first.none_below);
  if (first.found) refute(first.none_below);
  if (!first.found && result_.searched_below < *end) return;
  if (known) {
    result_.counterexample->smallest = true;
  } else if (swept_.checked() > 0 || result_.random_cases > 0 ||
             search(Sought::choice(subject_), swept_.below, *end, long_search).found) {
    result_.exhausted = true;
    if (!options_.proof.both_solvers) result_.verdict = Verdict::proved;
  } else {
    refuse_empty_domain();
  }
}

void Inquiry::refuse_empty_domain() const {
  refuse("the domain is empty: no N ≥ {} meets {}", subject_.first_n(),
         quote(subject_.domain_formula()));
}

void Inquiry::refute(const BigInt& n) { consider(confirm(subject_, tolerance_, n).instance); }

/// A solver that finds no step where one exists is broken, and its "unsat" must not be taken for
/// a proof later. So each check starts with a question whose answer is yes.
void Inquiry::trust_if_found(const Finding& finding) {
  solvers_answer_ = finding.found();
  if (!finding.found())
    distrust(finding.none() ? "a solver denied a step that exists" : finding.trouble);
}

void Inquiry::require_defined_condition() {
  if (!solvers_answer_ || is_constant(subject_.condition_defined())) return;
  const Term goal = subject_.domain() && !subject_.condition_defined();
  const Finding bad = prover_.find(goal, "condition", "is the condition undefined at any N?");
  if (bad.found()) subject_.refuse_condition(bad.instance->n);
}

void Inquiry::ask_solvers() {
  // After exhaustion the solvers are only a second opinion, and the verdict does not wait for it.
  if (settled()) prover_.allow(details());
  const Finding domain = prover_.find(subject_.domain(), "domain", "is any N in the domain?");
  if (domain.none() && swept_.checked() == 0 && result_.random_cases == 0 && !result_.exhausted)
    refuse_empty_domain();
  trust_if_found(domain);
  require_defined_condition();
  if (!solvers_answer_) return;
  const Finding broken =
      find(subject_.breaks(tolerance_), "contract", "does any N break the contract?");
  solvers_answer_ = broken.kind != Finding::Kind::unknown;
  if (broken.none()) result_.verdict = Verdict::proved;
  if (broken.found()) descend();
}

void Inquiry::make_smallest() {
  const Instance known = result_.counterexample->instance;
  const Step<Term> s = symbolic_step();
  const Term there = s.a == known.step.a && s.c == known.step.c;
  // Where a callable differs from its term, the solvers know nothing of it.
  const bool of_term = result_.counterexample->choice.way == Way::term;
  trust_if_found(prover_.find(there && (of_term ? subject_.breaks(tolerance_) : subject_.domain()),
                              "contract", fmt::format("does N = {} break the contract?", known.n)));
  require_defined_condition();
  if (solvers_answer_ && of_term && !settled()) descend();
}

/// Either way can be slow where the other is quick, so each gets a short try first.
void Inquiry::descend() {
  const auto by_solvers = [&](std::chrono::milliseconds time) {
    prover_.allow(time);
    const Instance known = result_.counterexample->instance;
    const bool proved = smallest(subject_.breaks(tolerance_), known, "smallest").proved;
    result_.counterexample->smallest = proved;
  };
  if (result_.counterexample->instance.n < max_sweep_length) {
    by_solvers(std::chrono::milliseconds(400));
    if (!settled()) search_by_runs(short_search);
  }
  if (!settled()) by_solvers(options_.proof.timeout);
}

void Inquiry::refute_by_sweep() {
  if (swept_.miscorrected.count > 0) {
    throw std::logic_error(
        fmt::format("the correction fails at N = {}", swept_.miscorrected.first));
  }
  const Occurrences broken = swept_.violations(tolerance_);
  if (broken.count == 0) return;
  refute(broken.first);
  result_.counterexample->smallest = true;
}

void Inquiry::refute_at_random() {
  const Search<BigInt> search = search_violation(subject_, tolerance_, options_.settings);
  result_.random_cases = search.cases;
  if (!search.failure) return;
  refute(*search.failure);
  result_.counterexample->shrunk = true;
}

void Inquiry::sweep_further() {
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

Judgement check(const Subject& subject, const Tolerance& tolerance, const CheckOptions& options) {
  if (subject.base() == any_base) return check_in_any_base(subject, tolerance, options);
  return Inquiry(subject, tolerance, options).run();
}

}  // namespace fibsqrt::detail
