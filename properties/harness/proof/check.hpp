#pragma once

#include "harness/proof/judgement.hpp"

namespace fibsqrt::detail {

/// In any base, every N below 100,000 is swept in each base up to this one.
inline constexpr int last_swept_base = 16;

/// Proves that a rule keeps within `tolerance` on its domain, or finds the smallest N where it does
/// not. Refuses a domain that is empty, or whose condition is undefined somewhere. The rule must
/// not be opaque.
Judgement check(const Subject& subject, const Tolerance& tolerance, const CheckOptions& options);

}  // namespace fibsqrt::detail
