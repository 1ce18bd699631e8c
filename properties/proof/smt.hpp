#pragma once

#include <string>

#include "properties/formula/program.hpp"

namespace fibsqrt::detail {

/// Solvers decide linear arithmetic, so a product or quotient of two unknowns is split into cases
/// on the few values that one of its parts usually takes. The encodings differ in what they say
/// beyond those values.
enum class Encoding {
  linear,  ///< nothing: unsat still proves, but a model may be spurious
  exact,   ///< the nonlinear operation itself
};

/// An SMT-LIB script that is satisfiable if some step, with a ≥ 0, makes `goal` true.
std::string smt_query(const Program& goal, Encoding encoding);

/// The first and the last c of each digit, for one a.
std::vector<BigInt> boundary_couples(const BigInt& a);

}  // namespace fibsqrt::detail
