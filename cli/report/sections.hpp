#pragma once

#include <string>
#include <vector>

#include "checker/digit_rules/regress/regress.hpp"
#include "cli/render/claims.hpp"

// The parts of the report, each as the HTML of one <section>.

namespace fibsqrt::cli {

std::string glance_section(const std::vector<Result>& results,
                           const std::vector<detail::RegressResult>& users,
                           const detail::ClaimContext& context);
std::string method_section(const std::vector<detail::Case>& cases,
                           const std::vector<Result>& results);
std::string errata_section(const std::vector<Result>& results);
std::string ledger_section(const std::vector<Result>& results);

std::string cases_section(const std::vector<detail::Case>& cases,
                          const std::vector<Result>& results);

/// For each of the paper's estimates, where it is wrong and by how much.
std::string estimates_section();
std::string comparison_section(const std::vector<detail::RegressResult>& builtin,
                               const std::vector<detail::RegressResult>& users);

/// For each rule, how its share of exact guesses moves with the length of a.
std::string lengths_section(const std::vector<detail::RegressResult>& builtin,
                            const std::vector<detail::RegressResult>& users);

/// A verdict as a word and a sign, so that it needs no colour.
std::string badge(std::string_view verdict);

std::string claim_link(const detail::Claim& claim);

/// A table with its lines, and the controls to step through them.
std::string worked_html(const detail::Case& example);

/// "; fails at N = 120, where …" for a refuted rule, and otherwise "".
std::string failure_note(const detail::RegressResult& result);

/// Whether its counts are those of its digit. A rule that overflows, is undefined or gives a wrong
/// remainder has no share of exact guesses to show.
bool has_scores(const detail::RegressResult& result);

/// A share of exact guesses. One above 99.99% is given by its misses.
std::string share_text(const detail::Counts& counts);

/// Follows a verdict, and names the questions on it that the clock ended.
std::string cut_short_note(const std::vector<std::string>& names);

}  // namespace fibsqrt::cli
