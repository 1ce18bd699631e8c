#include "checker/digit_rules/regress/regress.hpp"

#include <algorithm>

#include "checker/io/error.hpp"
#include "checker/io/text.hpp"
#include "checker/search/smt/extremes.hpp"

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

/// The rule's score at the length of `was`, on the same N as that wherever it can be.
LengthScore score_like(const LengthScore& was, int version, const RegressResult& now) {
  const RuleUnderTest& subject = now.rule->subject;
  if (version == 2) return score_on_six_values(subject, was.digits);
  const auto own = std::ranges::find(now.score.lengths, was.digits, &LengthScore::digits);
  if (own == now.score.lengths.end()) return {};
  const bool was_whole = was.scoring == Scoring::every_n;
  if (was_whole == (own->scoring == Scoring::every_n)) return *own;
  // A rule may have become slower to count, but it must not hide a fall by that.
  if (was_whole) return score_on_every_n(subject, was.digits, long_search).value_or(*own);
  return score_on_sample(subject, was.digits);
}

/// "for an a of 3 digits, …; it is worse at 4, 5 digits too", from the first phrase of each length.
std::string line_of_lengths(const std::map<int, std::string>& phrases, std::string_view way) {
  const auto& [digits, phrase] = *phrases.begin();
  std::string line =
      fmt::format("for an a of {} digit{}, {}", digits, digits == 1 ? "" : "s", phrase);
  std::vector<int> others;
  for (const auto& it : phrases) {
    if (it.first != digits) others.push_back(it.first);
  }
  if (!others.empty())
    line += fmt::format("; it is {} at {} digits too", way, fmt::join(others, ", "));
  return line;
}

void compare_lengths(const Score& before, const RegressResult& then, RegressResult& result) {
  std::map<int, std::string> losses;
  std::map<int, std::string> gains;
  for (const LengthScore& was : before.lengths) {
    const LengthScore is = score_like(was, before.version, then);
    const bool comparable = was.scoring == is.scoring && (before.version == 2 || !is.drawn());
    const Changes changes = changes_between(was, is, comparable);
    if (!changes.losses.empty()) losses[was.digits] = changes.losses.front();
    if (!changes.gains.empty()) gains[was.digits] = changes.gains.front();
  }
  if (!gains.empty()) result.improvements.push_back(line_of_lengths(gains, "better"));
  if (losses.empty()) return;
  result.regressions.push_back(line_of_lengths(losses, "worse"));
  if (before.version == 2)
    result.regressions.back() +=
        ". This baseline rests on six values of a; --update with the old rule spreads them";
}

/// Holds `then`, the rule as it stands on the baseline's domain, to the baseline's figures.
void compare(const Score& before, const RegressResult& then, RegressResult& result) {
  const auto side = [&](std::string_view way, const std::optional<BigInt>& was, const Worst& worst,
                        const BigInt& allowed) {
    if (!was) return;
    const auto change = [&](std::string_view verb) {
      return fmt::format("the worst error {} {} from {} to {}", way, verb, *was, worst.by);
    };
    if (worst.by > *was) result.regressions.push_back(change("rose"));
    if (worst.by < *was && worst.proved) result.improvements.push_back(change("fell"));
    result.unconfirmed = result.unconfirmed || (!worst.proved && allowed > *was);
  };
  side("over", before.over, then.check.over, result.rule->subject.tolerance().over);
  side("under", before.under, then.check.under, result.rule->subject.tolerance().under);
  const Changes small = changes_between(before, then.score, true);
  std::ranges::copy(small.losses, std::back_inserter(result.regressions));
  std::ranges::copy(small.gains, std::back_inserter(result.improvements));
  compare_lengths(before, then, result);
  result.unconfirmed = result.unconfirmed || std::ranges::count(then.check.cut_short, "scores") > 0;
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
  const bool has_domain = now.domain == before.domain;
  const bool has_lost_cap = now.setting.uncapped && !before.setting.uncapped;
  if (has_domain && !has_lost_cap) return compare(before, result, result);
  // Figures on two domains, or with and without the cap, cannot be compared. So the rule is judged
  // again as it was then, but only if it has kept all of that domain: it may be undefined
  // elsewhere.
  if (!has_domain && !keeps_domain(before, result, options.proof)) return;
  NamedRule as_before = *result.rule;
  RuleContract assumed = as_before.subject.contract();
  assumed.uncapped = assumed.uncapped && !has_lost_cap;
  if (!has_domain) {
    assumed.when = before.domain;
    assumed.relaxed_limits = true;
    assumed.below.reset();
  }
  as_before.subject = RuleUnderTest(as_before.subject.rule(), assumed);
  const RegressResult then = assess(as_before, options);
  compare(before, then, result);
  note_cut_short(result, then.check.cut_short);
}

}  // namespace

RegressResult assess(const NamedRule& rule, const CheckOptions& options) {
  const Clock::time_point deadline = options.proof.end();
  return at_place(rule.place + ": " + quote(rule.name),
                  [&] { return scored(rule, check(rule.subject, options), deadline); });
}

RegressResult scored(const NamedRule& rule, const CheckResult& checked,
                     Clock::time_point deadline) {
  RegressResult result;
  result.name = rule.name;
  result.rule = &rule;
  result.check = checked;
  result.sample = scored_sample(rule.subject, result.check);
  result.score = score_of(rule.subject, result.check, result.sample);
  result.score.lengths = lengths_of(rule.subject, result.check, scored_lengths, deadline);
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
  if (std::exchange(before.version, baseline_version) < baseline_version) {
    result.note =
        "the baseline is of an older version, which scores fewer N; --update scores them all";
    before.lengths = result.score.lengths;
  }
  if (before != result.score && result.check.cut_short.empty() && result.improvements.empty())
    result.note = "it differs from the baseline and is no worse";
  return result;
}

}  // namespace fibsqrt::detail
