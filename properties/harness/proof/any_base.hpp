#pragma once

#include "harness/proof/judgement.hpp"

namespace fibsqrt::detail {

/// A rule is swept in each base up to this one before it is judged in any base.
inline constexpr int last_swept_base = 16;

/// check() for every base from 2 to 2^64 at once. A counterexample is the smallest N of the
/// smallest base that has one. The worst errors are only those that were seen.
Judgement check_in_any_base(const Subject& subject, const Tolerance& tolerance,
                            const CheckOptions& options);

}  // namespace fibsqrt::detail
