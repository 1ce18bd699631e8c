#include "checker/claims/evidence.hpp"

#include "checker/digit_rules/explain.hpp"
#include "checker/io/error.hpp"
#include "checker/search/random/run_property.hpp"
#include "fibsqrt/generators.hpp"

namespace fibsqrt::detail {

Outcome prove_bounds(const RuleUnderTest& subject, const StatedBounds& bounds,
                     const ClaimContext& context) {
  const CheckResult result = check(subject, {context.proof, context.settings});
  context.bounds.insert_or_assign(subject.rule().name, std::pair(subject.contract(), result));
  std::string evidence = text_of(report_of(subject, result));
  const Occurrences wrong = result.first_sweep.violations({});
  if (wrong.count > 0) evidence += row("first wrong", fmt::format("at N = {}", wrong.first));
  evidence.pop_back();
  if (result.verdict == Verdict::refuted)
    return {Status::refuted, Method::computed, evidence, result.cut_short};
  if (result.verdict != Verdict::proved || !result.over.proved || !result.within_one.from_a ||
      !(result.cap.smallest || result.cap.ruled_out))
    return {Status::undecided, Method::none, evidence, result.cut_short};
  const bool tight = result.over.by == subject.tolerance().over &&
                     result.within_one.from_a == bounds.within_one_from_a &&
                     wrong.first == bounds.first_wrong;
  const bool cap_as_stated =
      result.cap.first ? bounds.cap_needed_at == result.cap.first->n : !bounds.cap_needed_at;
  return {tight && cap_as_stated ? Status::holds : Status::refuted, Method::proved, evidence,
          result.cut_short};
}

Outcome sweep_bounds(const RuleUnderTest& subject, std::uint64_t outside,
                     const ClaimContext& context) {
  Property property = property_of(subject);
  property.domain.end = context.settings.runs_below;
  Evidence by_loop;
  try {
    by_loop = each_n(property, {}, context.sweep_below());
  } catch (const WrongCorrection& error) {
    return checked(false, error.what());
  }
  // The runs start from the first N again, so that neither rests on the other.
  const Evidence runs = by_runs(property, {.witness = by_loop.witness}, std::nullopt);
  const bool none_skipped = by_loop.swept.checked() + outside == context.sweep_below() - 100 &&
                            is_exhausted(property.domain, runs);
  const Outcome outcome = outcome_of(
      joined(by_loop, runs), fmt::format("{}; each corrects to the counted digit and remainder\nby "
                                         "runs, the bounds hold below N = {}",
                                         errors_text(by_loop.swept), bound_text(runs.clear_below)));
  return checked(outcome.verdict == Status::holds && none_skipped, outcome.evidence);
}

std::string errors_text(const Tally& tally) {
  std::vector<std::string> parts;
  for (const auto& [error, seen] : tally.errors) {
    parts.push_back(
        error == 0 ? grouped(seen.count) + " exact"
                   : fmt::format("{} at {:+} (first {})", grouped(seen.count), error, seen.first));
  }
  if (tally.undefined.count > 0) parts.push_back(grouped(tally.undefined.count) + " undefined");
  if (tally.outside > 0) parts.push_back(grouped(tally.outside) + " outside its domain");
  return fmt::format("every N with {} ≤ N < {}: {}", tally.from, bound_text(tally.below),
                     fmt::join(parts, ", "));
}

Outcome outcome_of(const Evidence& evidence, const std::string& tried) {
  const std::optional<Counterexample>& example = evidence.counterexample;
  if (!example)
    return checked(verdict_from({}, evidence, Standard::test) == Verdict::checked, tried);
  const Fault& fault = example->output.fault;
  return checked(false,
                 fmt::format("fails at N = {}{}{}{}", example->instance.n,
                             example->shrunk ? " (shrunk)" : "", fault ? ": " : "", fault.text));
}

namespace {

PropertyResult run_on_every_n(const std::function<void(std::int64_t)>& body, std::int64_t from,
                              std::int64_t below) {
  PropertyResult result;
  for (std::int64_t n = from; n < below && result.failure.empty(); ++n) {
    try {
      body(n);
      ++result.cases;
    } catch (const rc::detail::CaseResult& ended) {
      if (ended.type == rc::detail::CaseResult::Type::Failure)
        result.failure = fmt::format("fails at N = {}: {}", n, ended.description);
    }
  }
  return result;
}

}  // namespace

Outcome test_property(const std::string& id, const std::function<void()>& body,
                      const Settings& settings) {
  const PropertyResult result = run_property(body, settings, "fibsqrt claims " + id);
  if (!result.failure.empty()) return checked(false, result.failure);
  return checked(true,
                 fmt::format("{} random N of up to {} digits, aimed at boundaries (seed {})",
                             grouped(result.cases), grouped(result.longest_draw), settings.seed));
}

Outcome test_every_n(const std::function<void(std::int64_t)>& body, std::int64_t from,
                     std::int64_t below) {
  const PropertyResult result = run_on_every_n(body, from, below);
  if (!result.failure.empty()) return checked(false, result.failure);
  return checked(result.cases > 0,
                 fmt::format("{} N: every one of its domain with {} ≤ N < {}",
                             grouped(result.cases), grouped(from), grouped(below)));
}

Outcome test_small_and_random(const std::string& id, const BodyAtN& body, std::size_t digits,
                              const Settings& settings) {
  const PropertyResult small = run_on_every_n(body, 0, 10'000);
  if (!small.failure.empty()) return checked(false, small.failure);
  const rc::Gen<BigInt> numbers = gen::boundary_numbers(gen::digits(digits));
  return test_property(
      id, [&] { body(*numbers); }, settings);
}

Outcome with_assertions(const std::function<Outcome()>& body) {
  try {
    return body();
  } catch (const rc::detail::CaseResult& result) {
    return computed(false, result.description);
  }
}

}  // namespace fibsqrt::detail
