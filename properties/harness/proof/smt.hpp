#pragma once

#include <string>

#include "harness/formula/program.hpp"
#include "harness/rule/contract.hpp"

namespace fibsqrt::detail {

/// What a query says of a product or a quotient that is not linear.
enum class Encoding {
  linear,  ///< that it is some integer. Then unsat is still a proof, but a model may be false.
  exact,   ///< what it is. Then a model is true, but a solver may not answer.
  real,    ///< a product is itself, but every unknown is a real number. See for_reals().
};

/// Whether a base is small enough to have a case for each digit, which keeps a step linear.
inline bool has_few_digits(const BigInt& base) { return base != any_base && base <= 128; }

/// An SMT-LIB script that is satisfiable if some step of that base, with a ≥ 0, makes `goal` true.
/// It has one definition for each instruction, and simplifies nothing.
std::string smt_query(const Program& goal, const BigInt& base, Encoding encoding);

}  // namespace fibsqrt::detail
