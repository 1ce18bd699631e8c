#pragma once

#include <vector>

#include "harness/paper/claim.hpp"
#include "harness/paper/real.hpp"

// A proof can be circular, or hold for a reason other than its statement gives. So each theorem
// names the premises that it needs, and counts as proved only if it fails without each of them.

namespace fibsqrt::detail {

enum class Premise {
  stated,  ///< the theorem's own
  a_not_negative,
  r_not_negative,
  r_at_most_2a,
  two_digits,  ///< b1 and b0 are from 0 to 9
  coupled,     ///< c = 100r + 10·b1 + b0
  n_positive,  ///< this and the next are for positive_reals()
  a_positive,
};

/// That `conclusion` holds at every step, from a = 0, where `premise` does. A premise that no step
/// meets proves nothing. Neither may name the true digit: a query would assume that there is one.
Outcome prove(const Term& premise, const Term& conclusion, const std::vector<Premise>& needs,
              const ProofOptions& options);

/// That `conclusion` holds for all values of positive_reals().
Outcome prove_for_reals(const Real& conclusion, const std::vector<Premise>& needs,
                        const ProofOptions& options);

}  // namespace fibsqrt::detail
