#pragma once

#include "checker/search/smt/prover.hpp"

namespace fibsqrt::detail {

/// A step that meets a goal, and whether the solvers showed that none lies beyond it.
struct Extreme {
  SolvedStep instance;
  bool proved = false;
  bool left_open = false;  ///< the search ended because they gave no answer
};

/// The smallest N that meets `goal`, given one that does. In any base, it is the smallest N of the
/// least base that has one, and `in_base` gives the goal's term for a base.
Extreme smallest_step(Prover& prover, const Goal& goal, SolvedStep known,
                      const std::function<Term(const BigInt& base)>& in_base = {});

/// A step with the largest a that meets `goal`, given one that does. No finite search shows that
/// there is no largest: this one stops, unproved, at an a far past every constant of the goal.
Extreme step_of_largest_a(Prover& prover, const Goal& goal, SolvedStep known);

}  // namespace fibsqrt::detail
