#pragma once

#include <string>

#include "harness/formula/program.hpp"

namespace fibsqrt::detail {

/// What a query says of a product or a quotient that is not linear.
enum class Encoding {
  linear,  ///< that it is some integer. Then unsat is still a proof, but a model may be false.
  exact,   ///< what it is. Then a model is true, but a solver may not answer.
};

/// An SMT-LIB script that is satisfiable if some step, with a ≥ 0, makes `goal` true. It has one
/// definition for each instruction, and simplifies nothing.
std::string smt_query(const Program& goal, Encoding encoding);

}  // namespace fibsqrt::detail
