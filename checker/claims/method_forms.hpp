#pragma once

#include "checker/printed_math/printed_line.hpp"

// Most slips in an inequality leave it true, and an estimate states nothing. So those are also held
// to the method's own.

namespace fibsqrt::detail {

/// Whether `clause` has a quadratic inequality in a digit of the example's root, and that is
/// neither eq. 1 nor eq. 2 at that digit's step.
bool has_foreign_inequality(const Syntax& clause, const LineContext& context);

/// For which N an expression, rounded down, is proved to be one of eqs. 3 to 5; or else "".
std::string proof_of_estimate(const Syntax& expression, std::int64_t budget);

}  // namespace fibsqrt::detail
