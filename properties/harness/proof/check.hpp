#pragma once

#include "harness/proof/judgement.hpp"

namespace fibsqrt::detail {

/// Proves that a rule keeps within `tolerance` on its domain, or finds the smallest N where it does
/// not. Refuses a domain that is empty, or whose condition is undefined somewhere. The rule must
/// not be opaque.
Judgement check(const Subject& subject, const Tolerance& tolerance, const CheckOptions& options);

}  // namespace fibsqrt::detail
