#include "harness/check/check.hpp"
#include "harness/text/error.hpp"

namespace fibsqrt::detail {
namespace {

Trial trial_at(const RuleUnderTest& subject, const BigInt& n) {
  const Instance instance = subject.at(n);
  Trial trial;
  for (Output& output : subject.outputs(instance)) {
    if (output.code == code_outside || trial.failed) break;
    trial.failed = output.breaks(subject.tolerance(), instance);
    trial.outputs.push_back(std::move(output));
  }
  return trial;
}

Tally repeatable_sweep(const RuleUnderTest& subject, const BigInt& from, const BigInt& below,
                       SweepOptions options) {
  options.tolerance = subject.tolerance();
  Tally tally = sweep(subject, from, below, options);
  const Occurrences broken = tally.violations(options.tolerance);
  if (!options.stop_at_violation || broken.count == 0) return tally;
  // Other threads may have swept past the first violation. Sweeping again up to just that N makes
  // the counts the same in every run. A rule that remembers its calls may now pass, and must not.
  Tally again = sweep(subject, from, broken.first + 1, options);
  return again.violations(options.tolerance).count > 0 ? again : tally;
}

}  // namespace

Property property_of(const RuleUnderTest& subject) {
  const auto rule = std::make_shared<const RuleUnderTest>(subject);
  return {
      .domain = subject.domain(),
      .at = [rule](const BigInt& n) { return trial_at(*rule, n); },
      .fails = subject.opaque() ? std::nullopt : std::optional(subject.breaks(subject.tolerance())),
      .in_base = [rule](const BigInt& base) { return property_of(rule->in_base(base)); },
      .sweep =
          [rule](const BigInt& from, const BigInt& below, const SweepOptions& options) {
            return evidence_of(*rule, repeatable_sweep(*rule, from, below, options));
          },
      .cost = [rule](const BigInt& from,
                     const BigInt& below) { return cost_of(*rule, from, below); }};
}

Evidence evidence_of(const RuleUnderTest& subject, const Tally& tally) {
  if (tally.miscorrected.count > 0)
    throw WrongCorrection(fmt::format("the correction fails at N = {}", tally.miscorrected.first));
  Evidence evidence{.swept = tally};
  if (const Occurrences broken = tally.violations(subject.tolerance()); broken.count > 0)
    evidence.counterexample = confirm(property_of(subject), broken.first);
  if (tally.cap_needed_at) evidence.capped = subject.at(*tally.cap_needed_at);
  if (tally.errors.empty()) return evidence;
  evidence.witness = subject.at(tally.errors.begin()->second.first);
  const auto ran = [&](Backend backend, const BigInt& from, const BigInt& below) {
    if (from >= below) return;
    evidence.coverage.push_back(
        {fmt::format("every N of the domain with {} ≤ N < {}", bound_text(from), bound_text(below)),
         backend});
  };
  const BigInt& machine_end = subject.machine_end().none_below;
  if (!subject.opaque()) ran(Backend::term, tally.from, tally.below);
  ran(Backend::machine, tally.from, std::min(tally.below, machine_end));
  if (subject.opaque()) ran(Backend::big, std::max(tally.from, machine_end), tally.below);
  return evidence;
}

}  // namespace fibsqrt::detail
