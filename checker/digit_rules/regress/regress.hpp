#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "checker/digit_rules/regress/baseline.hpp"
#include "checker/digit_rules/regress/rules_file.hpp"

namespace fibsqrt::detail {

/// One line of a comparison: a rule of the file, or one that only the baseline still has.
struct RegressResult {
  std::string name;
  const NamedRule* rule = nullptr;  ///< null if it has disappeared
  CheckResult check;
  Tally sample;
  Score score;
  std::vector<std::string> regressions;
  std::vector<std::string> improvements;
  std::string note;  ///< it is new, or differs from the baseline without being worse

  /// It is as good as the baseline at every N tried, but may be worse at some other N.
  bool unconfirmed = false;

  /// The verdict on both the contract and the baseline.
  Verdict overall() const {
    if (!regressions.empty()) return Verdict::refuted;
    return std::max(score.verdict, unconfirmed ? Verdict::undecided : Verdict::proved);
  }
};

RegressResult assess(const NamedRule& rule, const CheckOptions& options);
/// The same for a rule that has been checked.
RegressResult scored(const NamedRule& rule, const CheckResult& checked,
                     Clock::time_point deadline = Clock::time_point::max());

/// The names of the rules, then those that only the baseline has.
std::vector<std::string> regress_names(const std::vector<NamedRule>& rules,
                                       const std::optional<Baseline>& baseline);

/// Checks the rule of that name against its contract and against the baseline.
RegressResult regress_rule(const std::string& name, const std::vector<NamedRule>& rules,
                           const std::optional<Baseline>& baseline, CheckOptions options);

}  // namespace fibsqrt::detail
