#include "harness/proof/any_base.hpp"

#include <algorithm>

#include "harness/proof/extremes.hpp"
#include "harness/sweep/sweep.hpp"
#include "harness/text/error.hpp"
#include "harness/text/text.hpp"

namespace fibsqrt::detail {
namespace {

constexpr int swept_in_each_base = 100'000;

/// Up to here it is quicker to ask about each base than about all of them.
constexpr int few_bases = 40;

class AnyBaseChecker {
 public:
  AnyBaseChecker(const Subject& subject, const Tolerance& tolerance, const CheckOptions& options)
      : subject_(subject),
        tolerance_(tolerance),
        options_(options),
        prover_(options.proof, any_base) {}

  Judgement run() && {
    test_some_bases();
    if (!broken_) prove();
    if (broken_) {
      const Extreme first =
          earliest([&](const Subject& in) { return in.breaks(tolerance_); }, *broken_);
      const Instance& at = first.instance;
      result_.verdict = Verdict::refuted;
      result_.counterexample = confirm(subject_.in_base(at.step.B), tolerance_, at.n);
      result_.counterexample->smallest = first.proved;
    }
    const bool proved = result_.verdict == Verdict::proved;
    prover_.allow(proved ? options_.proof.timeout
                         : options_.details_timeout.value_or(options_.proof.timeout));
    find_cap();
    result_.over.proved = proved && result_.over.by == tolerance_.over;
    result_.under.proved = proved && result_.under.by == tolerance_.under;
    return std::move(result_);
  }

 private:
  using Goal = std::function<Term(const Subject&)>;

  void test_some_bases() {
    result_.swept_below = swept_in_each_base;
    for (int base = 2; base <= last_swept_base && !broken_; ++base) {
      const Subject in = subject_.in_base(base);
      const Tally tally = sweep(in, in.first_n(), swept_in_each_base, {.tolerance = tolerance_});
      result_.swept += tally.checked() + tally.failed().count;
      result_.over.by = std::max(result_.over.by, worst_in(tally, 1).by);
      result_.under.by = std::max(result_.under.by, worst_in(tally, -1).by);
      if (tally.cap_needed_at && !capped_) capped_ = in.at(*tally.cap_needed_at);
      const Occurrences seen = tally.violations(tolerance_);
      if (seen.count > 0) broken_ = in.at(seen.first);
    }
    for (const BigInt& base : {BigInt(1000), BigInt(1) << 32, BigInt(max_base)}) {
      if (broken_) return;
      const Subject in = subject_.in_base(base);
      const Search<BigInt> search = search_violation(in, tolerance_, options_.settings);
      result_.random_cases += search.cases;
      if (search.failure) broken_ = in.at(*search.failure);
    }
  }

  void prove() {
    Finding finding = prover_.find(subject_.domain(), "domain", "is any N in the domain?");
    if (finding.none() && result_.swept == 0 && result_.random_cases == 0) {
      refuse("the domain is empty: no N of any base meets {}", quote(subject_.domain_formula()));
    }
    result_.trouble = finding.none() ? "a solver denied a step that exists" : finding.trouble;
    if (!finding.found()) return;
    if (!is_constant(subject_.condition_defined())) {
      finding = prover_.find(subject_.domain() && !subject_.condition_defined(), "condition",
                             "is the condition undefined at any N?");
      if (finding.found()) subject_.refuse_condition(finding.instance->n);
    }
    finding =
        prover_.find(subject_.breaks(tolerance_), "contract", "does any N break the contract?");
    broken_ = finding.instance;
    result_.trouble = finding.trouble;
    if (!finding.none()) return;
    result_.verdict = Verdict::proved;
    result_.solvers = finding.solvers;
  }

  void find_cap() {
    result_.cap.ruled_out = subject_.assumptions().uncapped;
    if (result_.cap.ruled_out) return;
    if (!capped_ && result_.verdict == Verdict::proved) {
      const Finding need = prover_.find(subject_.needs_cap(), "cap", "does any N need the cap?");
      result_.cap.ruled_out = need.none();
      capped_ = need.instance;
    }
    if (!capped_) return;
    const Extreme first = earliest(std::mem_fn(&Subject::needs_cap), *capped_);
    result_.cap = {first.instance, first.proved};
  }

  /// Asks for a step in a base from `least` to `most`.
  Finding find_between(const Goal& goal, const BigInt& least, const BigInt& most) {
    const std::string question =
        fmt::format("is there such a step in a base from {} to {}?", least, most);
    if (least == most)
      return prover_.in_base(least).find(goal(subject_.in_base(least)), "base", question);
    const Term B = base_term(any_base);
    return prover_.find(least <= B && B <= most && goal(subject_), "base", question);
  }

  /// The smallest N of the smallest base that meets `goal`, given a step that does.
  Extreme earliest(const Goal& goal, Instance known) {
    bool least_base = true;
    BigInt least = 2;
    for (bool halve = false; least < known.step.B && least_base; halve = !halve) {
      BigInt most = halve ? BigInt((least + known.step.B) / 2) : BigInt(known.step.B - 1);
      if (known.step.B <= few_bases) most = least;
      Finding finding = find_between(goal, least, most);
      if (finding.none()) least = most + 1;
      if (finding.found()) known = std::move(*finding.instance);
      least_base = finding.kind != Finding::Kind::unknown;
    }
    Prover prover = prover_.in_base(known.step.B);
    Extreme first = smallest_step(prover, goal(subject_.in_base(known.step.B)), known, "smallest");
    first.proved = first.proved && least_base;
    return first;
  }

  const Subject& subject_;
  const Tolerance& tolerance_;
  const CheckOptions& options_;
  Prover prover_;
  std::optional<Instance> broken_;  ///< a step that breaks the contract
  std::optional<Instance> capped_;  ///< and one that needs the cap
  Judgement result_;
};

}  // namespace

Judgement check_in_any_base(const Subject& subject, const Tolerance& tolerance,
                            const CheckOptions& options) {
  return AnyBaseChecker(subject, tolerance, options).run();
}

}  // namespace fibsqrt::detail
