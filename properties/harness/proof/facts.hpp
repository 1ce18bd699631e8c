#pragma once

#include "harness/formula/program.hpp"

// Two rewrites that join facts to a goal. A fact is true at every step, so the result is true at
// just the steps where the goal is, and the evaluator can confirm that. What the facts are for is a
// solver that is told less than the evaluator knows.

namespace fibsqrt::detail {

/// `goal`, and what is known of each value that a solver sees only as some integer: each unit(),
/// and each hidden value that is given with a fact.
Term with_facts(const Program& goal);

/// `goal`, prepared for a solver that takes every unknown for a real number. Such a solver decides
/// products in any base. Every step is a real solution too, so if there is none, no step meets the
/// goal. But there are many more real ones, so the facts say what matters of integers: how a
/// quotient is bounded, and that no integer lies between two neighbours.
Term for_reals(const Program& goal);

}  // namespace fibsqrt::detail
