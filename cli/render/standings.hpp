#pragma once

#include <string>
#include <vector>

#include "harness/regress/regress.hpp"

namespace fibsqrt::cli {

/// "+3" or "−1" for a worst error; with a "?" if a worse one is not ruled out.
std::string worst_cell(const detail::Worst& worst, std::string_view sign);

/// What is wrong with a rule, or "".
std::string complaint(const detail::Standing& standing);

/// The domain of a rule's verdict, and what else it assumes. Empty for the usual ones.
std::string scope_text(const detail::Standing& standing);

std::string standings_text(const std::vector<detail::Standing>& standings);

/// One test case for each rule. A refuted or regressed rule is a failure, an undecided one an
/// error.
std::string standings_junit(const std::vector<detail::Standing>& standings);

}  // namespace fibsqrt::cli
