#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include <limits>
#include <map>
#include "checker/term/node.hpp"

namespace fibsqrt::detail {

struct Instruction {
  Op op;
  Variable variable;
  BigInt value;
  /// Indices of earlier instructions. The last operand fills the places that `op` does not use.
  std::array<std::size_t, 3> operands;

  bool is_leaf() const { return op == Op::constant || op == Op::variable; }
};

/// The term that `instruction` computes, given the terms of the instructions before it.
Term term_of(const Instruction& instruction, const std::vector<Term>& earlier);

/// A term in the order of evaluation, each subterm once. The last instruction is the result.
class Program {
 public:
  explicit Program(const Term& term);

  const std::vector<Instruction>& code() const { return code_; }

  /// The exact value of every instruction. `digit` is the true digit, for a term that names it.
  std::vector<BigInt> values(const Step<BigInt>& step, const BigInt& digit = 0) const;

  /// These two work in 128 bits for as long as every value fits those.
  BigInt evaluate(const Step<BigInt>& step, const BigInt& digit = 0) const;
  bool is_true_at(const Step<std::int64_t>& step) const;
  /// Empty unless they do. `results` are those of calls; see CallResults.
  std::optional<Int128> in_128_bits(const Step<Int128>& step, Int128 digit,
                                    std::span<const Int128> results = {}) const;

  /// The term again, built from the leaves up. `rewrite(i, terms)` gives the term for instruction
  /// i, where `terms` has those that it gave for the instructions before.
  template <class Rewriter>
  Term rebuilt(const Rewriter& rewrite) const {
    std::vector<Term> terms;
    terms.reserve(code_.size());
    for (std::size_t i = 0; i < code_.size(); ++i)
      terms.push_back(rewrite(i, std::as_const(terms)));
    return terms.back();
  }

  /// For each instruction, whether a solver sees it: not if it lies only inside hidden values.
  std::vector<bool> seen_by_solvers() const;

  /// rebuilt(), but each hidden value stays as it is, and what lies inside is not rewritten.
  template <class Rewriter>
  Term rebuilt_for_solvers(const Rewriter& rewrite) const {
    const std::vector<bool> seen = seen_by_solvers();
    std::vector<Term> unchanged;
    return rebuilt([&](std::size_t i, const std::vector<Term>& terms) {
      unchanged.push_back(term_of(code_[i], unchanged));
      return seen[i] && code_[i].op != Op::uninterpreted ? rewrite(i, terms) : unchanged.back();
    });
  }

  /// The largest absolute value of any constant, or 0.
  BigInt largest_constant() const;

  /// The instructions as text. Equal listings are equal functions.
  std::string listing() const;

 private:
  std::vector<Instruction> code_;
  std::vector<Int128> constants_;  ///< of each instruction, cut off where they would not fit
};

/// While it lives, a Program that is evaluated on this thread takes `values[k]` for the variable
/// `result` with the number k. No sweep knows that variable, and a solver takes number 0 for any
/// integer.
class CallResults {
 public:
  CallResults();
  CallResults(const CallResults&) = delete;
  CallResults& operator=(const CallResults&) = delete;
  ~CallResults();

  std::vector<BigInt> values;
};

/// Evaluates terms at one step, and what they share only once.
class Evaluator {
 public:
  explicit Evaluator(Step<BigInt> step, BigInt digit = 0);

  BigInt value_of(const Term& term);
  /// Whether two terms are the same operations on the same leaves.
  bool are_equal(const Term& x, const Term& y);

 private:
  struct State;
  std::shared_ptr<State> state_;
};

/// `program` with the same value, but without what is only there for solvers.
Program without_hints(const Program& program);

/// A sum of multiples of instructions, by their index.
using Sum = std::map<std::size_t, BigInt>;

/// The index that stands for the number 1.
inline constexpr std::size_t index_of_one = std::numeric_limits<std::size_t>::max();

/// Each instruction as a short sum of instructions that are no sums.
std::vector<Sum> sums_of(const std::vector<Instruction>& code);

}  // namespace fibsqrt::detail
