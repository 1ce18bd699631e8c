#include "harness/sweep/sweep.hpp"

#include "fibsqrt/heuristic.hpp"
#include "harness/sweep/chunk.hpp"
#include "harness/sweep/judge.hpp"
#include "harness/tests/random_formula.hpp"
#include "harness/tests/support.hpp"
#include "harness/text/error.hpp"

namespace fibsqrt::detail {
namespace {

/// The tally by the exact evaluator and the oracle, one N at a time.
Tally slow_tally(const Subject& subject, const BigInt& from, const BigInt& below) {
  Tally tally{from, below};
  Instance at = instance_of(from);
  for (BigInt n = from; n < below; ++n) {
    const Code code = subject.choose(at).code;
    if (code == code_outside) {
      ++tally.outside;
    } else {
      (code == code_undefined ? tally.undefined : tally.errors[code - at.digit]).merge({1, n, n});
    }
    at = at.step.c == 200 * at.step.a + 99 ? instance_of(n + 1)
                                           : instance_of(at.step.a, at.step.c + 1);
  }
  return tally;
}

std::string fault_in_sweep(const Subject& subject, const BigInt& middle, int reach) {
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
std::vector<BigInt> around_changes_of_width(const Subject& subject) {
  const auto width = [&](const BigInt& a) { return width_for(subject.codes(), a, a); };
  const BigInt top = BigInt(1) << 140;
  std::vector<BigInt> edges;
  for (BigInt low = 1; width(low) < width(top);) {
    BigInt high = top;
    const Width start = width(low);
    while (high - low > 1) {
      const BigInt middle = (low + high) / 2;
      (width(middle) <= start ? low : high) = middle;
    }
    edges.insert(edges.end(), {low, high});
    low = high;
  }
  return edges;
}

/// Where each a ends, the values are largest, and a quotient is nearest to the next integer.
std::string fault_near_widths(const Subject& subject, int reach) {
  for (const BigInt& a : around_changes_of_width(subject)) {
    const BigInt next = 100 * (a + 1) * (a + 1);
    for (const BigInt& middle : {BigInt(next - reach), next, BigInt(100 * a * a + 180 * a)}) {
      std::string fault = fault_in_sweep(subject, middle, reach);
      if (!fault.empty()) return fault;
    }
  }
  return "";
}

TEST(Sweep, OfEachBuiltInAgreesWithTheExactEvaluator) {
  for (const Rule& rule : builtin_rules()) {
    const Subject subject(rule);
    EXPECT_EQ(fault_in_sweep(subject, 2000, 2000), "") << rule.name;
    EXPECT_EQ(fault_in_sweep(Subject(rule, "c % 3 != 1"), 250'000, 2000), "") << rule.name;
    EXPECT_EQ(fault_in_sweep(subject, BigInt(65'535) * 65'535, 2000), "") << rule.name;
    EXPECT_EQ(around_changes_of_width(subject).size(), 6U) << rule.name;
    EXPECT_EQ(fault_near_widths(subject, 100), "") << rule.name;
  }
}

TEST(Sweep, OfRandomFormulasAgreesWithTheExactEvaluatorAroundEachChangeOfWidth) {
  expect_for_formulas(8, [](const RandomFormula& formula) {
    // The last digit shows an error of any size in the value.
    const Subject subject(parse_rule("(" + formula.text + ") % 10"));
    return fault_in_sweep(subject, 300, 300) + fault_near_widths(subject, 20);
  });
}

TEST(Sweep, DividesExactlyWhereFloatingPointWouldNot) {
  for (const char* formula :
       {"(16777000 + c) / (b0 - 4) % 10", "(2^53 - 100 + c) / (b0 - 4) % 10",
        "(2^31 - 100 + c) % 10", "(2^63 - 100 + c) % 10", "(2^127 - 100 + c) % 10"}) {
    EXPECT_EQ(fault_in_sweep(Subject(parse_rule(formula)), 1000, 900), "") << formula;
  }
}

TEST(Sweep, OfAnOpaqueRuleAgreesWithTheExactEvaluator) {
  const auto odd = []<class Int>(const Step<Int>& s) {
    if (s.b0 == 3) throw std::runtime_error("three");
    return Int((s.r + 7 * s.b1 + s.c) % 13 - 2);
  };
  const Subject subject(rule_of(Heuristic::opaque(odd), "odd"), "b1 != 5");
  for (const BigInt& middle :
       {BigInt(500), BigInt(100 * pow(BigInt(largest_machine_a + 1), 2)), power_of_ten(80)}) {
    EXPECT_EQ(fault_in_sweep(subject, middle, 400), "");
  }
}

TEST(Sweep, DoesNotDependOnThreadsOrInstructionSet) {
  for (const char* rule : {"eq5", "c / (20*a + 5 - b0)"}) {
    const Subject subject(parse_rule(rule));
    const Tally expected = sweep(subject, 0, 3'000'001, {1, Isa::portable});
    for (const Isa isa : available_isas()) {
      for (const unsigned threads : {2U, 7U})
        EXPECT_EQ(sweep(subject, 0, 3'000'001, {threads, isa}), expected);
    }
  }
}

TEST(Sweep, CatchesARuleThatIsWrongAtOneNNear4e9) {
  // 4,000,000,007 = 100·6324² + 702,407
  const Subject subject(parse_rule("a == 6324 && c == 702407 ? 0 : largest(d, c >= (20*a + d)*d)"));
  EXPECT_EQ(sweep(subject, 3'999'000'000, 4'001'000'000).violations({}),
            (Occurrences{1, 4'000'000'007, 4'000'000'007}));
}

TEST(Sweep, CatchesACorrectionThatMissesTheCountedDigitOrRemainder) {
  // 743 and 744 have the digit 7, and remainders from 14.
  const auto misses = [](int digit, int remainder, std::array<Code, 2> codes = {0, 9}) {
    ChunkMarks marks;
    judge(Batch<std::int32_t>{2, 343, remainder, digit, 0, 343, 2}, codes.data(), 0, default_isa(),
          marks);
    return marks.miscorrected.count;
  };
  EXPECT_EQ(misses(7, 14), 0U);
  EXPECT_EQ(misses(6, 14), 2U);
  EXPECT_EQ(misses(7, 15), 2U);
  EXPECT_EQ(misses(6, 14, {6, 6}), 2U);
  EXPECT_EQ(misses(7, 15, {7, 7}), 2U);
}

TEST(Sweep, RefusesWhatItCannotDo) {
  const Subject subject(parse_rule("eq1"), "1 / (a - 3)");
  EXPECT_TRUE(refuses([&] { sweep(subject, 100, 1'000'000); }, "undefined at N = 900"));
  EXPECT_TRUE(refuses([&] { sweep(subject, 200, 100); }, "backwards"));
  EXPECT_TRUE(refuses([&] { sweep(subject, 0, power_of_ten(19)); }, "at most 10^18"));
}

}  // namespace
}  // namespace fibsqrt::detail
