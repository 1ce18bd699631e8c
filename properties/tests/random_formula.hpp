#pragma once

#include <functional>
#include <optional>
#include <string>

#include "fibsqrt/step.hpp"

namespace fibsqrt::detail {

/// A formula's text, and its meaning by a plain reference that shares no code with the parser, the
/// terms or the evaluator. The meaning is empty where the formula is undefined.
struct RandomFormula {
  std::string text;
  std::function<std::optional<BigInt>(const Step<BigInt>&)> meaning;
};

/// Expects `fault` to give "" for each of a share of the usual number of random formulas, and shows
/// the first that it does not, shrunk. Their divisors are often negative or zero.
void expect_for_formulas(int one_in, const std::function<std::string(const RandomFormula&)>& fault);

}  // namespace fibsqrt::detail
