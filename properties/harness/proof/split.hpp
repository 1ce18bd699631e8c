#pragma once

#include "harness/formula/program.hpp"

namespace fibsqrt::detail {

/// A term with the same value as `goal` at every step of base B, in a form that solvers can decide.
///
/// Solvers decide linear arithmetic, but often fail on a product or a quotient of two unknowns.
/// Usually one part takes only a few values, as a digit does. The operation is then written out for
/// each of those values, where it is linear, and is kept as it was for any other value.
/// Refuses a goal whose cases would pass the limits of a term.
Term split_into_cases(const Program& goal, const BigInt& B = 10);

}  // namespace fibsqrt::detail
