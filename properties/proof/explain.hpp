#pragma once

#include <string>

#include "properties/proof/check.hpp"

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

/// "4,294,967,296".
std::string grouped(const BigInt& value);

/// "2^32", "10^7" or "1,234".
std::string bound_text(const BigInt& value);

}  // namespace fibsqrt::detail
