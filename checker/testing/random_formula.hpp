#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "checker/contract/oracle.hpp"
#include "checker/term/program.hpp"

namespace fibsqrt::detail {

struct Workings {
  std::vector<BigInt> values;  ///< each that was read or computed
  int longest_shift = 0;
};

/// A formula's text, and its meaning by a plain reference that shares no code with the parser, the
/// terms or the evaluator. The meaning is empty where the formula is undefined.
struct RandomFormula {
  std::string text;
  std::function<std::optional<BigInt>(const Step<BigInt>&)> meaning;
  /// What the reference does on its way there.
  std::function<Workings(const Step<BigInt>&)> computed = {};
};

/// A few N, from the smallest to a long one.
inline const std::vector<BigInt> probes{100,  743,       960,
                                        2509, 9'876'543, BigInt("123456789012345678901234567890")};

inline std::optional<BigInt> value_at(const GuardedTerm& formula, const BigInt& n,
                                      const BigInt& B = 10) {
  const Step<BigInt> step = last_step_of(n, B).step;
  if (Program(formula.defined).evaluate(step) == 0) return std::nullopt;
  return Program(formula.value).evaluate(step);
}

/// Expects `fault` to give "" for each of a share of the usual number of random formulas, and shows
/// the first that it does not, shrunk. Their divisors are often negative or zero. Each base has
/// formulas of its own.
void expect_for_formulas(int one_in, const std::function<std::string(const RandomFormula&)>& fault,
                         const BigInt& B = 10);

}  // namespace fibsqrt::detail
