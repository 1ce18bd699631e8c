#include "harness/paper/evidence.hpp"

#include "fibsqrt/generators.hpp"
#include "harness/generators/falsify.hpp"
#include "harness/proof/check.hpp"
#include "harness/proof/explain.hpp"
#include "harness/text/error.hpp"
#include "harness/text/figures.hpp"

namespace fibsqrt::detail {

Outcome prove_bounds(const Subject& subject, const StatedBounds& bounds,
                     const ClaimContext& context) {
  const Tolerance tolerance{bounds.most_over, 0};
  const Judgement judgement = check(subject, tolerance, {context.proof, context.settings});
  context.bounds.insert_or_assign(subject.rule().name, std::pair(tolerance, judgement));
  std::string evidence = explain(subject, tolerance, judgement);
  evidence.pop_back();
  if (judgement.verdict == Verdict::refuted)
    return {Status::refuted, Method::computed, evidence, judgement.cut_short};
  if (judgement.verdict != Verdict::proved || !judgement.over.proved ||
      !judgement.settling.from_a || !(judgement.cap.smallest || judgement.cap.ruled_out)) {
    return {Status::undecided, Method::none, evidence, judgement.cut_short};
  }
  const bool tight = judgement.over.by == bounds.most_over &&
                     judgement.settling.from_a == bounds.within_one_from_a;
  const bool cap_as_stated =
      judgement.cap.first ? bounds.cap_needed_at == judgement.cap.first->n : !bounds.cap_needed_at;
  return {tight && cap_as_stated ? Status::holds : Status::refuted, Method::proved, evidence,
          judgement.cut_short};
}

Outcome check_every_n(int from, int below, const std::function<bool(const BigInt&)>& holds) {
  for (int n = from; n < below; ++n) {
    try {
      if (!holds(n)) return checked(false, fmt::format("fails at N = {}", n));
    } catch (const rc::detail::CaseResult& failure) {
      return checked(false, fmt::format("fails at N = {}: {}", n, failure.description));
    }
  }
  return checked(from < below, fmt::format("every N with {} ≤ N < {}", from, bound_text(below)));
}

Outcome check_at_random(const std::string& id, const Settings& settings,
                        const std::function<void()>& property) {
  using Type = rc::detail::CaseResult::Type;
  std::string kind = "cases";
  const auto search = falsify(rc::detail::toProperty([&] { property(); }), settings,
                              [&](const rc::detail::CaseDescription& tried) {
                                if (!tried.tags.empty()) kind = tried.tags.front();
                                if (tried.result.type == Type::Discard) return Trial::skipped;
                                return trial_of(tried.result.type == Type::Success);
                              });
  if (!search.failure) {
    return checked(search.passed(), fmt::format("{} random {} (seed {})", grouped(search.cases),
                                                kind, settings.seed));
  }
  std::vector<std::string> drawn;
  for (const auto& type_and_value : search.failure->example()) {
    drawn.push_back(type_and_value.second);
  }
  return checked(false, fmt::format("fails at {} (shrunk): {}\nreplay: {}", fmt::join(drawn, ", "),
                                    search.failure->result.description,
                                    settings.replay("fibsqrt claims " + id)));
}

BigInt digits(std::size_t count) {
  rc::detail::ImplicitParam<rc::detail::param::CurrentPropertyContext>::value()->addTag(
      fmt::format("N of up to {} digits, aimed at boundaries", grouped(count)));
  return gen::digits(count);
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

std::string correction_text(const Tally& tally) {
  if (tally.miscorrected.count == 0) return "each corrects to the counted digit and remainder";
  return fmt::format("the correction fails at N = {}", tally.miscorrected.first);
}

}  // namespace fibsqrt::detail
