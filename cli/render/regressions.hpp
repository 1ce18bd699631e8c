#pragma once

#include <string>
#include <vector>

#include "checker/digit_rules/regress/regress.hpp"
#include "checker/property/report.hpp"

namespace fibsqrt::cli {

/// "+3" or "−1" for a worst error; with a "?" if a worse one is not ruled out.
std::string worst_cell(const detail::Worst& worst, std::string_view sign);

/// What is wrong with a rule, or "".
std::string complaint(const detail::RegressResult& result);

/// The domain of a rule's verdict, and what else it assumes. Empty for the usual ones.
std::string scope_text(const detail::RegressResult& result);

std::string regress_text(const std::vector<detail::RegressResult>& results);

/// One test case for each rule. A refuted or regressed rule is a failure, an undecided one an
/// error.
std::string regress_junit(const std::vector<detail::RegressResult>& results);

detail::Json lengths_json(const std::vector<detail::LengthScore>& lengths);

/// How often a rule's first guess is exact at three lengths, unless it is proved that it always is.
std::vector<detail::LengthScore> first_guesses(const detail::RuleUnderTest& subject,
                                               detail::CheckResult& checked,
                                               detail::Clock::time_point deadline);
/// Adds those, and the same for small N.
void add_first_guesses(detail::Report& report, const detail::RuleUnderTest& subject,
                       const detail::CheckResult& checked,
                       const std::vector<detail::LengthScore>& lengths);

}  // namespace fibsqrt::cli
