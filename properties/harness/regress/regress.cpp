#include "harness/regress/regress.hpp"

#include <algorithm>

#include "harness/text/error.hpp"
#include "harness/text/text.hpp"

namespace fibsqrt::detail {

Standing assess(const NamedRule& rule, const CheckOptions& options) {
  Standing standing;
  standing.name = rule.name;
  standing.rule = &rule;
  standing.judgement = at_place(rule.place + ": " + quote(rule.name),
                                [&] { return check(rule.subject, rule.tolerance, options); });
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
                     const std::optional<Baseline>& baseline, const CheckOptions& options) {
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
  const Score& before = baseline->at(name);
  standing.regressions = regressions(before, standing.score, options.proof);
  const Judgement& found = standing.judgement;
  standing.unconfirmed = (!found.over.proved && rule->tolerance.over > before.over) ||
                         (!found.under.proved && rule->tolerance.under > before.under);
  if (standing.regressions.empty() && before != standing.score) {
    standing.note = "it differs from the baseline and is no worse";
  }
  return standing;
}

}  // namespace fibsqrt::detail
