#pragma once

#include "checker/contract/rules.hpp"

namespace fibsqrt::detail {

/// An opaque rule that works `formula` with real calls of the contract's functions, in child
/// processes. It is for the contract's base alone. Refuses code that no compiler can build.
Rule compiled_rule(const std::string& formula, const RuleContract& contract);

}  // namespace fibsqrt::detail
