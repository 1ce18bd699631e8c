#include "checker/digit_rules/check.hpp"
#include "checker/digit_rules/explain.hpp"
#include "checker/io/error.hpp"
#include "checker/io/number.hpp"
#include "checker/testing/support.hpp"

// The cap, machine types, bases and nonlinear rules. Each expected N comes from a calculation that
// shares no code with this project.

namespace fibsqrt::detail {
namespace {

struct Posed {
  std::string rule;
  Tolerance tolerance;
  RuleContract assumptions = {};

  RuleUnderTest subject() const {
    RuleContract contract = assumptions;
    contract.tolerance = tolerance;
    return RuleUnderTest(parse_rule(rule, contract), contract);
  }
  CheckResult judged(std::int64_t detail_budget = 0) const {
    return check(subject(), {{}, {.sweep_below = 1'000'000}, detail_budget});
  }
  /// "proved", "undecided", or the smallest N that refutes it.
  std::string answer() const {
    const CheckResult checked = judged();
    const std::optional<Counterexample>& example = checked.counterexample;
    return example && example->smallest ? to_decimal(example->instance.n)
                                        : std::string(verdict_name(checked.verdict));
  }
  std::string text() const { return text_of(report_of(subject(), judged())); }
};

std::string answer(const std::string& rule, const Tolerance& tolerance,
                   const RuleContract& assumptions = {}) {
  return Posed{rule, tolerance, assumptions}.answer();
}

std::string verdict_line(const Posed& question) {
  const std::string text = question.text();
  return text.substr(0, text.find('\n'));
}

const std::string exact_digit = "largest(d, (20*a+d)*d <= c)";

TEST(Cap, IsNamedInTheVerdictWithTheFirstNThatNeedsIt) {
  EXPECT_TRUE(verdict_line({"c/(20*a)", {1}, {"a >= 4"}})
                  .ends_with("once capped (first needed at N = 2400)"));
  EXPECT_EQ(verdict_line({"c >= 180*a+81 ? 1000 : " + exact_digit}),
            "proved: 'c >= 180*a+81 ? 1000 : " + exact_digit +
                "' is exact for all N ≥ 100, once capped (first needed at N = 361)");
  EXPECT_TRUE(verdict_line({"a == 10^12 && c < 5 ? -1 : " + exact_digit})
                  .ends_with(" at N = 1" + std::string(26, '0') + ")"));
  EXPECT_FALSE(contains(verdict_line({exact_digit}), "cap"));
}

TEST(Exhaustion, DecidesABoundedDomainWithNoSolver) {
  const Scratch empty;
  const ScopedVariable path("PATH", empty.path().string());
  const RuleContract bounded{.below = power_of_ten(15)};
  EXPECT_TRUE(contains(Posed{"c/(20*a+5)", {1, 1}, bounded}.text(), "exhaustion"));
  EXPECT_EQ(answer("c/(20*a+5)", {1, 1}, bounded), "proved");
  EXPECT_EQ(answer("c/(20*a+5)", {1, 1}), "undecided");
  // The last N of the domain is 100·3162277² + 417,527,099.
  const std::string wrong_at = "a == 3162277 && c == 417527099 ? 9 : c/(20*a+5)";
  EXPECT_EQ(answer(wrong_at, {1, 1}, bounded), "999999999999999");
  EXPECT_EQ(answer(wrong_at, {1, 1}, {.below = power_of_ten(15) - 1}), "proved");
}

TEST(Exhaustion, DoesNotTakeTheEndOfItsReachForTheEndOfTheDomainInFull) {
  // In this base the reach of the runs is a few roots, so they get to its end.
  const BigInt B = BigInt(1) << 64;
  const Posed far{"a - 7 == 10^30 ? 0 : c/(2*B*a)",
                  {1, 0},
                  {.when = "a >= 10^20", .below = power_of_ten(110), .base = B}};
  EXPECT_EQ(far.answer(), to_decimal(pow(B * (power_of_ten(30) + 7) + 1, 2)));
  const Scratch empty;
  const ScopedVariable path("PATH", empty.path().string());
  const CheckResult checked = far.judged();
  EXPECT_EQ(checked.verdict, Verdict::undecided);
  EXPECT_EQ(checked.clear_below, B * B * power_of_ten(40) + 4 * B);
}

TEST(Exhaustion, DoesNotProveAnEmptyDomain) {
  const Scratch empty;
  const ScopedVariable path("PATH", empty.path().string());
  EXPECT_TRUE(
      refuses([] { answer("0", {}, {.when = "c < 0", .below = power_of_ten(12)}); }, "empty"));
}

TEST(Cap, IsAssumedUnlessASolverRulesItOut) {
  CheckResult checked;
  checked.verdict = Verdict::proved;
  EXPECT_TRUE(
      contains(text_of(report_of(RuleUnderTest(parse_rule("eq1")), checked)), ", once capped\n"));
}

TEST(Cap, IsLeftOutOfAnUncappedContract) {
  EXPECT_EQ(answer("c/(20*a)", {1}, {.when = "a >= 4", .uncapped = true}), "2400");
  EXPECT_EQ(answer("c/(20*a)", {1}, {.when = "a >= 5", .uncapped = true}), "proved");
  const Posed huge{"c >= 180*a+81 ? 1000 : " + exact_digit, {990}, {.uncapped = true}};
  EXPECT_EQ(huge.answer(), "361");
  EXPECT_EQ(huge.judged(brief_budget).over.by, 991);
  EXPECT_FALSE((Posed{"c", {9}, {.uncapped = true}}.judged(brief_budget).over.proved));
}

TEST(MachineType, IsRefutedAtTheFirstOverflowAndProvedBelowIt) {
  Posed question{"c/(20*a+5)", {1, 1}, {.type = parse_machine_type("int32")}};
  const std::string text = question.text();
  EXPECT_TRUE(contains(text, "smallest N 11529216678156048 "));
  EXPECT_TRUE(contains(text, "c is 2147483648, which int32 cannot hold"));
  EXPECT_TRUE(contains(text, "right for every N of the domain below 11529216678156048\n"));
  question.assumptions.below = 11'529'216'678'156'048;
  EXPECT_EQ(question.answer(), "proved");
  ++*question.assumptions.below;
  EXPECT_EQ(question.answer(), "11529216678156048");
}

TEST(MachineType, CountsEachValueButOnlyOnTheBranchesTakenInFull) {
  const auto in = [](const std::string& rule, const char* type) {
    return answer(rule, {9, 9}, {.type = parse_machine_type(type)});
  };
  EXPECT_EQ(in("b0 > 3 ? b0 - 4 : 0", "uint8"), "proved");
  EXPECT_EQ(in("b0 < 4 || b0 - 4 > 2", "uint8"), "proved");
  EXPECT_EQ(in("b0 - 4 + 4", "uint8"), "100");
  EXPECT_EQ(in("let unused = b0*b1*2; 0", "int8"), "188");
  EXPECT_EQ(in("smallest(d, d*30 > b0)", "int8"), "proved");
  EXPECT_EQ(in("largest(d, d*30 > b0)", "int8"), "100");
  EXPECT_EQ(in("-128 % (b0 > 6 ? -1 : 5)", "int8"), "107");
  // An int8 is shifted as an int.
  EXPECT_EQ(in("b0 >> 31", "int8"), "proved");
  EXPECT_EQ(in("b0 > 6 ? b0 >> 32 : 0", "int8"), "107");
  EXPECT_EQ(in("N % 10", "std::uint64_t"), "18446744073709551616");
  EXPECT_TRUE(refuses([] { parse_machine_type("long"); }, "unknown type 'long'"));
}

TEST(Base, OfFewDigitsIsProvedOrRefutedAtItsSmallestN) {
  EXPECT_EQ(answer("c >= (a << 2 | 1)", {}, {.base = 2}), "proved");
  EXPECT_EQ(answer("c > (a << 2 | 1)", {}, {.base = 2}), "9");
  EXPECT_EQ(answer("eq3", {3}, {.base = 16}), "672");
  EXPECT_EQ(answer("eq3", {4}, {.base = 16}), "proved");
}

TEST(Base, OfAWordIsProvedOrRefutedAtItsSmallestNInFull) {
  const BigInt word = BigInt(1) << 32;
  EXPECT_EQ(answer("eq3", {1}, {.base = word}), "18447540214617341952");
  EXPECT_EQ(answer("eq3", {1}, {.when = "2*a >= B", .base = word}), "proved");
  EXPECT_EQ(answer("((B*r + b1) / (2*a)) & 0xFFFF", {1}, {.when = "a >= 2^15", .base = 65'536}),
            to_decimal(word * ((1 << 30) + (1 << 16))));
  for (const char* rule : {"eq1", "eq2"})
    EXPECT_EQ(answer(rule, {}, {.base = word * word}), "proved");
}

TEST(Base, ThatIsAnyGivesTheSmallestBaseFirstInFull) {
  EXPECT_EQ(answer("eq3", {1}, {.when = "2*a >= B", .base = any_base}), "proved");
  const auto first = [](const Posed& question) {
    const Counterexample example = question.judged().counterexample.value();
    return std::tuple(example.instance.step.B, example.instance.n, example.smallest);
  };
  EXPECT_EQ(first({"eq3", {1}, {.base = any_base}}), std::tuple(6, 96, true));
  // No base that is swept or sampled shows this fault.
  EXPECT_EQ(
      first({"B == 777 && a == 500 ? -1 : c/(2*B*a)", {1}, {.when = "2*a >= B", .base = any_base}}),
      std::tuple(777, BigInt(777 * 500 + 1) * (777 * 500 + 1), true));
}

TEST(Base, ThatIsAnyRunsFrom2To2To64) {
  for (const char* fault : {"B == 2 && a - 7 == 10^30", "B == 2^64 && a - 7 == 10^30"}) {
    const Posed posed{
        fault + std::string(" ? 0 : c/(2*B*a)"), {1}, {.when = "2*a >= B", .base = any_base}};
    EXPECT_EQ(posed.judged().verdict, Verdict::refuted) << fault;
  }
}

TEST(NonlinearRule, ThatIsZimmermannsStepIsProvedInAnyBaseInFull) {
  SKIP_WITHOUT("z3");
  EXPECT_EQ(answer("let u = B*r + b1; let q = u/(2*a); (u % (2*a))*B + b0 < q*q ? q - 1 : q", {},
                   {.when = "2*a >= B", .base = any_base}),
            "proved");
}

TEST(NonlinearRule, ThatIsWrongAtOneFarNOfAWordIsRefutedThere) {
  SKIP_WITHOUT("z3");
  const BigInt a = (BigInt(1) << 45) + 3;
  EXPECT_EQ(
      answer(
          "a == 2^45 + 3 && c == 0 ? 9 : (let q = min(B-1, c/(2*B*a)); (2*B*a+q)*q > c ? q-1 : q)",
          {}, {.when = "2*a >= B", .base = BigInt(1) << 32}),
      to_decimal(a * a << 64));
}

TEST(LeadingDigits, AreProvedForEveryLengthInFull) {
  const std::string one_digit = "let s = unit(2*a, 1); c / (B*(2*a/s)*s)";
  EXPECT_EQ(answer(one_digit, {5}), "proved");
  EXPECT_EQ(answer(one_digit, {4}), "9000");
  EXPECT_EQ(
      answer(replaced(one_digit, ", 1)", ", 2)"), {1}, {.when = "2*a >= B", .base = 1'000'000'000}),
      "proved");
}

TEST(NonlinearRule, WithAReciprocalIsDecidedInFull) {
  EXPECT_EQ(answer("c * (2^64 / (20*a)) / 2^64", {1, 1}, {"4 <= a && a < 429496730"}), "proved");
  EXPECT_EQ(answer("c * (2^32 / (20*a)) / 2^32", {1, 1}, {"a >= 4"}), "72057601017249961");
}

TEST(NonlinearRule, WithASeriesOrANewtonStepIsProved) {
  for (const char* when : {"a >= 4", "4 <= a && a < 100"}) {
    EXPECT_EQ(answer("let x = 256*c/(20*a); (x - x*x/(256*20*a)) / 256", {1, 1}, {when}), "proved");
  }
  EXPECT_EQ(answer("let n = 100*a^2 + c; let x = 10*a + 5; (x + n/x)/2 - 10*a", {1}), "proved");
}

TEST(NonlinearRule, ThatWrapsIsRefutedAtItsSmallestN) {
  EXPECT_EQ(answer("largest(d, ((20*a+d)*d) % 2^32 <= c % 2^32)", {}), "46116862417656896");
}

}  // namespace
}  // namespace fibsqrt::detail
