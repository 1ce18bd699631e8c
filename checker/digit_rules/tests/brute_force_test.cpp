#include <set>

#include "checker/digit_rules/check.hpp"
#include "checker/frontend/formula/formula.hpp"
#include "checker/io/error.hpp"
#include "checker/testing/random_formula.hpp"
#include "checker/testing/support.hpp"

// `check` against a brute force that uses only the plain reference for formulas, and counting.

namespace fibsqrt::detail {
namespace {

/// The rule eq. 3 + F % 3 − 1, where F is a random formula, on every N below `below`.
struct BruteForce {
  std::optional<int> undefined_at;
  std::optional<int> cap_needed_at;
  std::map<int, int> first_of_error;

  BruteForce(const RandomFormula& formula, int B, int below) {
    for (int n = B * B, root = B; n < below; ++n) {
      if ((root + 1) * (root + 1) == n) ++root;
      const int a = root / B;
      const int c = n - B * B * a * a;
      const std::optional<BigInt> f = formula.meaning({a, c / (B * B), n / B % B, n % B, c, B});
      if (!f) {
        undefined_at = undefined_at.value_or(n);
        continue;
      }
      const int value = c / (2 * B * a) + static_cast<int>((*f % 3 + 3) % 3) - 1;
      if (value < 0 || value >= B) cap_needed_at = cap_needed_at.value_or(n);
      first_of_error.try_emplace(std::clamp(value, 0, B - 1) - root % B, n);
    }
  }

  std::optional<int> first_failure(const Tolerance& tolerance) const {
    std::optional<int> first = undefined_at;
    for (const auto& [error, n] : first_of_error) {
      if (!tolerance.allows(error)) first = std::min(first.value_or(n), n);
    }
    return first;
  }
};

/// How many counterexamples the solvers alone were asked for, and how many they found.
struct Asked {
  int counterexamples = 0;
  int found = 0;
};

std::string fault_in_check(const RandomFormula& formula, int B, Asked& asked) {
  const int below = 9 * B * B + 500;
  const RuleUnderTest subject(parse_rule("c/(2*B*a) + (" + formula.text + ") % 3 - 1", {.base = B}),
                              {.below = below, .base = B});
  const BruteForce truth(formula, B, below);
  Tolerance tightest;
  for (const auto& [error, n] : truth.first_of_error) {
    tightest = {std::max<BigInt>(tightest.over, error), std::max<BigInt>(tightest.under, -error)};
  }
  const CheckOptions options{{}, {.depth = 20}, 0};
  for (const Tolerance& tolerance :
       {tightest, Tolerance{std::max<BigInt>(tightest.over - 1, 0), tightest.under}}) {
    const std::optional<int> expected = truth.first_failure(tolerance);
    const CheckResult checked =
        check(RuleUnderTest(subject.rule(), {.below = below, .base = B, .tolerance = tolerance}),
              options);
    const std::optional<Counterexample>& example = checked.counterexample;
    if (expected ? !example || !example->smallest || example->instance.n != *expected
                 : checked.verdict != Verdict::proved) {
      return fmt::format("in base {} the first counterexample is at {}", B, expected.value_or(-1));
    }
    if (checked.first_sweep.cap_needed_at != truth.cap_needed_at)
      return "the cap is first needed elsewhere";
    if (!expected) continue;
    // The sweep finds such a small N first, so ask the solvers alone too.
    Prover prover({});
    prover.allow(brief_budget / 2);
    const Answer answer = prover.find({subject.breaks(tolerance), B});
    if (answer.none())
      return fmt::format("in base {} the solvers deny the counterexample at {}", B, *expected);
    ++asked.counterexamples;
    asked.found += answer.found() ? 1 : 0;
  }
  return "";
}

/// The queries change their form after base 16. A greater depth also tries each other base to 40.
TEST(Check, AgreesWithABruteForceOnRandomFormulasInSmallBases) {
  const int depth = Settings::from_environment().depth;
  const std::set<int> usual = depth < Settings{}.depth
                                  ? std::set{2, 3, 10}
                                  : std::set{2, 3, 4, 5, 7, 8, 10, 11, 15, 16, 17, 23, 32, 40};
  Asked asked;
  for (int B = 2; B <= 40; ++B) {
    if (!usual.contains(B) && depth <= Settings{}.depth) continue;
    expect_for_formulas(
        1000, [&](const RandomFormula& formula) { return fault_in_check(formula, B, asked); }, B);
  }
  EXPECT_GT(4 * asked.found, 3 * asked.counterexamples)
      << "the solvers gave up too often to be tested";
}

TEST(MachineType, OverflowsJustWhereAValueOfThePlainReferenceDoes) {
  expect_for_formulas(4, [](const RandomFormula& formula) -> std::string {
    for (const char* name : {"int8", "uint16", "int32", "uint64"}) {
      const MachineType type = parse_machine_type(name);
      const RuleUnderTest subject(parse_rule(formula.text), {.type = type});
      for (const BigInt& n : probes) {
        const SolvedStep at = last_step_of(n);
        if (!formula.meaning(at.step)) continue;
        const Workings done = formula.computed(at.step);
        const bool fits =
            done.longest_shift < (type.name == "uint64" ? 64 : 32) &&
            std::ranges::all_of(done.values, [&](const BigInt& x) { return type.holds(x); });
        if ((subject.choose(at).code == status_chosen) != fits ||
            subject.overflow_at(at, type).has_value() == fits) {
          return fmt::format("differs in {} at N = {}", name, n);
        }
      }
    }
    return "";
  });
}

TEST(Intervals, HoldEveryValueAndKeepARestrictedTermTheSame) {
  expect_for_formulas(8, [](const RandomFormula& formula) -> std::string {
    const Program program(parse_formula(formula.text).value + true_digit());
    for (const auto& [from, below] :
         {std::pair(380, 420), std::pair(743, 749), std::pair(98'690, 98'720)}) {
      const Box box = Box::between(from, below, 10);
      const Interval bounds = intervals_of(program, box).back();
      const Program there(restricted(program, box));
      std::optional<int> first_true;
      for (int n = from; n < below; ++n) {
        const SolvedStep at = last_step_of(n);
        const BigInt value = program.evaluate(at.step, at.digit);
        if (value < bounds.low || value > bounds.high ||
            there.evaluate(at.step, at.digit) != value) {
          return fmt::format("differs at N = {}", n);
        }
        if (value != 0) first_true = first_true.value_or(n);
      }
      const FirstStep first = first_step_where(program, box, 1'000'000);
      if (box.a.is_point() && first.none_below != first_true.value_or(below))
        return "the first step differs";
    }
    return "";
  });
}

}  // namespace
}  // namespace fibsqrt::detail
