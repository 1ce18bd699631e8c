#include "checker/digit_rules/explain.hpp"
#include "checker/io/error.hpp"
#include "checker/io/file.hpp"
#include "checker/testing/judged.hpp"

namespace fibsqrt::detail {
namespace {

using namespace std::chrono_literals;

constexpr std::string_view corrected_once = "let q = min(9, c/(20*a)); (20*a+q)*q > c ? q-1 : q";

TEST(Check, FindsTheSmallestNForEachTolerance) {
  EXPECT_EQ(refuted_at(judged("eq4")), 120);
  EXPECT_EQ(refuted_at(judged("eq4", {2})), 280);
  EXPECT_EQ(refuted_at(judged(corrected_once)), 220);
  EXPECT_EQ(judged("eq5", {1}, "a >= 39").verdict, Verdict::refuted);
}

TEST(Check, ProvesAContractOnItsDomain) {
  EXPECT_EQ(judged("eq5", {1}, "a >= 40").verdict, Verdict::proved);
  EXPECT_EQ(judged(corrected_once, {}, "a >= 4").verdict, Verdict::proved);
  EXPECT_EQ(judged("let q = min(9, c/(20*a)); c/(20*a+q)", {0, 1}).verdict, Verdict::proved);
  EXPECT_EQ(judged("largest(d, (10*a + d)^2 <= 100*(a^2 + r) + 10*b1 + b0)").verdict,
            Verdict::proved);
}

TEST(Check, ReportsTheWorstErrorsEvenOfARefutedRule) {
  const CheckResult checked = judged_in_detail("eq4");
  EXPECT_TRUE(checked.over.proved && checked.under.proved);
  EXPECT_EQ(std::tuple(checked.over.by, checked.under.by, *checked.over.first),
            std::tuple(3, 0, 280));
  EXPECT_EQ(checked.within_one.from_a, 4);
  EXPECT_EQ(judged_in_detail("5").within_one.from_a, std::nullopt);
}

TEST(Check, IsRefutedWhereTheRuleIsUndefined) {
  const CheckResult checked = judged("r / (2*a/10)", {5});
  EXPECT_EQ(refuted_at(checked), 100);
  EXPECT_EQ(checked.counterexample->output.code, status_undefined);
  const BigInt a = power_of_ten(20);
  EXPECT_EQ(refuted_at(judged("1 / (a - 10^20)", {9, 9})), 100 * a * a);
}

TEST(Check, FindsTheSmallestNFarBeyondAnySweep) {
  const BigInt a = power_of_ten(30);
  const CheckResult checked =
      judged("a >= 10^30 && c == 200*a + 99 ? 8 : largest(d, c >= (20*a+d)*d)");
  EXPECT_EQ(refuted_at(checked), 100 * (a + 1) * (a + 1) - 1);
  EXPECT_EQ(checked.under.first, checked.counterexample->instance.n);
  EXPECT_EQ(refuted_at(judged(wrong_far_out)), 100 * (a + 7) * (a + 7) + 12345);
  EXPECT_EQ(judged_in_detail("a < 10^30 ? 0 : c/(20*a)").within_one.from_a, a);
}

TEST(Check, RefusesAnEmptyOrUndefinedDomain) {
  EXPECT_TRUE(refuses([] { judged("0", {}, "r > 2*a"); }, "the domain is empty"));
  EXPECT_TRUE(refuses([] { judged("eq5", {}, "a < 5"); }, "the domain is empty"));
  EXPECT_TRUE(refuses([] { judged("eq1", {}, "1 / (a - 10^9) < 5"); }, "is undefined at N ="));
}

TEST(Check, WritesQueriesThatTheSolversAnswerAgain) {
  const Scratch scratch;
  judged_in_detail("eq4", {3}, "",
                   {{}, installed_solvers().size() == 2, scratch.path(), "x\n(assert false)"});
  int files = 0;
  for (const auto& entry : std::filesystem::directory_iterator(scratch.path())) {
    const char* expected =
        contains(read_text(entry.path()), "; Answer: unsat") ? "unsat\n" : "sat\n";
    for (const std::string_view solver : installed_solvers()) {
      Child child(find_program(std::string(solver)), {entry.path().string()}, "");
      child.wait(Clock::time_point::max());
      EXPECT_EQ(child.output(), expected) << entry.path() << " " << solver;
    }
    ++files;
  }
  EXPECT_GE(files, 3);
}

TEST(Check, ReplacesNoQueryButItsOwn) {
  const Scratch scratch;
  const auto emit = [&] { judged("eq1", {}, "", {{}, false, scratch.path(), "x"}); };
  emit();
  emit();
  const std::string mine = scratch.write("contract.smt2", "(check-sat)\n");
  EXPECT_TRUE(refuses(emit, "contract.smt2 was not written by --emit-smt"));
  EXPECT_EQ(read_text(mine), "(check-sat)\n");
}

TEST(Check, TriesTheConstantsThatARuleComparesWithInFull) {
  const Scratch empty;
  const ScopedVariable path("PATH", empty.path().string());
  const auto found = [](const std::string& where) {
    const CheckResult checked = judged(where + " ? 5 : largest(d, c >= (20*a+d)*d)");
    return checked.counterexample ? checked.counterexample->instance.n : BigInt(-1);
  };
  const BigInt a = power_of_ten(30) + 7;
  EXPECT_EQ(found("a == 10^30 + 7 && c == 12345"), 100 * a * a + 12345);
  EXPECT_EQ(found("a > 10^30 + 6 && a < 10^30 + 8"), 100 * a * a);
  EXPECT_EQ(found("N == 10^60 + 12345"), power_of_ten(60) + 12345);
}

TEST(Check, ThatTheClockEndsSaysSoAndNothingAboutTheRule) {
  const CheckResult checked = judged("eq1", {}, "", {.started = Clock::now() - 1h});
  EXPECT_EQ(checked.verdict, Verdict::undecided);
  EXPECT_EQ(checked.swept.checked(), 0);
  const std::string text = text_of(report_of(posed("eq1"), checked));
  EXPECT_TRUE(contains(text, "cut short the time ran out on these questions: sweep, ")) << text;
  EXPECT_TRUE(judged("eq1").cut_short.empty());
}

}  // namespace
}  // namespace fibsqrt::detail
