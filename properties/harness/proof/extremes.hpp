#pragma once

#include "harness/proof/prover.hpp"

namespace fibsqrt::detail {

/// A step that meets a goal, and whether the solvers showed that none lies beyond it.
struct Extreme {
  Instance instance;
  bool proved = false;
};

/// The smallest N that meets `goal`, given one that does.
Extreme smallest_step(Prover& prover, const Term& goal, Instance known, const std::string& topic);

/// A step with the largest a that meets `goal`, given one that does. No finite search shows that
/// there is no largest: this one stops, unproved, at an a far past every constant of the goal.
Extreme step_of_largest_a(Prover& prover, const Term& goal, Instance known,
                          const std::string& topic);

}  // namespace fibsqrt::detail
