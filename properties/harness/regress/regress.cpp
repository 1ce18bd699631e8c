#include "harness/regress/regress.hpp"

#include <algorithm>

#include "harness/proof/extremes.hpp"
#include "harness/text/error.hpp"
#include "harness/text/text.hpp"

namespace fibsqrt::detail {

namespace {

void note_cut_short(RegressResult& result, const std::vector<std::string>& names) {
  std::vector<std::string>& known = result.check.cut_short;
  for (const std::string& name : names) {
    if (std::find(known.begin(), known.end(), name) == known.end()) known.push_back(name);
  }
}

/// Whether the rule still has every N of the baseline's domain. If not, `result` is told.
bool keeps_domain(const Score& before, RegressResult& result, const ProofOptions& options) {
  const Score& now = result.score;
  const Goal lost{domain_of(before) && !domain_of(now), now.setting.base, "lost-domain",
                  "has any N left the domain?"};
  Prover prover(options);
  const Answer answer = prover.find(lost);
  const std::vector<std::string>& cut_short = prover.deadline().cut_short();
  if (answer.found()) {
    result.regressions.push_back(
        fmt::format("the domain shrank: N = {} has left it",
                    smallest_step(prover, lost, *answer.instance).instance.n));
  } else if (answer.unknown() && cut_short.empty()) {
    result.regressions.emplace_back("the domain changed, and no solver showed that it lost no N");
  } else if (answer.unknown()) {
    result.unconfirmed = true;
  }
  note_cut_short(result, cut_short);
  return answer.none();
}

/// One line on all the lengths at which `subject`, with the scores `now`, has become worse, or "".
std::string change_in_lengths(const Score& before, const Score& now, const RuleUnderTest& subject) {
  std::string line;
  std::vector<int> others;
  for (const LengthScore& was : before.lengths) {
    const auto same = std::ranges::find(now.lengths, was.digits, &LengthScore::digits);
    if (same == now.lengths.end() && !before.is_of_six_values) continue;
    const LengthScore is =
        before.is_of_six_values ? score_on_six_values(subject, was.digits) : *same;
    const bool comparable = was.drawn == is.drawn && (before.is_of_six_values || !is.drawn);
    const std::vector<std::string> changes = regressions_between(was, is, comparable);
    if (changes.empty()) continue;
    if (!line.empty()) others.push_back(was.digits);
    if (line.empty()) line = fmt::format("for an a of {} digits, {}", was.digits, changes.front());
  }
  if (!others.empty())
    line += fmt::format("; it is worse at {} digits too", fmt::join(others, ", "));
  if (!line.empty() && before.is_of_six_values)
    line += ". This baseline rests on six values of a; --update with the old rule spreads them";
  return line;
}

/// Holds `then`, the rule as it stands on the baseline's domain, to the baseline's figures.
void compare(const Score& before, const RegressResult& then, RegressResult& result) {
  std::vector<std::string>& changes = result.regressions;
  const auto side = [&](std::string_view way, const std::optional<BigInt>& was, const Worst& worst,
                        const BigInt& allowed) {
    if (!was) return;
    if (worst.by > *was)
      changes.push_back(fmt::format("the worst error {} rose from {} to {}", way, *was, worst.by));
    result.unconfirmed = result.unconfirmed || (!worst.proved && allowed > *was);
  };
  side("over", before.over, then.check.over, result.rule->subject.tolerance().over);
  side("under", before.under, then.check.under, result.rule->subject.tolerance().under);
  for (const std::string& change : regressions_between(before, then.score, true))
    changes.push_back(change);
  if (std::string line = change_in_lengths(before, then.score, then.rule->subject); !line.empty())
    changes.push_back(std::move(line));
}

void hold_to(const Score& before, RegressResult& result, const CheckOptions& options) {
  const Score& now = result.score;
  std::vector<std::string>& changes = result.regressions;
  for (const ContractField& field : contract_fields()) {
    if (field.weakening != nullptr) changes.push_back(field.weakening(before.setting, now.setting));
  }
  std::erase(changes, "");
  if (now.setting.base != before.setting.base) return;
  // A rule is no worse because the clock has ended its proof.
  const bool by_the_clock = now.verdict == Verdict::undecided && !result.check.cut_short.empty();
  if (now.verdict > before.verdict && !by_the_clock) {
    changes.push_back(fmt::format("it was {} and is now {}", verdict_name(before.verdict),
                                  verdict_name(now.verdict)));
  }
  if (now.domain == before.domain) return compare(before, result, result);
  // Figures on two different domains cannot be compared, so the rule is judged again on the old
  // one. That is done only if it has kept all of it, since it may be undefined elsewhere.
  if (!keeps_domain(before, result, options.proof)) return;
  NamedRule as_before = *result.rule;
  RuleContract assumed = as_before.subject.contract();
  assumed.when = before.domain;
  assumed.is_composed = true;
  assumed.below.reset();
  as_before.subject = RuleUnderTest(as_before.subject.rule(), assumed);
  const RegressResult then = assess(as_before, options);
  compare(before, then, result);
  note_cut_short(result, then.check.cut_short);
}

}  // namespace

RegressResult assess(const NamedRule& rule, const CheckOptions& options) {
  return scored(rule, at_place(rule.place + ": " + quote(rule.name),
                               [&] { return check(rule.subject, options); }));
}

RegressResult scored(const NamedRule& rule, const CheckResult& checked) {
  RegressResult result;
  result.name = rule.name;
  result.rule = &rule;
  result.check = checked;
  result.sample = scored_sample(rule.subject, result.check);
  result.score = score_of(rule.subject, result.check, result.sample);
  return result;
}

std::vector<std::string> regress_names(const std::vector<NamedRule>& rules,
                                       const std::optional<Baseline>& baseline) {
  std::vector<std::string> names;
  names.reserve(rules.size());
  for (const NamedRule& rule : rules) names.push_back(rule.name);
  for (const auto& [name, score] : baseline.value_or(Baseline{})) {
    if (std::find(names.begin(), names.end(), name) == names.end()) names.push_back(name);
  }
  return names;
}

RegressResult regress_rule(const std::string& name, const std::vector<NamedRule>& rules,
                           const std::optional<Baseline>& baseline, CheckOptions options) {
  // All the questions on one rule share one clock.
  options.proof.started = Clock::now();
  const auto rule = std::find_if(rules.begin(), rules.end(),
                                 [&](const NamedRule& known) { return known.name == name; });
  const bool recorded = baseline && baseline->contains(name);
  if (rule == rules.end() && !recorded) {
    refuse("no rule is named {}{}", quote(name), suggestion(name, regress_names(rules, baseline)));
  }
  if (rule == rules.end()) {
    RegressResult gone;
    gone.name = name;
    gone.regressions = {"it is in the baseline, but has disappeared from the rules"};
    return gone;
  }
  RegressResult result = assess(*rule, options);
  if (!recorded) {
    if (baseline) result.note = "it is not in the baseline yet";
    return result;
  }
  Score before = baseline->at(name);
  hold_to(before, result, options);
  if (!result.regressions.empty()) return result;
  if (before.lengths.empty() && !result.score.lengths.empty())
    result.note = "the baseline has no scores for long a yet; --update adds them";
  if (std::exchange(before.is_of_six_values, false))
    result.note = "the baseline scores a length on six values of a; --update spreads them";
  if (!result.note.empty()) before.lengths = result.score.lengths;
  if (before != result.score && result.check.cut_short.empty())
    result.note = "it differs from the baseline and is no worse";
  return result;
}

}  // namespace fibsqrt::detail
