#pragma once

#include "harness/proof/extremes.hpp"
#include "harness/proof/judgement.hpp"
#include "harness/sweep/sweep.hpp"

namespace fibsqrt::detail {

// The work that a search by runs may take: some milliseconds before the solvers are asked, under a
// second if they are slow, and a minute or two if they fail. That is enough for every 64-bit N,
// unless the rule needs the loop.
constexpr Effort brief_search{std::uint64_t{1} << 30, std::uint64_t{1} << 28};
constexpr Effort short_search{std::uint64_t{1} << 35, std::uint64_t{1} << 31};
constexpr Effort long_search{std::uint64_t{1} << 42, std::uint64_t{1} << 38};

/// What is known so far of a rule under its contract, and the ways of learning more. check.cpp
/// comes to the verdict, and details.cpp then adds the cap and the worst errors.
class Inquiry {
 public:
  Inquiry(const Subject& subject, Tolerance tolerance, const CheckOptions& options)
      : subject_(subject),
        tolerance_(std::move(tolerance)),
        options_(options),
        prover_(options.proof, subject.base()) {}

  Judgement run() &&;

 private:
  std::chrono::milliseconds details() const {
    return options_.details_timeout.value_or(options_.proof.timeout);
  }

  /// The first N below `end` that is sought, as far as runs get with that much work.
  FirstStep search(const Sought& sought, const BigInt& from, const BigInt& end,
                   const Effort& limit) const {
    return search_range(subject_, sought, from, end, limit, {.progress = options_.progress});
  }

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
    if (settled()) distrust("a proof is contradicted");
    result_.counterexample = Counterexample{instance, std::move(*choice)};
    result_.verdict = Verdict::refuted;
    result_.exhausted = false;
  }

  /// Asks, and keeps the list of the solvers that stand behind every "none".
  Finding find(const Term& goal, const std::string& topic, const std::string& question) {
    Finding finding = prover_.find(goal, topic, question);
    if (finding.found()) {
      consider(*finding.instance);
      return finding;
    }
    if (result_.verdict == Verdict::proved && topic != "contract") return finding;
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

  void search_by_runs(const Effort& limit);
  [[noreturn]] void refuse_empty_domain() const;
  void refute(const BigInt& n);
  void trust_if_found(const Finding& finding);
  void require_defined_condition();
  void ask_solvers();
  void make_smallest();
  void descend();
  void refute_by_sweep();
  void refute_at_random();
  void sweep_further();

  std::optional<Instance> capped_step() const;
  void find_cap();
  Worst worst_seen(int sign) const;
  void worsen(Worst& worst, int sign, const Instance& instance) const;
  Worst worst(int sign, const std::string& topic);
  void settle();

  const Subject& subject_;
  Tolerance tolerance_;
  const CheckOptions& options_;
  Prover prover_;
  bool solvers_answer_ = false;
  Tally swept_;
  Judgement result_;
};

}  // namespace fibsqrt::detail
