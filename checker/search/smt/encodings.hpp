#pragma once

#include <optional>
#include <string>
#include <vector>

#include "checker/contract/contract.hpp"
#include "checker/contract/oracle.hpp"
#include "checker/term/program.hpp"

// The way from a goal to a query in SMT-LIB, and from a model back to a step.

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

// The next two rewrites join facts to a goal, for a solver that is told less than the evaluator
// knows. A fact is true at every step, so the result is true at just the steps where the goal is.

/// `goal`, and what is known of each value that a solver sees only as some integer: each unit(),
/// and each hidden value that is given with a fact.
Term with_facts(const Program& goal);

/// `goal`, prepared for a solver that takes every unknown for a real number. Such a solver decides
/// products in any base. Every step is a real solution too, so if there is none, no step meets the
/// goal. But there are many more real ones, so the facts say what matters of integers: how a
/// quotient is bounded, and that no integer lies between two neighbours.
Term for_reals(const Program& goal);

/// A term with the same value as `goal` at every step of base B, in a form that solvers can decide.
///
/// Solvers decide linear arithmetic, but often fail on a product or a quotient of two unknowns.
/// Usually one part takes only a few values, as a digit does. The operation is then written out for
/// each of those values, where it is linear, and is kept as it was for any other value.
/// Refuses a goal whose cases would pass the limits of a term.
Term split_into_cases(const Program& goal, const BigInt& B = 10);

/// The product or quotient of the highest degree that has no part with few values, and so stays
/// nonlinear in every encoding; if there is any.
std::optional<Term> hardest_operation(const Program& term, const BigInt& base);

/// A term with the same value as `goal` at every step of base B. Where `goal` reads only low digits
/// of N, it reads them from r, b1 and b0, so that the square of a in N is gone.
Term without_high_digits(const Program& goal, const BigInt& B);

/// A term with the same value as `goal`, whose sums are collected, and in which each whole multiple
/// is taken out of a quotient by a constant. A shift or a mask of a long number then reads only a
/// few of its digits, which a solver would be slow to see.
Term with_sums_collected(const Program& goal);

/// No encoding decides every goal. These are the ones to try in a base, the likeliest first.
std::vector<Encoding> encodings_for(const BigInt& base);

/// `goal`, rewritten as that encoding needs it and printed.
std::string query_for(const Program& goal, const BigInt& base, Encoding encoding);

/// The step that a model points to, with its real numbers rounded down. It is only a candidate.
std::optional<SolvedStep> step_of(const std::string& model, const BigInt& base);

}  // namespace fibsqrt::detail
