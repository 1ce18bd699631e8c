#include "checker/contract/thrown.hpp"
#include "checker/digit_rules/check.hpp"
#include "checker/io/error.hpp"

namespace fibsqrt::detail {
namespace {

Trial trial_at(const RuleUnderTest& subject, const BigInt& n) {
  const SolvedStep instance = subject.at(n);
  Trial trial;
  for (Output& output : subject.outputs(instance)) {
    if (output.code == status_outside || trial.failed) break;
    trial.failed = output.breaks(subject.tolerance(), instance);
    if (trial.failed && output.code == status_chosen) output.error = output.digit - instance.digit;
    trial.outputs.push_back(std::move(output));
  }
  return trial;
}

/// The last step of n and its true digit, by the defining inequality.
std::pair<Step<std::int64_t>, std::int64_t> machine_step(std::uint64_t n, std::int64_t B) {
  const std::uint64_t root = floor_sqrt_u128(n);
  const auto digit = static_cast<std::int64_t>(root) % B;
  const std::uint64_t high = root - static_cast<std::uint64_t>(digit);
  const auto c = static_cast<std::int64_t>(n - high * high);
  return {{static_cast<std::int64_t>(root) / B, c / B / B, c / B % B, c % B, c, B}, digit};
}

/// Property::check_u64_batch for a C++ rule, on N below its machine_end(). It judges what the rule
/// returns there, and does not compare that with a term.
Evidence called_at_each(const RuleUnderTest& subject, std::span<const std::uint64_t> words,
                        bool stops) {
  const Rule& rule = subject.rule();
  const Domain& domain = subject.domain();
  const auto B = static_cast<std::int64_t>(subject.base());
  const Box box = Box::between(domain.first, subject.machine_end().none_below, B);
  const Term inside = restricted(Program(domain.includes && domain.is_defined), box);
  const bool is_all_inside = is_constant(inside, 1);
  const Program is_inside(inside);
  const auto narrow = [](const BigInt& x) {
    return static_cast<Int128>(std::min<BigInt>(x, BigInt(1) << 64));
  };
  const Int128 over = narrow(subject.tolerance().over);
  const Int128 under = narrow(subject.tolerance().under);
  const bool uncapped = subject.contract().uncapped;

  Evidence evidence;
  std::uint64_t count = 0;
  std::size_t wrong = 0;
  std::optional<Call> announced;
  for (const std::uint64_t n : words) {
    const auto [step, true_digit] = machine_step(n, B);
    if (!is_all_inside && !is_inside.is_true_at(step)) continue;
    if (count++ == 0) evidence.witness = subject.at(n);
    if (!announced) announced.emplace(std::uint64_t{0}, Backend::machine);
    announced->offset() = n;
    StepStatus code = status_chosen;
    std::int64_t value = 0;
    std::int64_t remainder = 0;
    std::uint64_t current_c = 0;
    rule.on_machine_batch(step, {&code, 1}, &value, &remainder, current_c);
    const Int128 digit = uncapped ? value : cap(value, B);
    if (digit != value && !evidence.capped) evidence.capped = subject.at(n);
    const bool is_right =
        code == status_chosen && digit - true_digit <= over && true_digit - digit <= under &&
        (!rule.gives_remainder || remainder == step.c - (Int128{2} * B * step.a + digit) * digit);
    if (is_right || !is_worth_noting(wrong++)) continue;
    announced.reset();
    evidence.add_failure(
        confirm({domain, [&](const BigInt& at) { return trial_at(subject, at); }}, n));
    if (stops) break;
  }
  evidence.tested = count;
  evidence.coverage = {{"", Backend::machine, count}};
  return evidence;
}

Tally repeatable_sweep(const RuleUnderTest& subject, const BigInt& from, const BigInt& below,
                       SweepOptions options) {
  options.tolerance = subject.tolerance();
  Tally tally;
  try {
    tally = sweep(subject, from, below, options);
  } catch (const SweepCrashed& crash) {
    return repeatable_sweep(subject, from, *crash.n + 1, options);
  }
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
                     const BigInt& below) { return cost_of(*rule, from, below); },
      .check_u64_batch = [rule](std::span<const std::uint64_t> words,
                                bool stops) { return called_at_each(*rule, words, stops); },
      .functions = subject.opaque() ? nullptr : subject.contract().functions,
      .with_functions =
          [rule](const std::shared_ptr<Functions>& functions) {
            RuleContract contract = rule->contract();
            contract.functions = functions;
            return property_of(RuleUnderTest(parse_rule(rule->rule().name, contract), contract));
          }};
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
