#include "harness/regress/regress.hpp"

#include <algorithm>

#include "harness/proof/extremes.hpp"
#include "harness/text/error.hpp"
#include "harness/text/text.hpp"

namespace fibsqrt::detail {

namespace {

/// Each way in which `now` assumes more than `before`.
std::vector<std::string> new_assumptions(const Assumptions& before, const Assumptions& now) {
  std::vector<std::string> changes;
  if (before.uncapped && !now.uncapped)
    changes.emplace_back("it was judged uncapped, and now only once capped");
  if (before.type &&
      !(now.type && before.type->holds(now.type->least) && before.type->holds(now.type->most))) {
    changes.push_back(fmt::format("it had to fit {}, and now {}", before.type->name,
                                  now.type ? "only " + now.type->name : "no type"));
  }
  return changes;
}

void note_cut_short(Standing& standing, const std::vector<std::string>& names) {
  std::vector<std::string>& known = standing.judgement.cut_short;
  for (const std::string& name : names) {
    if (std::find(known.begin(), known.end(), name) == known.end()) known.push_back(name);
  }
}

/// Whether the rule still has every N of the baseline's domain. If not, `standing` is told.
bool keeps_domain(const Score& before, Standing& standing, const ProofOptions& options) {
  const Score& now = standing.score;
  const Goal lost{domain_of(before) && !domain_of(now), now.setting.base, "lost-domain",
                  "has any N left the domain?"};
  Prover prover(options);
  const Answer answer = prover.find(lost);
  const std::vector<std::string>& cut_short = prover.backstop().cut_short();
  if (answer.found()) {
    standing.regressions.push_back(
        fmt::format("the domain shrank: N = {} has left it",
                    smallest_step(prover, lost, *answer.instance).instance.n));
  } else if (answer.unknown() && cut_short.empty()) {
    standing.regressions.emplace_back("the domain changed, and no solver showed that it lost no N");
  } else if (answer.unknown()) {
    standing.unconfirmed = true;
  }
  note_cut_short(standing, cut_short);
  return answer.none();
}

/// Holds `then`, the rule as it stands on the baseline's domain, to the baseline's figures.
void compare(const Score& before, const Standing& then, Standing& standing) {
  std::vector<std::string>& changes = standing.regressions;
  const auto side = [&](std::string_view way, const std::optional<BigInt>& was, const Worst& worst,
                        const BigInt& allowed) {
    if (!was) return;
    if (worst.by > *was)
      changes.push_back(fmt::format("the worst error {} rose from {} to {}", way, *was, worst.by));
    standing.unconfirmed = standing.unconfirmed || (!worst.proved && allowed > *was);
  };
  side("over", before.over, then.judgement.over, standing.rule->tolerance.over);
  side("under", before.under, then.judgement.under, standing.rule->tolerance.under);
  for (const std::string& change : setbacks(before, then.score, true)) changes.push_back(change);
  for (const LengthScore& was : before.lengths) {
    for (const LengthScore& now : then.score.lengths) {
      if (now.digits != was.digits) continue;
      for (const std::string& change : setbacks(was, now, was.drawn == now.drawn)) {
        changes.push_back(fmt::format("for an a of {} digits, {}", was.digits, change));
      }
    }
  }
}

void hold_to(const Score& before, Standing& standing, const CheckOptions& options) {
  const Score& now = standing.score;
  std::vector<std::string>& changes = standing.regressions;
  if (now.setting.base != before.setting.base) {
    changes = {fmt::format("it was judged in base {}, and now in base {}", before.setting.base,
                           now.setting.base)};
    return;
  }
  changes = new_assumptions(before.setting, now.setting);
  // A rule is no worse because the clock has ended its proof.
  const bool by_the_clock =
      now.verdict == Verdict::undecided && !standing.judgement.cut_short.empty();
  if (now.verdict > before.verdict && !by_the_clock) {
    changes.push_back(fmt::format("it was {} and is now {}", verdict_name(before.verdict),
                                  verdict_name(now.verdict)));
  }
  if (now.domain == before.domain) return compare(before, standing, standing);
  // Figures on two different domains cannot be compared, so the rule is judged again on the old
  // one. If it has lost a part of that, it may mean nothing there.
  if (!keeps_domain(before, standing, options.proof)) return;
  NamedRule as_before = *standing.rule;
  Assumptions assumed = as_before.subject.assumptions();
  assumed.when = before.domain;
  assumed.is_composed = true;
  assumed.below.reset();
  as_before.subject = Subject(as_before.subject.rule(), assumed);
  const Standing then = assess(as_before, options);
  compare(before, then, standing);
  note_cut_short(standing, then.judgement.cut_short);
}

}  // namespace

Standing assess(const NamedRule& rule, const CheckOptions& options) {
  return scored(rule, at_place(rule.place + ": " + quote(rule.name),
                               [&] { return check(rule.subject, rule.tolerance, options); }));
}

Standing scored(const NamedRule& rule, const Judgement& judgement) {
  Standing standing;
  standing.name = rule.name;
  standing.rule = &rule;
  standing.judgement = judgement;
  standing.sample = scored_sample(rule.subject, standing.judgement);
  standing.score = score_of(rule.subject, standing.judgement, standing.sample);
  return standing;
}

std::vector<std::string> standing_names(const std::vector<NamedRule>& rules,
                                        const std::optional<Baseline>& baseline) {
  std::vector<std::string> names;
  names.reserve(rules.size());
  for (const NamedRule& rule : rules) names.push_back(rule.name);
  for (const auto& [name, score] : baseline.value_or(Baseline{})) {
    if (std::find(names.begin(), names.end(), name) == names.end()) names.push_back(name);
  }
  return names;
}

Standing standing_of(const std::string& name, const std::vector<NamedRule>& rules,
                     const std::optional<Baseline>& baseline, CheckOptions options) {
  // All the questions on one rule share one clock.
  options.proof.started = Clock::now();
  const auto rule = std::find_if(rules.begin(), rules.end(),
                                 [&](const NamedRule& known) { return known.name == name; });
  const bool recorded = baseline && baseline->contains(name);
  if (rule == rules.end() && !recorded) {
    refuse("no rule is named {}{}", quote(name), suggestion(name, standing_names(rules, baseline)));
  }
  if (rule == rules.end()) {
    Standing gone;
    gone.name = name;
    gone.regressions = {"it is in the baseline, but has disappeared from the rules"};
    return gone;
  }
  Standing standing = assess(*rule, options);
  if (!recorded) {
    if (baseline) standing.note = "it is not in the baseline yet";
    return standing;
  }
  Score before = baseline->at(name);
  hold_to(before, standing, options);
  if (!standing.regressions.empty()) return standing;
  if (before.lengths.empty() && !standing.score.lengths.empty()) {
    standing.note = "the baseline has no scores for long a yet; --update adds them";
    before.lengths = standing.score.lengths;
  }
  if (before != standing.score && standing.judgement.cut_short.empty())
    standing.note = "it differs from the baseline and is no worse";
  return standing;
}

}  // namespace fibsqrt::detail
