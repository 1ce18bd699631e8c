#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <vector>

#include "harness/formula/node.hpp"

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
  std::vector<BigInt> values(const Step<BigInt>& step, int digit = 0) const;

  BigInt evaluate(const Step<BigInt>& step, int digit = 0) const {
    return std::move(values(step, digit).back());
  }

  /// The largest absolute value of any constant, or 0.
  BigInt largest_constant() const;

  /// The instructions as text. Equal listings are equal functions.
  std::string listing() const;

 private:
  std::vector<Instruction> code_;
};

}  // namespace fibsqrt::detail
