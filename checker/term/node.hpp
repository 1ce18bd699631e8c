#pragma once

#include <array>
#include <cstdint>
#include <string_view>
#include <vector>

#include "checker/term/operation.hpp"
#include "fibsqrt/detail/term.hpp"

namespace fibsqrt::detail {

/// The limits of any term. They bound the size of every value that it computes.
inline constexpr int max_degree = 64;
inline constexpr int max_constant_digits = 1000;
inline constexpr int max_term_depth = 2000;

inline constexpr UInt128 max_base = UInt128{1} << 64U;

/// `t` is the true digit, which no rule can read. B is a variable only where all bases are judged
/// at once. c_high is the last c of a piece of a run; for a single step it is c. `result` is what
/// compiled code has returned; see CallResults.
enum class Variable : std::uint8_t { a, r, b1, b0, c, t, B, c_high, result };

constexpr std::string_view name_of(Variable variable) {
  constexpr std::array<std::string_view, 9> names{"a", "r", "b1",     "b0",    "c",
                                                  "t", "B", "c_high", "result"};
  return names.at(static_cast<std::size_t>(variable));
}

struct Node {
  BigInt value;
  std::vector<Term> operands;
  // A bound on the size of the value: at most 10^digits · (the largest variable)^degree.
  double digits = 0;
  int degree = 0;
  int depth = 0;
  Op op = Op::constant;
  Variable variable = Variable::a;
  bool never_negative = true;
};

/// Only a `result` has a number.
Term variable(Variable name, std::size_t number = 0);

/// `op` on its operands. Refuses a term past the limits above.
Term make(Op op, std::vector<Term> operands);

Step<Term> symbolic_step(const Term& B = 10);
Term true_digit();

/// Division as formulas have it.
Term floor_divide(const Term& x, const Term& y);

inline Term uninterpreted(const Term& x) { return make(Op::uninterpreted, {x}); }
inline Term with_lemma(const Term& x, const Term& fact) { return make(Op::with_lemma, {x, fact}); }

bool is_constant(const Term& term);
bool is_constant(const Term& term, int value);

/// While it lives, the operators on terms add to `record` what they compute and where that is
/// defined. With null, they record nothing.
class Tracing {
 public:
  explicit Tracing(GuardedTerm* record);
  Tracing(const Tracing&) = delete;
  Tracing& operator=(const Tracing&) = delete;
  ~Tracing();

  /// What the operators add to now, or null.
  static GuardedTerm* record();

 private:
  GuardedTerm* outer_;
};

/// Completes a record once its `value` is set: the variables that it reads come first, as they do
/// when it runs, and the value last.
void add_reads_and_value(GuardedTerm& record);

}  // namespace fibsqrt::detail
