#pragma once

#include <string>

#include "harness/proof/judgement.hpp"

// The words for a judgement. They are here, not in the program, because test failures use them too.

namespace fibsqrt::detail {

/// "exact", "at most 3 over and never under" and so on.
std::string describe(const Tolerance& tolerance);

/// " below 2^31 with a >= 4", for those bounds that the domain has.
std::string domain_text(const Subject& subject);

/// " in base 16 on int32", for those assumptions that are not the usual ones.
std::string setting_text(const Assumptions& assumptions);

/// " once capped (first needed at N = 300)", " uncapped", or "" if the cap never acts.
std::string cap_text(const Assumptions& assumptions, const CapUse& cap);

/// A line of an explanation.
std::string row(std::string_view label, std::string_view text);

/// "20*a is 2147483660, which int32 cannot hold".
std::string overflow_text(const Overflow& overflow);

/// The line for a failure that a call at that N alone does not repeat.
std::string unrepeated_row();

/// The line that says what a verdict on a rule leaves out.
std::string judged_row();

/// The line that names what the clock has ended, or "".
std::string cut_short_row(const std::vector<std::string>& names);

/// A rule's name on one line.
std::string display_name(const Subject& subject);

/// A counterexample, worked so that it can be checked with a pencil.
std::string explain(const Subject& subject, const Counterexample& example);

/// From which N a generic callable is not run on int64_t because it would overflow, or "".
std::string machine_limit_row(const Subject& subject);

/// The verdict and all its evidence.
std::string explain(const Subject& subject, const Tolerance& tolerance, const Judgement& judgement);

}  // namespace fibsqrt::detail
