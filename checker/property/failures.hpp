#pragma once

#include "checker/property/report.hpp"

// What a report says of the failures beside its counterexample.

namespace fibsqrt::detail {

/// "3 too large" or "1 too small".
std::string error_text(const BigInt& error);

/// Which of eqs. 1 and 2 shows that `root` is not that of n, with its numbers.
std::string broken_equation(const BigInt& n, const BigInt& root);

/// Adds the worst error on each side and the share that is exact. A terminal gets a histogram too.
void add_errors(Report& report, const ErrorTally<BigInt>& errors);

/// Adds the worst error on each side that was `seen`, each kind of failure that `shown` is not, and
/// the last N of any.
void add_other_failures(Report& report, const Counterexample& shown, const Evidence& seen);

}  // namespace fibsqrt::detail
