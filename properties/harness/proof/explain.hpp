#pragma once

#include <string>

#include "harness/proof/check.hpp"

// The words for a judgement. They are here, not in the program, because test failures use them too.

namespace fibsqrt::detail {

/// "exact", "at most 3 over and never under" and so on.
std::string describe(const Tolerance& tolerance);

/// A rule's name on one line.
std::string display_name(const Subject& subject);

/// A counterexample, worked so that it can be checked with a pencil.
std::string explain(const Subject& subject, const Counterexample& example);

/// The verdict and all its evidence.
std::string explain(const Subject& subject, const Tolerance& tolerance, const Judgement& judgement);

}  // namespace fibsqrt::detail
