#pragma once

#include "checker/property/report.hpp"

// A reader's own claim about every step, as a property. It is a formula that
// may name the true digit `d` and the built-in rules.

namespace fibsqrt::detail {

/// That `condition` is true at each step of the domain. Of the contract, only `when`, `below` and
/// `base` count. Its `when` is read as the condition is.
Property property_of(const std::string& condition, const RuleContract& contract);

Report report_of(const std::string& condition, const RuleContract& contract,
                 const Decision& decision);

/// Whether `text` is such a formula in that base, and its value is a truth and no other number.
bool is_condition_on_steps(const std::string& text, const RuleContract& contract);

}  // namespace fibsqrt::detail
