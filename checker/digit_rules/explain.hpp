#pragma once

#include "checker/digit_rules/check.hpp"
#include "checker/property/report.hpp"

// The reports on a rule. They are here, not in the program, because the C++ tests use them too.

namespace fibsqrt::detail {

/// The verdict of `check`, and all its evidence.
Report report_of(const RuleUnderTest& subject, const CheckResult& result);

/// The verdict of a test, which has tried some N and asked no solver. It proves the contract only
/// if `proves` says that the evidence is about the very code that the contract is for.
Report test_report_of(const RuleUnderTest& subject, const Evidence& evidence, bool proves = false);

/// Adds on which N the rule's C++ was called.
void add_called(Report& report, const RuleUnderTest& subject, const Evidence& evidence);

/// What a verdict on that rule is about, and what it leaves out.
std::string judged_text(const RuleUnderTest& subject);

/// " once capped (first needed at N = 300)", " uncapped", or "" if the cap never acts.
std::string cap_text(const RuleContract& contract, const CapUse& cap);

/// Under an undecided verdict, adds which operation of `term` the solvers cannot decide, and what
/// to try.
void add_ways_out(Report& report, const GuardedTerm& term, const Domain& domain,
                  const Decision& decision, bool is_rule);

void add_source(Report& report, const RuleContract& contract);
/// What a proof with no type assumes of the integers.
std::string integers_text(const RuleContract& contract);

}  // namespace fibsqrt::detail
