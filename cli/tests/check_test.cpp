#include "cli/tests/program.hpp"

namespace fibsqrt::detail {
namespace {

using nlohmann::json;

TEST_F(Command, ComparisonsChainInARuleAndInItsDomain) {
  const Ran rule = fibsqrt("check 'let q = largest(d, (20*a+d)*d <= c); 100 <= a <= 999 ? q : 0'");
  EXPECT_TRUE(rule.exit == 1 && rule.smallest_n() == "121");
  EXPECT_EQ(rule.err, "");
  folder.write("rules.toml", "[[rule]]\nname = 'x'\nformula = '0'\nwhen = '4 <= a <= 9'\n");
  for (const char* command : {"check 0 --when '4 <= a <= 9'", "regress rules.toml",
                              "sweep 0 --when '4 <= a <= 9' --below 10^4 --max-under 0"})
    EXPECT_EQ(fibsqrt(command).smallest_n(), "1681") << command;
}

TEST_F(Command, WarnsOfADomainThatAsksForNWithNoStep) {
  for (const std::string command : {"prove 'd >= 0'", "check eq1"}) {
    const Ran ran = fibsqrt(command + " --base 2 --when 'N >= 0' --json");
    EXPECT_TRUE(contains(ran.json()["warnings"].at(0).get<std::string>(),
                         "some N below 4, but those are not judged"));
    EXPECT_EQ(fibsqrt(command + " --base 2 --when 'N >= 4'").err, "");
  }
}

TEST_F(Command, AnUndecidedCheckStartsWhereItsDomainDoes) {
  const Ran ran = shell(
      "PATH=${PATH%%:*} FIBSQRT_SWEEP_BELOW=10^6 fibsqrt check --max-over 1 --when 'N >= 2^62' "
      "'c/(20*a) - (a*a*a % (c*c + 7) == 5 && a % 97 == c % 89)'");
  EXPECT_EQ(ran.exit, 3);
  EXPECT_TRUE(contains(ran.out, "every N from 2^62 and below 4,611,686,018,"));
  EXPECT_FALSE(contains(ran.out, "no N below"));
}

TEST_F(Command, AnUndecidedCheckNamesTheExpressionThatBlocksAProof) {
  for (const char* solver : {"z3", "cvc5"}) folder.write_script(solver, "echo unknown");
  const Ran ran = shell(
      "PATH=$PWD:$PATH FIBSQRT_SWEEP_BELOW=10^6 fibsqrt check --max-over 1 --when 'a >= 4' "
      "'c/(20*a) + 0 * (a*a*a / (c + 7))'");
  EXPECT_EQ(ran.exit, 3);
  EXPECT_TRUE(contains(ran.out, "blocked by (a*a*a / (c + 7)): "));
  EXPECT_TRUE(contains(ran.out, "try a contract that allows"));
}

TEST_F(Command, AnUndecidedCheckReportsTheErrorsThatItsSamplesMet) {
  const json report =
      shell(
          "PATH=${PATH%%:*} FIBSQRT_SWEEP_BELOW=10^6 fibsqrt check --base 10^9 --max-over 4 "
          "'let s = unit(a, 1); c/s/B/(2*(a/s)) + 1' --when '2*(a/unit(a,1)) >= B' "
          "--uncapped --json")
          .json();
  EXPECT_EQ(report["verdict"], "undecided");
  EXPECT_GE(report["max_over"], 1);
}

TEST_F(Command, AProofHasNoWordOfDoubtAndARefutationNoShareOf100InFull) {
  const std::string proof = fibsqrt("check eq5 --when 'a >= 5' --max-over 5").out;
  ASSERT_TRUE(proof.starts_with("proved: "));
  for (const char* words : {"gave up", "cut short", "not shown", "not known", "a >= 5 && a >= 5"})
    EXPECT_FALSE(contains(proof, words)) << proof;
  const Ran refuted = fibsqrt("check 'largest(d, (20*a+d)*d <= c) + (a == 77 && c == 5)'");
  EXPECT_TRUE(refuted.exit == 1 && !contains(refuted.out, "100.00%")) << refuted.out;
}

TEST_F(Command, ProveShowsThatAQuotientRoundsDown) {
  EXPECT_TRUE(contains(fibsqrt("prove '1/2 == 1/3'").out, "⌊1/2⌋ = ⌊1/3⌋"));
}

TEST_F(Command, CheckGivesItsVerdictAsJsonAndExitCode) {
  const Ran refuted = fibsqrt("check eq4 --json");
  EXPECT_EQ(refuted.exit, 1);
  EXPECT_EQ(
      refuted.json()["counterexample"],
      json::parse(
          R"({"n":"120","chosen":1,"expected":0,"smallest":true,"cause":"digit","base":"10"})"));
  EXPECT_EQ(refuted.json()["cap_needed_at"], "300");
  EXPECT_EQ(refuted.json()["max_over"], 3);
  EXPECT_TRUE(fibsqrt("check '1/r' --json").json()["counterexample"]["chosen"].is_null());
  const Ran proved = fibsqrt("check eq4 --max-over 3 --json --emit-smt queries");
  EXPECT_EQ(proved.exit, 0);
  EXPECT_EQ(proved.json()["verdict"], "proved");
  EXPECT_TRUE(proved.json()["counterexample"].is_null());
  EXPECT_EQ(proved.json()["cut_short"], json::array());
  EXPECT_TRUE(contains(read("queries/contract.smt2"), "; Answer: unsat, by "));
  EXPECT_EQ(shell("FIBSQRT_SWEEP_BELOW=10^6 PATH=${PATH%%:*} fibsqrt check eq1").exit, 3);
}

TEST_F(Command, CheckSaysHowOftenTheFirstGuessIsExactInFull) {
  // This rule is 1 over at each odd N, and exact at the others.
  const Ran ran =
      fibsqrt("check 'largest(d, c >= (20*a+d)*d) + b0 % 2' --max-over 1 --uncapped --json");
  const json lengths = ran.json()["lengths"];
  ASSERT_EQ(lengths.size(), 3U);
  for (const json& length : lengths) {
    const auto count = [&](const char* key) { return std::stod(length[key].get<std::string>()); };
    EXPECT_NEAR(count("exact") / count("count"), 0.5, 0.02);
  }
  EXPECT_TRUE(contains(fibsqrt("check eq4 --max-over 3").out, "exact at 97.19% of N below"));
}

TEST_F(Command, CheckFindsTheSmallestNOfARuleOnLeadingLimbsInFull) {
  const Ran ran = fibsqrt(
      "check 'let s = unit(a,1); c / (B*s) / (2*(a/s))' --base 10^4 --when '2*(a/unit(a,1)) >= B' "
      "--max-over 1 --uncapped");
  EXPECT_EQ(ran.smallest_n(), "250050012501000000000000");
}

TEST_F(Command, CheckDecidesATableOfSixteenReciprocalsInFull) {
  EXPECT_EQ(
      fibsqrt("check 'let s = unit(2*a,5,2); (10*r+b1)/s * [64,61,57,54,52,49,47,45,43,41,40,38,"
              "37,36,35,34][2*a/s - 16] >> 10' --when 'a >= 8' --max-over 1")
          .exit,
      0);
}

TEST_F(Command, CheckNamesTheCauseAndTheBaseInJsonInFull) {
  const json overflow =
      fibsqrt("check 'c/(20*a+5)' --max-over 1 --max-under 1 --type int32 --json").json();
  EXPECT_EQ(overflow["counterexample"]["cause"], "overflow");
  EXPECT_EQ(overflow["counterexample"]["overflow"],
            json::parse(R"({"expression":"c","value":"2147483648"})"));
  EXPECT_EQ(fibsqrt("check 'c/(20*a+5)' --max-over 1 --max-under 1 --type int32 --below 2^53").exit,
            0);
  EXPECT_EQ(fibsqrt("check 1/r --json").json()["counterexample"]["cause"], "undefined");
  const json any = fibsqrt("check eq3 --base any --max-over 1 --json").json()["counterexample"];
  EXPECT_EQ(std::pair(any["base"], any["n"]), std::pair(json("6"), json("96")));
  EXPECT_EQ(fibsqrt("check 'B - 1' --base 2^64 --json").json()["counterexample"]["chosen"],
            "18446744073709551615");
  EXPECT_TRUE(fibsqrt("check eq1 --json").json()["cap_needed_at"].is_null());
}

TEST_F(Command, CheckHintsAtTheBaseOfABinaryRuleInFull) {
  EXPECT_TRUE(contains(fibsqrt("check 'c >= 4*a + 1'").out, "try --base 2\n"));
  EXPECT_TRUE(contains(fibsqrt("check '((r << 16) + b1) / (2*a)'").out, "give --base"));
  EXPECT_FALSE(contains(fibsqrt("check 'c / (20*a)'").out, "--base"));
}

TEST_F(Command, SweepAndRootTakeABaseAndAType) {
  EXPECT_EQ(fibsqrt("sweep eq3 --base 16 --below 10^5 --json").json()["first"]["4"], "672");
  const Ran narrow = fibsqrt("sweep 'c / (20*a)' --below 10^7 --type int16");
  EXPECT_EQ(narrow.exit, 1);
  EXPECT_EQ(narrow.smallest_n(), "2722368");  // 100·164² + 2^15
  EXPECT_TRUE(
      contains(fibsqrt("root 743 --base 16 --steps").out, "487 − 22·16 − 121 = 14 ≤ 2·27\n"));
}

TEST_F(Command, TheCommandInACounterexampleRunsAsPrinted) {
  const Ran ran = shell("fibsqrt check 'a > 1 ? 0 :\n c/(20*a)' | sed -n 's/^  see it *//p' | sh");
  EXPECT_TRUE(contains(ran.out, "120: root 10, remainder 20"));
}

TEST_F(Command, AnInterruptLeavesNoSolverBehindAndTheReportWhole) {
  folder.write_script("z3", "sleep 600 & echo $! > pid; wait");
  folder.write("page.html", "old");
  folder.write("rules.toml", "[[rule]]\nname = 'mine'\nformula = 'eq1'\n");
  const Ran ran = shell(
      "PATH=$PWD:$PATH fibsqrt report -o page.html --rules rules.toml &\n"
      "until [ -s pid ]; do sleep 0.02; done\n"
      "kill $!; wait $!; echo $?\n"
      "for i in $(seq 500); do grep -qs '(sleep) [^Z]' /proc/$(cat pid)/stat || exit 0; sleep "
      "0.02; done; exit 1");
  EXPECT_EQ(ran.out, "143\n");
  EXPECT_EQ(ran.exit, 0);
  EXPECT_EQ(read("page.html"), "old");
}

TEST_F(Command, OneSolverProvesATheoremAndNoneIsExplained) {
  const std::string only = "PATH=${PATH%%:*}:$PWD ";
  for (const std::string solver : {"z3", "cvc5"}) {
    if (find_program(solver).empty()) continue;
    std::filesystem::create_symlink(find_program(solver), folder.path() / solver);
    const Ran ran = shell(only + "fibsqrt claims true-digit");
    EXPECT_EQ(ran.exit, 0) << solver;
    EXPECT_TRUE(contains(ran.out, "proved for all N by " + solver + "\n"));
    std::filesystem::remove(folder.path() / solver);
  }
  const Ran none = shell(only + "fibsqrt claims true-digit");
  EXPECT_EQ(none.exit, 3);
  EXPECT_TRUE(contains(none.out, "install the Debian package z3"));
}

TEST_F(Command, CheckWritesNoCertificateThatCoqRejects) {
  folder.write_script("coqc", R"(
    if grep -q 'Definition rule' "$2"; then echo 'Error: Tactic failure' >&2; exit 1; fi
    echo Closed under the global context)");
  const Ran ran = shell("PATH=$PWD:$PATH fibsqrt check eq1 --below 1000 --emit-coq x.v");
  EXPECT_EQ(ran.exit, 3);
  EXPECT_TRUE(contains(ran.err, "do not reach this rule: 'Error: Tactic failure'"));
  EXPECT_FALSE(std::filesystem::exists(folder.path() / "x.v"));
}

TEST_F(Command, CheckLeavesNoFolderAfterCtrlC) {
  folder.write_script("coqc", "touch \"$2o\"; kill -INT $PPID; exec sleep 99");
  const Ran ran = shell(
      "mkdir tmp; TMPDIR=$PWD/tmp PATH=$PWD:$PATH env --default-signal=INT fibsqrt check eq1 "
      "--emit-coq x.v; "
      "echo $?; ls tmp");
  EXPECT_EQ(ran.out, "130\n");
}

TEST_F(Command, ANumberIsSpelledAlikeInArgumentsFormulasAndLinesInFull) {
  for (const char* number : {"1_000", "1e3", "0o1750", "0x3E8u", "1'000", "１０００", "01000"}) {
    EXPECT_EQ(fibsqrt(fmt::format("root {} --json", shell_word(number))).json()["n"], "1000");
    EXPECT_EQ(fibsqrt("claims --line " + shell_word(fmt::format("{} = 999 + 1", number))).exit, 0)
        << number;
    EXPECT_EQ(
        fibsqrt("sweep eq1 --below 2000 --json --when " + shell_word(fmt::format("N < {}", number)))
            .json()["checked"],
        900);
  }
  EXPECT_TRUE(contains(fibsqrt("check 'c/1e999999'").err, "too large"));
  EXPECT_EQ(fibsqrt("claims --line '8.754 = 93² + 105'").exit, 3);
}

}  // namespace
}  // namespace fibsqrt::detail
