#include "cli/tests/program.hpp"

// `prove`, and the remainder of a step. Each expected N comes from a brute force that shares no
// code with this project.

namespace fibsqrt::detail {
namespace {

class Prove : public Command {
 protected:
  /// "proved", or the cause and the smallest N.
  std::string answer(const std::string& command) const {
    const Ran ran = fibsqrt(command + " --json");
    const auto reply = ran.json();
    const auto& example = reply["counterexample"];
    EXPECT_EQ(ran.exit, example.is_null() ? 0 : 1) << command;
    if (example.is_null()) return reply["verdict"];
    EXPECT_EQ(example["smallest"], true) << command;
    return example["cause"].get<std::string>() + " at " + example["n"].get<std::string>();
  }
};

TEST_F(Prove, DecidesEq2AndItsStrictForm) {
  EXPECT_EQ(answer("prove '0 <= c - (20*a + d)*d <= 2*(10*a + d)'"), "proved");
  const std::string strict = "prove '0 <= c - (20*a + d)*d < 2*(10*a + d)'";
  EXPECT_EQ(answer(strict), "false at 120");
  EXPECT_TRUE(contains(fibsqrt(strict).out, "2*(10*a + d) is 20\n"));
}

TEST_F(Prove, ChainsEveryComparisonButNoneInBrackets) {
  EXPECT_EQ(answer("prove '0 <= r <= a'"), "false at 300");
  EXPECT_EQ(answer("prove '(0 <= r) <= a'"), "proved");
  EXPECT_EQ(answer("prove '9 >= b1 >= b0'"), "false at 101");
  EXPECT_EQ(answer("prove 'eq1 == d == eq2 < 10'"), "proved");
  EXPECT_EQ(answer("prove 'b0 != 1' --when '9 >= b1 > b0 > 0'"), "false at 121");
}

TEST_F(Prove, KnowsTheRulesUncappedAndLetsAFormulaTakeTheirNames) {
  EXPECT_EQ(answer("prove 'eq4 <= eq3'"), "proved");
  EXPECT_EQ(answer("prove 'eq3 <= 9'"), "false at 300");
  EXPECT_EQ(answer("prove 'eq5short >= d'"), "undefined at 100");
  EXPECT_EQ(answer("prove 'eq5short >= d' --when 'a >= 50'"), "proved");
  EXPECT_EQ(answer("prove 'd == largest(d, c >= (20*a + d)*d) && (let d = 10; d > 9)'"), "proved");
}

TEST_F(Prove, FindsAFarNAndTheLeastBase) {
  SKIP_WITHOUT("z3");
  EXPECT_EQ(answer("prove 'a - 7 != 10^9 || d < 3'"), "false at 100000001460000005329");
  EXPECT_EQ(answer("prove 'eq4 - d <= 1' --when '2*a >= B' --base any"), "proved");
  EXPECT_EQ(answer("prove 'eq4 - d <= 1' --base any"), "false at 33");
}

TEST_F(Prove, ExhaustsADomainWithNoSolverAndIsOtherwiseUndecided) {
  const std::string command = "PATH=/nowhere " + shell_word(FIBSQRT_PROGRAM) + " prove 'r <= 2*a'";
  EXPECT_TRUE(contains(shell(command + " --below 10^8").out, "exhaustion"));
  EXPECT_EQ(shell("FIBSQRT_SWEEP_BELOW=10^7 " + command).exit, 3);
}

TEST_F(Prove, RefusesBadInputAndIsSuggestedForAClaimThatIsGivenToCheckInFull) {
  for (const char* arguments :
       {"'d > 0' --when 'd > 9'", "'d >'", "'d > 0' --when '1/d'", "1 --type int8"})
    EXPECT_EQ(fibsqrt(std::string("prove ") + arguments).exit, 2) << arguments;
  EXPECT_TRUE(contains(fibsqrt("prove 'c/(20*a)'").err, "use fibsqrt check"));
  EXPECT_TRUE(
      contains(fibsqrt("check 'r <= 2*a' --base 7").out, "fibsqrt prove 'r <= 2*a' --base 7"));
  EXPECT_TRUE(contains(fibsqrt("check 'eq4 <= eq3'").err, "fibsqrt prove 'eq4 <= eq3'"));
  EXPECT_FALSE(contains(fibsqrt("check 'c > 4*a + 1' --base 2").out, "fibsqrt prove"));
}

using RemainderFlag = Prove;

TEST_F(RemainderFlag, ProvesZimmermannsStepAndRefutesEachChangeOfASignInFull) {
  SKIP_WITHOUT("z3");
  const std::string lets = "let u = B*r + b1; let q = u/(2*a); let s = u % (2*a)*B + b0 - q*q; ";
  const std::string update = lets + "s < 0 ? s + 2*(B*a + q) - 1 : s";
  const auto with = [&](const std::string& remainder) {
    return answer("check '" + lets +
                  "s < 0 ? q - 1 : q' --base 2^32 --when '2*a >= B' --remainder '" + remainder +
                  "'");
  };
  EXPECT_EQ(with(update), "proved");
  for (std::size_t i = 0; i < update.size(); ++i) {
    if (update[i] != '+' && update[i] != '-') continue;
    std::string changed = update;
    changed[i] = update[i] == '+' ? '-' : '+';
    EXPECT_TRUE(with(changed).starts_with("remainder at ")) << changed;
  }
}

TEST_F(RemainderFlag, IsForTheDigitAsItIsJudgedAndMustFitTheTypeInFull) {
  const std::string of_eq4 = "check eq4 --max-over 3 --remainder ";
  EXPECT_EQ(answer(of_eq4 + "'c - (20*a + d)*d'"), "proved");
  EXPECT_FALSE(contains(fibsqrt(of_eq4 + "'c - (20*a + d)*d'").out, "eq. 2")) << "it is not exact";
  const std::string uncapped = "'let q = (10*r + b1)/(2*a); c - (20*a + q)*q' --below 320";
  EXPECT_EQ(answer(of_eq4 + uncapped), "remainder at 300");
  EXPECT_EQ(answer(of_eq4 + uncapped + " --uncapped"), "proved");
  EXPECT_EQ(answer(of_eq4 + "'c - (20*a + d)*d' --type uint32"), "overflow at 120");
  EXPECT_EQ(answer(of_eq4 + "'c - (20*a + d)*d + 0/(b0 - 7)'"), "undefined at 107");
  // The figures on the digit do not depend on the remainder.
  const auto reply = fibsqrt(of_eq4 + "1 --json").json();
  EXPECT_TRUE(reply["max_over"] == 3 && reply["over"]["first"] == "280" &&
              reply["cap_needed_at"] == "300")
      << reply;
}

TEST_F(RemainderFlag, IsCountedByShardsWhichMergeOnlyWithTheSameOne) {
  const std::string sweep = "sweep eq1 --below 10^4 --remainder ";
  const std::string wrong = "'c - (20*a + d)*d + (b1 == 4 && b0 == 3)'";
  EXPECT_EQ(fibsqrt(sweep + wrong + " --shard 1/2 -o 1.json").exit, 1);
  fibsqrt(sweep + wrong + " --shard 2/2 -o 2.json");
  const Ran merged = fibsqrt("merge 1.json 2.json --json");
  EXPECT_TRUE(merged.exit == 1 && merged.json()["wrong_remainder"] == 99 &&
              contains(merged.err, "smallest N 143 "));
  EXPECT_EQ(fibsqrt(sweep + "'c - (20*a + d)*d' --shard 2/2 -o 2.json").exit, 0);
  EXPECT_TRUE(contains(fibsqrt("merge 1.json 2.json").err, "different rule"));
}

TEST_F(RemainderFlag, IsKeptByABaselineInFull) {
  const std::string rule = "[[rule]]\nname = 'mine'\nformula = 'eq4'\nmax_over = 3\n";
  folder.write("with.toml", rule + "remainder = 'c - (20*a + d)*d'\n");
  folder.write("other.toml", rule + "remainder = 'c - 20*a*d - d^2'\n");
  folder.write("without.toml", rule);
  ASSERT_EQ(fibsqrt("regress with.toml --baseline b.toml --update").exit, 0);
  EXPECT_EQ(fibsqrt("regress other.toml --baseline b.toml").exit, 0);
  const Ran dropped = fibsqrt("regress without.toml --baseline b.toml");
  EXPECT_TRUE(dropped.exit == 1 && contains(dropped.out, "remainder is no longer judged"));
}

}  // namespace
}  // namespace fibsqrt::detail
