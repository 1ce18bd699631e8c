#include <boost/property_tree/ptree.hpp>
#include <boost/property_tree/xml_parser.hpp>
#include <sstream>

#include "cli/tests/program.hpp"

namespace fibsqrt::detail {
namespace {

using nlohmann::json;

constexpr std::string_view odd_rule =
    "[[rule]]\nname = '<a&\"b>;]]'\nformula = 'c/(20*a+1)'\nmax_over = 3\n";

TEST_F(Command, WarnsThatComparisonsDoNotChain) {
  const std::string rule = " 'b0 > 1 ? 0 : largest(d, c >= (20*a+d)*d)' --below 10^4 --when ";
  for (const std::string command : {"check", "sweep"}) {
    EXPECT_TRUE(contains(fibsqrt(command + rule + "'9 >= b1 >= b0'").err,
                         "warning: '9 >= b1 >= b0' does not chain"));
  }
  EXPECT_EQ(fibsqrt("check '0 < r < 5' --json").json()["warnings"].size(), 1U);
  folder.write("rules.toml", "[[rule]]\nname = 'x'\nformula = 'eq1'\nwhen = '1 < a < 9'\n");
  EXPECT_TRUE(contains(fibsqrt("regress rules.toml --list").err, "warning: rules.toml:1"));
  const Ran joined = fibsqrt("check" + rule + "'9 >= b1 && b1 >= b0 && (a < 0) < 1'");
  EXPECT_TRUE(contains(joined.out, "smallest N   122 "));
  EXPECT_EQ(joined.err, "");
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

TEST_F(Command, CheckSaysHowOftenTheFirstGuessIsExact) {
  // This rule is 1 over at each odd N, and exact at the others.
  const Ran ran =
      fibsqrt("check 'largest(d, c >= (20*a+d)*d) + b0 % 2' --max-over 1 --uncapped --json");
  const json lengths = ran.json()["lengths"];
  ASSERT_EQ(lengths.size(), 3U);
  for (const json& length : lengths) {
    const auto count = [&](const char* key) { return std::stod(length[key].get<std::string>()); };
    EXPECT_NEAR(count("exact") / count("count"), 0.5, 0.02);
  }
  EXPECT_TRUE(contains(fibsqrt("check eq4 --max-over 3").out, "exact        at 97.19% of N below"));
}

TEST_F(Command, CheckFindsTheSmallestNOfARuleOnLeadingLimbs) {
  const Ran ran = fibsqrt(
      "check 'let s = unit(a,1); c / (B*s) / (2*(a/s))' --base 10^4 --when '2*(a/unit(a,1)) >= B' "
      "--max-over 1 --uncapped");
  EXPECT_TRUE(contains(ran.out, "smallest N   250050012501000000000000\n"));
}

TEST_F(Command, CheckDecidesATableOfSixteenReciprocals) {
  EXPECT_EQ(
      fibsqrt("check 'let s = unit(2*a,5,2); (10*r+b1)/s * [64,61,57,54,52,49,47,45,43,41,40,38,"
              "37,36,35,34][2*a/s - 16] >> 10' --when 'a >= 8' --max-over 1")
          .exit,
      0);
}

TEST_F(Command, CheckNamesTheCauseAndTheBaseInJson) {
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

TEST_F(Command, CheckHintsAtTheBaseOfABinaryRule) {
  EXPECT_TRUE(contains(fibsqrt("check 'c >= 4*a + 1'").out, "try --base 2\n"));
  EXPECT_TRUE(contains(fibsqrt("check '((r << 16) + b1) / (2*a)'").out, "give --base"));
  EXPECT_FALSE(contains(fibsqrt("check 'c / (20*a)'").out, "--base"));
}

TEST_F(Command, SweepAndRootTakeABaseAndAType) {
  EXPECT_EQ(fibsqrt("sweep eq3 --base 16 --below 10^5 --json").json()["first"]["4"], "672");
  const Ran narrow = fibsqrt("sweep 'c / (20*a)' --below 10^7 --type int16");
  EXPECT_EQ(narrow.exit, 1);
  EXPECT_TRUE(contains(narrow.out, "smallest N   2722368 "));  // 100·164² + 2^15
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

TEST_F(Command, SweepCountsAsTheIndependentBruteForceDoes) {
  const Ran ran = fibsqrt("sweep eq5 --below 10^6 --json");
  EXPECT_EQ(ran.exit, 0);
  const json expected =
      json::parse(R"({"from":"100","below":"1000000","checked":997500,"outside":2400,"undefined":0,
      "errors":{"0":810705,"1":177954,"2":6900,"3":1468,"4":448,"5":25}})");
  for (const auto& item : expected.items()) EXPECT_EQ(ran.json()[item.key()], item.value());
  const Ran judged = fibsqrt("sweep eq5 --below 10^6 --max-over 4");
  EXPECT_EQ(judged.exit, 1);
  EXPECT_TRUE(contains(judged.out, "smallest N   9000"));
}

TEST_F(Command, EightShardsMergeIntoTheUnshardedResult) {
  for (const bool by_runs : {false, true}) {
    const std::string sweep =
        std::string("fibsqrt sweep 'c/(20*a+5)' --below ") + (by_runs ? "10^13" : "10^7");
    const std::string shards = "for k in 1 2 3 4 5 6 7 8; do " + sweep;
    ASSERT_EQ(shell(shards + " --shard $k/8 > $k.json || exit; done").exit, 0);
    EXPECT_EQ(fibsqrt("merge ?.json --json").out, shell(sweep + " --json").out);
    const std::string merged = fibsqrt("merge ?.json").out;
    EXPECT_EQ(merged, shell(sweep).out);
    EXPECT_TRUE(contains(merged, by_runs ? "correction was not run" : "meets eq. 2"));
  }
  EXPECT_EQ(fibsqrt("merge [1-7].json").exit, 2);
}

TEST_F(Command, MergeGivesTheVerdictAndExitCodeOfTheWholeSweep) {
  const std::vector<std::pair<std::string, int>> sweeps{
      {"eq3 --below 10^7 --max-over 1", 1},
      {"eq3 --below 10^7 --max-over 3", 0},
      {"eq3 --below 10^7 --max-over 1 --when 'a > 10^4'", 2},
      {"eq3 --below 10^7 --max-over 1 --when 'a > 300'", 0},
      {"'c/(20*a)' --below 10^7 --type int16", 1},
      {"'c/r' --below 10^5 --max-over 9 --max-under 9", 1},
      {"eq3 --base 2^64 --below 2^128+999 --max-under 2^60", 0}};
  for (const auto& [arguments, exit] : sweeps) {
    shell("for k in 1 2 3; do fibsqrt sweep " + arguments + " --shard $k/3 -o $k.json; done");
    for (const char* format : {"", " --json"}) {
      const Ran whole = fibsqrt("sweep " + arguments + format);
      const Ran merged = fibsqrt(std::string("merge ?.json") + format);
      EXPECT_EQ(std::pair(whole.exit, merged.exit), std::pair(exit, exit)) << arguments;
      EXPECT_EQ(merged.out + merged.err, whole.out + whole.err);
    }
  }
}

TEST_F(Command, AnOpenStreamIsAddedToAndNotReplaced) {
  const std::string sweep = "fibsqrt sweep eq1 --below 999 -o ";
  for (const char* stream :
       {"/dev/stdout >>log", "/dev/stderr 2>>log", "/dev/fd/5 5>>log", "/proc/self/fd/1 >>log"}) {
    folder.write("log", "earlier\n");
    EXPECT_EQ(shell(sweep + stream).exit, 0);
    EXPECT_TRUE(read("log").starts_with("earlier\n{\"format\"")) << stream << read("log");
  }
  EXPECT_TRUE(shell("echo first; " + sweep + "/dev/stdout").out.starts_with("first\n{\"format\""));
  const std::string before = read("log");
  EXPECT_EQ(shell(sweep + "/dev/stdin <log").exit, 2);
  EXPECT_EQ(read("log"), before);
}

TEST_F(Command, ColumnsLineUpUnderWideCharacters) {
  const std::string rule = "'\nformula = 'eq1'\n";
  folder.write("rules.toml",
               "[[rule]]\nname = '平方根の規則e\u0301" + rule + "[[rule]]\nname = 'plain" + rule);
  const std::string out = fibsqrt("regress rules.toml").out;
  EXPECT_TRUE(contains(out, "\n平方根の規則e\u0301  proved"));
  EXPECT_TRUE(contains(out, "\nplain          proved"));
  EXPECT_TRUE(contains(fibsqrt("check 'c\u3000/ x'").err, "\n       ^"));
}

TEST_F(Command, RegressKeepsABaselineAndWritesJunit) {
  folder.write("rules.toml", odd_rule);
  const std::string regress = "regress rules.toml --baseline base.toml";
  EXPECT_EQ(fibsqrt(regress).exit, 2);
  ASSERT_EQ(fibsqrt(regress + " --update").exit, 0);
  EXPECT_EQ(fibsqrt(regress).exit, 0);

  folder.write("rules.toml", replaced(std::string(odd_rule), "+1", ""));
  const Ran worse = fibsqrt(regress + " --junit out.xml");
  EXPECT_EQ(worse.exit, 1);
  EXPECT_TRUE(contains(worse.out, "the worst error over rose from 2 to 3"));
  boost::property_tree::ptree xml;
  std::istringstream text(read("out.xml"));
  read_xml(text, xml);
  EXPECT_EQ(xml.get<int>("testsuites.testsuite.<xmlattr>.failures"), 1);
  EXPECT_EQ(xml.get<std::string>("testsuites.testsuite.testcase.<xmlattr>.name"), "<a&\"b>;]]");
}

TEST_F(Command, RegressLosesNoFile) {
  folder.write("rules.toml", odd_rule);
  folder.write("notes.txt", "my notes");
  const std::string update = "fibsqrt regress rules.toml --update --baseline ";
  ASSERT_EQ(shell(update + "base.toml").exit, 0);
  const std::string baseline = read("base.toml");
  for (const char* target : {"rules.toml", "notes.txt", "base.toml --junit ./base.toml"}) {
    EXPECT_EQ(shell(update + target).exit, 2) << target;
  }
  folder.write("rules.toml", replaced(std::string(odd_rule), "+1", ""));
  EXPECT_EQ(shell("ulimit -f 0; " + update + "base.toml >/dev/null 2>&1").exit, 2);
  folder.write("rules.toml", replaced(std::string(odd_rule), "= 3", "= 0"));
  EXPECT_EQ(shell(update + "base.toml").exit, 1);
  EXPECT_EQ(read("base.toml"), baseline);
  EXPECT_EQ(read("notes.txt"), "my notes");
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

TEST_F(Command, ANumberIsSpelledAlikeInArgumentsFormulasAndLines) {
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

class Page : public Command, public testing::WithParamInterface<std::string> {};

INSTANTIATE_TEST_SUITE_P(OfTheManual, Page,
                         testing::Values("README", "commands", "heuristics", "ledger", "roots",
                                         "source"),
                         [](const auto& page) { return page.param; });

TEST_P(Page, HasExamplesThatPrintWhatItShows) {
  const std::string page = read_text(fmt::format(
      "{}/{}{}.md", FIBSQRT_SOURCE_DIR, GetParam() == "README" ? "" : "docs/", GetParam()));
  std::string block;
  std::string printed;
  int commands = 0;
  bool is_partial = false;
  for (const std::string_view line : split_lines(page)) {
    if (line.starts_with("```")) {
      block = line.substr(3);
    } else if (block == "toml" || block == "c") {
      std::ofstream(folder.path() / (block == "c" ? "sqrt.c" : "rules.toml"), std::ios::app)
          << line << '\n';
    } else if (block == "console" && contains(line, " --source ") &&
               find_program("clang").empty()) {
      block = "";
      is_partial = true;
    } else if (block == "console" && line.starts_with("$ ")) {
      const Ran ran = shell(std::string(line.substr(2)));
      EXPECT_NE(ran.exit, 2) << line << "\n" << ran.err;
      printed = "\n" + ran.out + ran.err;
      ++commands;
    } else if (block == "console") {
      EXPECT_TRUE(contains(printed, fmt::format("\n{}\n", line)));
    }
  }
  if (is_partial) GTEST_SKIP() << "clang is not on the PATH, so the examples in C were not run";
  EXPECT_GE(commands, 1);
}

}  // namespace
}  // namespace fibsqrt::detail
