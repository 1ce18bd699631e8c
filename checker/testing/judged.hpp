#pragma once

#include "checker/digit_rules/check.hpp"
#include "checker/testing/support.hpp"

namespace fibsqrt::detail {

/// Wrong at one N, which only a solver finds: its a is no constant of the formula.
inline constexpr std::string_view wrong_far_out =
    "a - 7 == 10^30 && c == 12345 ? 1 : largest(d, c >= (20*a+d)*d)";

inline RuleUnderTest posed(std::string_view rule, const Tolerance& tolerance = {},
                           std::string_view when = "") {
  return RuleUnderTest(parse_rule(rule), {.when = std::string(when), .tolerance = tolerance});
}

/// The solvers are asked for the verdict, and about the cap if that is a proof.
inline CheckResult judged(std::string_view rule, const Tolerance& tolerance = {},
                          std::string_view when = "", ProofOptions proof = {}) {
  return check(posed(rule, tolerance, when), {std::move(proof), {.sweep_below = 2'000'000}, 0});
}

/// They are also asked for the worst errors.
inline CheckResult judged_in_detail(std::string_view rule, const Tolerance& tolerance = {},
                                    std::string_view when = "", ProofOptions proof = {}) {
  return check(posed(rule, tolerance, when),
               {std::move(proof), {.sweep_below = 2'000'000}, brief_budget});
}

/// -1 unless the checked refutes with the smallest N.
inline BigInt refuted_at(const CheckResult& checked) {
  const bool smallest = checked.verdict == Verdict::refuted && checked.counterexample->smallest;
  return smallest ? checked.counterexample->instance.n : BigInt(-1);
}

}  // namespace fibsqrt::detail
