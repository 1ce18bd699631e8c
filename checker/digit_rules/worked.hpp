#pragma once

#include "checker/digit_rules/check.hpp"
#include "checker/property/report.hpp"

// What a report says of one step at which a rule fails: the digit, the overflow or the fault.

namespace fibsqrt::detail {

/// Adds a counterexample, worked so that it can be checked with a pencil.
void add_worked(Report& report, const RuleUnderTest& subject, const Counterexample& example);

/// "20*a is 2147483660, which int32 cannot hold".
std::string overflow_text(const Overflow& overflow);

/// Adds the first undefined behaviour that a called function has at that step, if it has any.
bool add_fault_in_source(Report& report, const GuardedTerm& term, const SolvedStep& at);

}  // namespace fibsqrt::detail
