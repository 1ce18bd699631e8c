#include "checker/search/sweep/sweep.hpp"

#include "checker/io/error.hpp"
#include "checker/search/sweep/chunk.hpp"
#include "checker/search/sweep/judge.hpp"
#include "checker/testing/random_formula.hpp"
#include "checker/testing/support.hpp"
#include "fibsqrt/heuristic.hpp"

namespace fibsqrt::detail {
namespace {

/// The tally by the exact evaluator and the oracle, one N at a time.
Tally slow_tally(const RuleUnderTest& subject, const BigInt& from, const BigInt& below,
                 const std::optional<Tolerance>& far = {}) {
  Tally tally{from, below};
  tally.far_tolerance = far;
  for (BigInt n = from; n < below; ++n) {
    const SolvedStep at = subject.at(n);
    tally.add(at, subject.choose(at));
  }
  return tally;
}

std::string fault_in_sweep(const RuleUnderTest& subject, const BigInt& middle, int reach) {
  const BigInt from = std::max<BigInt>(middle - reach, 0);
  const Tally expected = slow_tally(subject, from, middle + reach);
  for (const Isa isa : available_isas()) {
    if (sweep(subject, from, middle + reach, {1, isa}) != expected) {
      return fmt::format("{} differs around N = {}", isa_name(isa), middle);
    }
  }
  return "";
}

/// The last a of each width, up to a = 2^140, and the a after it.
std::vector<BigInt> around_changes_of_width(const RuleUnderTest& subject) {
  const auto width = [&](const BigInt& a) {
    return Plan(subject, Box::of({a, a}, subject.base())).width;
  };
  const BigInt top = BigInt(1) << 140;
  std::vector<BigInt> edges;
  for (BigInt low = 1; width(low) < width(top);) {
    BigInt high = top;
    const Width start = width(low);
    while (high - low > 1) {
      const BigInt middle =
          high > 4 * low ? BigInt(1) << (msb(low) + msb(high)) / 2 : (low + high) / 2;
      (width(middle) <= start ? low : high) = middle;
    }
    edges.insert(edges.end(), {low, high});
    low = high;
  }
  return edges;
}

/// Where each a ends, the values are largest, and a quotient is nearest to the next integer.
std::string fault_near_widths(const RuleUnderTest& subject, int reach) {
  for (const BigInt& a : around_changes_of_width(subject)) {
    const BigInt next = subject.first_n() * (a + 1) * (a + 1);
    for (const BigInt& middle :
         {BigInt(next - reach), next, BigInt(next - 2 * subject.base() * a)}) {
      std::string fault = fault_in_sweep(subject, middle, reach);
      if (!fault.empty()) return fault;
    }
  }
  return "";
}

TEST(Sweep, OfEachBuiltInAgreesWithTheExactEvaluator) {
  for (const Rule& rule : builtin_rules()) {
    const RuleUnderTest subject(rule);
    EXPECT_EQ(fault_in_sweep(subject, 2000, 2000), "") << rule.name;
    EXPECT_EQ(fault_in_sweep(RuleUnderTest(rule, {"c % 3 != 1"}), 250'000, 2000), "") << rule.name;
    EXPECT_EQ(fault_in_sweep(subject, BigInt(65'535) * 65'535, 2000), "") << rule.name;
    EXPECT_EQ(around_changes_of_width(subject).size(), 6U) << rule.name;
    EXPECT_EQ(fault_near_widths(subject, 100), "") << rule.name;
  }
}

TEST(Sweep, OfRandomFormulasAgreesWithTheExactEvaluatorAroundEachChangeOfWidth) {
  expect_for_formulas(8, [](const RandomFormula& formula) {
    // The last digit shows an error of any size in the value.
    const RuleUnderTest subject(parse_rule("(" + formula.text + ") % 10"));
    return fault_in_sweep(subject, 300, 300) + fault_near_widths(subject, 20);
  });
}

TEST(Sweep, OfEachBuiltInAgreesWithTheExactEvaluatorInOtherBases) {
  for (const BigInt& B : {BigInt(2), BigInt(17), BigInt(1000), BigInt(1) << 32, BigInt(1) << 64}) {
    for (const Rule& rule : builtin_rules()) {
      const RuleUnderTest subject(rule, {.uncapped = rule.name == "eq4", .base = B});
      for (const BigInt& root : {B, BigInt(2 * B), BigInt(B * B * B + B / 2)}) {
        EXPECT_EQ(fault_in_sweep(subject, root * root, 40), "") << rule.name << " in base " << B;
      }
    }
  }
}

TEST(Sweep, OfRandomFormulasAgreesWithTheExactEvaluatorUnderOtherAssumptions) {
  for (const RuleContract& assumptions :
       {RuleContract{.uncapped = true, .base = 3},
        RuleContract{.type = parse_machine_type("int16"), .base = 40}}) {
    expect_for_formulas(
        30,
        [&](const RandomFormula& formula) {
          const RuleUnderTest subject(parse_rule(formula.text, assumptions), assumptions);
          return fault_in_sweep(subject, 4 * subject.first_n(), 300) +
                 fault_near_widths(subject, 10);
        },
        assumptions.base);
  }
}

TEST(Sweep, JudgesAToleranceBeyondTheErrorsThatItCounts) {
  const RuleUnderTest subject(parse_rule("c % 2 == 0 ? c : -c"), {.uncapped = true, .base = 4096});
  const BigInt& from = subject.first_n();
  const Tolerance tolerance{2000, 5};
  const Tally tally = sweep(subject, from, from + 3000, {.tolerance = tolerance});
  EXPECT_EQ(tally, slow_tally(subject, from, from + 3000, tolerance));
  // The true digit is 0. The odd c from 7 and the even c from 2002 break the contract.
  EXPECT_EQ(tally.violations(tolerance), (Occurrences{1497 + 499, from + 7, from + 2999}));
  EXPECT_THROW(tally.violations({2001, 5}), std::logic_error);
}

TEST(Sweep, OfEachBuiltInIsThatOfTheFormulaThatReadersAreShown) {
  for (const Rule& rule : builtin_rules()) {
    for (const BigInt& B : {BigInt(10), BigInt(7)}) {
      const RuleContract assumed{.when = "2*a >= B^2", .uncapped = true, .base = B};
      EXPECT_EQ(sweep(RuleUnderTest(parse_rule(builtin_formula(rule.name)), assumed), 0, 1'000'000),
                sweep(RuleUnderTest(rule, assumed), 0, 1'000'000))
          << rule.name;
    }
  }
}

TEST(Sweep, DividesExactlyWhereFloatingPointWouldNot) {
  for (const char* formula :
       {"(16777000 + c) / (b0 - 4) % 10", "(2^53 - 100 + c) / (b0 - 4) % 10",
        "(2^31 - 100 + c) % 10", "(2^63 - 100 + c) % 10", "(2^127 - 100 + c) % 10"}) {
    EXPECT_EQ(fault_in_sweep(RuleUnderTest(parse_rule(formula)), 1000, 900), "") << formula;
  }
}

TEST(Sweep, OfAnOpaqueRuleAgreesWithTheExactEvaluator) {
  const auto odd = []<class Int>(const Step<Int>& s) {
    if (s.b0 == 3) throw std::runtime_error("three");
    return Int((s.r + 7 * s.b1 + s.c) % 13 - 2);
  };
  const RuleUnderTest subject(rule_of(Heuristic::opaque(odd), "odd"), {"b1 != 5"});
  for (const BigInt& middle : {BigInt(500), BigInt(BigInt(1) << 64), power_of_ten(80)}) {
    EXPECT_EQ(fault_in_sweep(subject, middle, 400), "");
  }
}

TEST(Sweep, DoesNotDependOnThreadsOrInstructionSet) {
  for (const char* rule : {"eq5", "c / (20*a + 5 - b0)"}) {
    const RuleUnderTest subject(parse_rule(rule));
    const Tally expected = sweep(subject, 0, 3'000'001, {1, Isa::portable});
    for (const Isa isa : available_isas()) {
      for (const unsigned threads : {2U, 7U})
        EXPECT_EQ(sweep(subject, 0, 3'000'001, {threads, isa}), expected);
    }
  }
}

TEST(Sweep, CatchesARuleThatIsWrongAtOneNNear4e9) {
  // 4,000,000,007 = 100·6324² + 702,407
  const RuleUnderTest subject(
      parse_rule("a == 6324 && c == 702407 ? 0 : largest(d, c >= (20*a + d)*d)"));
  EXPECT_EQ(sweep(subject, 3'999'000'000, 4'001'000'000).violations({}),
            (Occurrences{1, 4'000'000'007, 4'000'000'007}));
}

TEST(Sweep, CatchesACorrectionThatMissesTheCountedDigitOrRemainder) {
  // 743 and 744 have the digit 7, and remainders from 14.
  const auto misses = [](int digit, int remainder, std::array<std::int32_t, 2> values = {0, 9}) {
    Judge<std::int32_t> judge(default_isa(), false);
    judge.judge({2, 343, remainder, digit, 0, 343, 2}, nullptr, values.data(), 0);
    return judge.marks().miscorrected.count;
  };
  EXPECT_EQ(misses(7, 14), 0U);
  EXPECT_EQ(misses(6, 14), 2U);
  EXPECT_EQ(misses(7, 15), 2U);
  EXPECT_EQ(misses(6, 14, {6, 6}), 2U);
  EXPECT_EQ(misses(7, 15, {7, 7}), 2U);
}

TEST(Sweep, RefusesWhatItCannotDo) {
  const RuleUnderTest subject(parse_rule("eq1"), {"1 / (a - 3)"});
  EXPECT_TRUE(refuses([&] { sweep(subject, 100, 1'000'000); }, "undefined at N = 900"));
  EXPECT_TRUE(refuses([&] { sweep(subject, 200, 100); }, "backwards"));
  EXPECT_TRUE(refuses([&] { sweep(subject, 0, power_of_ten(20)); }, "at most 2^64"));
}

}  // namespace
}  // namespace fibsqrt::detail
