#pragma once

#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include "checker/contract/contract.hpp"
#include "fibsqrt/detail/rule.hpp"

namespace fibsqrt::detail {

std::vector<Rule> builtin_rules();

/// A built-in rule as a formula, for readers. A test holds it to the rule.
std::string_view builtin_formula(std::string_view name);

/// A built-in's name, in any case, or a formula. Refuses a formula that has an error in the
/// contract's base. Of the rest of the contract it uses only the functions and their domain.
Rule parse_rule(std::string_view text, const RuleContract& contract = {});

/// A rule with a definition, in the form that the engine takes.
std::function<std::optional<BigInt>(const Step<BigInt>&)> engine_rule(const Rule& rule,
                                                                      const BigInt& B = 10);

}  // namespace fibsqrt::detail
