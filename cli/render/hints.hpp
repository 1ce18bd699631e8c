#pragma once

#include <string>

#include "checker/contract/rule_under_test.hpp"

// What the user of `check` may have meant. Each gives "" if it has no advice.

namespace fibsqrt::cli {

/// For a rule that is refuted in base 10, but may have been written for a power of 2.
std::string base_hint(const detail::RuleUnderTest& subject);

/// For a condition that was given as a rule.
std::string prove_hint(const std::string& rule, const detail::RuleContract& contract);

/// For a line of arithmetic that was given as a rule.
std::string line_hint(const std::string& rule);

}  // namespace fibsqrt::cli
