#include "cli/tests/program.hpp"

// The programs are awk's, whose numbers are doubles, and the shell's.

namespace fibsqrt::detail {
namespace {

class TestRoot : public Command {
 protected:
  Ran by_awk(const std::string& options, const std::string& script) const {
    return fibsqrt("test-root " + options + " -- awk " + shell_word(script));
  }
};

constexpr const char* floor_in_doubles = R"({ printf "%.0f\n", int(sqrt($1)) })";

TEST_F(TestRoot, ProvesASmallDomainAndChecksALargeOneInFull) {
  const Ran small =
      by_awk("--below 5000 --json", R"({ r = int(sqrt($1)); printf "%d %d\r\n", r, $1 - r*r })");
  EXPECT_EQ(small.exit, 0);
  EXPECT_EQ(
      small.json(),
      nlohmann::json::parse(
          R"({"verdict": "proved", "tested": 5000, "exact": 5000, "max_over": 0, "max_under": 0, "counterexample": null})"));
  const Ran large = by_awk("--below 2^31 --scale 2^16 --rounding Nearest --json",
                           R"({ printf "%.0f\n", sqrt($1 * 65536) })");
  EXPECT_EQ(large.json()["verdict"], "checked");
}

TEST_F(TestRoot, RoundsToSignificantDigitsAndCountsInUnitsOfTheLast) {
  const auto at = [&](const std::string& x, const std::string& result,
                      const std::string& contract) {
    const nlohmann::json report =
        fibsqrt(fmt::format("test-root --from {0} --below {0}+2^0 {1} --json -- echo {2}", x,
                            contract, result))
            .json();
    return fmt::format("{} {} {}", report["verdict"].get<std::string>(), report["max_over"].dump(),
                       report["max_under"].dump());
  };
  // The root of 2·10^40 is 141421356237309504880.17, and that of 15625 is 125.
  EXPECT_EQ(at("2*10^40", "141421356237309500000", "--significant-digits 16"), "proved 0 0");
  EXPECT_EQ(at("2*10^40", "141421356237309600000", "--significant-digits 16 --rounding up"),
            "proved 0 0");
  EXPECT_EQ(at("2*10^40", "141421356237309504880", "--significant-digits 16"), "refuted 1 0");
  EXPECT_EQ(at("2*10^40", "141421356237309200000", "--significant-digits 16 --max-under 3"),
            "proved 0 3");
  EXPECT_EQ(at("2*10^40", "0", "--max-over 1"), R"(refuted 0 "141421356237309504880")");
  EXPECT_EQ(at("15625", "130", "--significant-digits 2 --rounding nearest"), "proved 0 0");
  EXPECT_EQ(at("15624", "120", "--significant-digits 2 --rounding nearest"), "proved 0 0");
  EXPECT_EQ(at("15625", "120", "--significant-bits 4"), "proved 0 0");
  EXPECT_EQ(at("15625", "125", "--significant-digits 9"), "proved 0 0");
}

TEST_F(TestRoot, SaysHowToExhaustADomainAndShowsTheErrorsOfAPassInFull) {
  const Ran ran = by_awk("--below 2^18 --rounding up --max-under 1", floor_in_doubles);
  EXPECT_TRUE(contains(ran.out, "FIBSQRT_DEEP=1 tries all 262,144 N") &&
              contains(ran.out, "at N = 2: 1 too small") &&
              contains(ran.out, "363 of 131,072 results"))
      << ran.out;
}

TEST_F(TestRoot, RefutesDoublesAtAnNThatIsWrong) {
  const Ran ran = by_awk("--from 2^50 --below 2^64 --json", floor_in_doubles);
  EXPECT_EQ(ran.exit, 1);
  // (2^26 + 1)² − 1
  const nlohmann::json example = ran.json()["counterexample"];
  EXPECT_EQ(std::tuple(example["n"], example["gave"], example["expected"]),
            std::tuple("4503599761588224", "67108865", "67108864"));
}

TEST_F(TestRoot, StartsAProgramAFewTimesAndNamesEachTestThroughAPipeInFull) {
  folder.write_script("root", "echo >>starts; exec awk " + shell_word(floor_in_doubles));
  const Ran ran = fibsqrt("test-root --below 2^80 --json -- ./root");
  EXPECT_LE(read("starts").size(), 14U);
  EXPECT_TRUE(contains(ran.err, "running Edges\n") && contains(ran.err, "running the shrinker\n"));
  const nlohmann::json example = ran.json()["counterexample"];
  EXPECT_EQ(example["n"], "4503599761588224");
  EXPECT_EQ(example["worst"]["cause"], "1 too large");
}

TEST_F(TestRoot, ShowsAFaultThatOnlyALaterTestMeetsInFull) {
  const Ran ran = by_awk("--below 2^40", "{ print int(sqrt($1)) + ($1 == 3) - 9 * ($1 == 2^33) }");
  EXPECT_TRUE(ran.smallest_n() == "3" &&
              contains(ran.out, "worst under at N = 8589934592: 9 too small\n"));
}

TEST_F(TestRoot, GivesTheWorstErrorOnEachSideAndOneSmallestN) {
  const std::string out =
      by_awk("--below 2^20",
             "{ print int(sqrt($1)) + ($1 == 500) + 8*($1 == 900) - 9*($1 == 700) }")
          .out;
  for (const char* row : {"smallest N 500\n", "worst over at N = 900: 8 too large\n",
                          "worst under at N = 700: 9 too small\n"})
    EXPECT_TRUE(contains(out, row));
  EXPECT_FALSE(contains(out, "first at") || contains(out, "eq. ")) << out;
}

TEST_F(TestRoot, TakesAnyToleranceInFull) {
  // Below 2^64 no root reaches 2^32.
  EXPECT_EQ(by_awk("--below 2^64 --max-under 2^32", "{ print 0 }").exit, 0);
  EXPECT_EQ(by_awk("--below 2^66 --max-under 2^32", "{ print 0 }").exit, 1);
}

TEST_F(TestRoot, NamesTheNAndTheErrorsOfAProgramThatMisbehaves) {
  for (const auto& [action, words] :
       std::map<std::string, std::string>{{"exit 7", "exit code 7"},
                                          {"next", "0 lines for 1 N"},
                                          {R"(print "nan"; next)", "'nan'"},
                                          {"print 1", "2 lines for 1 N"}}) {
    const Ran ran = by_awk("--below 999", R"($1 == 743 { print "oops" > "/dev/stderr"; )" + action +
                                              " }" + floor_in_doubles);
    EXPECT_EQ(ran.exit, 1) << action;
    for (const std::string& part : {std::string("smallest N 743\n"), words, std::string("oops")})
      EXPECT_TRUE(contains(ran.out, part));
  }
  EXPECT_TRUE(contains(fibsqrt("test-root --below 2 -- head -n 1").out, "1 line for 2 N"));
  EXPECT_TRUE(fibsqrt("test-root --json -- false").json()["counterexample"]["gave"].is_null());
}

TEST_F(TestRoot, BlamesTheFirstNForAFailureThatFollowsAnyInput) {
  const Ran ran = by_awk("--below 999", floor_in_doubles + std::string(" END { exit 3 }"));
  EXPECT_TRUE(ran.smallest_n() == "0" && contains(ran.out, "exit code 3"));
}

TEST_F(TestRoot, EndsAProgramThatHangsInFull) {
  const Ran ran = shell("FIBSQRT_PATIENCE=100ms fibsqrt test-root --below 2 -- sleep 999");
  EXPECT_TRUE(ran.smallest_n() == "0" && contains(ran.out, "not ended after 0.1 s"));
}

TEST_F(TestRoot, JudgesEachLineOfAProgramThatLaterStallsInFull) {
  for (const std::string flush : {"", "fflush();"}) {
    const auto stalling = [&](const std::string& digit) {
      return shell(
          "FIBSQRT_PATIENCE=200ms fibsqrt test-root --below 5000 -- awk " +
          shell_word(fmt::format("NR == 1000 {{ while (1) ; }} {{ print {}; {} }}", digit, flush)));
    };
    EXPECT_EQ(stalling("int(sqrt($1)) + (NR > 500)").smallest_n(), "500");
    const Ran right = stalling("int(sqrt($1))");
    EXPECT_TRUE(right.smallest_n() == "999" && contains(right.out, "not ended"));
  }
}

TEST_F(TestRoot, GivesASlowStartItsTimeAndKeepsAWrongValueOverALaterHangInFull) {
  // Only the first start is slow, and the shrinking meets a hang.
  folder.write_script(
      "root", "mkdir started 2>/dev/null && sleep 1.2\nexec awk " + shell_word(floor_in_doubles));
  EXPECT_EQ(fibsqrt("test-root --from 4503599761588000 --below 2^53 -- ./root").smallest_n(),
            "4503599761588224");
  const Ran ran =
      shell("FIBSQRT_PATIENCE=200ms fibsqrt test-root --below 2^64 -- awk " +
            shell_word("$1 > 2^40 && NR == 1 { while (1) ; }" + std::string(floor_in_doubles)));
  EXPECT_TRUE(contains(ran.out, "67108865² = 4503599761588225 > 4503599761588224"));
}

TEST_F(TestRoot, PassesASlowProgramThatDoesNotFlushInFull) {
  folder.write_script("root", "while read n; do sleep 0.05; echo 1; done | tac");
  EXPECT_EQ(shell("FIBSQRT_PATIENCE=200ms fibsqrt test-root --below 9 --max-over 1 --max-under 1 "
                  "-- ./root")
                .exit,
            0);
}

TEST_F(TestRoot, CountsTheRemaindersThatAProgramGives) {
  const Ran ran =
      by_awk("--below 5000", "{ r = int(sqrt($1)); print r, ($1 > 3 ? \"\" : $1 - r*r) }");
  EXPECT_TRUE(contains(ran.out, "gave floor(sqrt) at 5,000 N") && contains(ran.out, "only 4 of"));
}

TEST_F(TestRoot, TakesAnyBytesAsData) {
  folder.write_script("latin",
                      R"(printf 'caf\351\n' >&2; while read n; do printf 'n\351ant\n'; done)");
  folder.write_script("cut", R"(printf '%03999d\303\251' 0 >&2; while read n; do echo 7; done)");
  for (const std::string program : {"latin", "cut"}) {
    const Ran ran = fibsqrt("test-root --json --below 9 -- ./" + program);
    EXPECT_EQ(ran.exit, 1) << ran.err;
    EXPECT_EQ(ran.json()["counterexample"]["n"], "0");
  }
  const Ran ran = fibsqrt("test-root --below 9 -- ./latin");
  EXPECT_TRUE(contains(ran.out, R"('n\xE9ant')") && contains(ran.out, R"('caf\xE9')"));
}

TEST_F(TestRoot, AndCheckWorkWithTheirStandardStreamsClosed) {
  for (const std::string closed : {" <&-", " <&- 2>&-"}) {
    EXPECT_EQ(fibsqrt("test-root --below 99 -- awk '{ print int(sqrt($1)) }'" + closed).exit, 0);
    EXPECT_EQ(fibsqrt("check eq1 --json" + closed).json()["solvers"],
              fibsqrt("check eq1 --json").json()["solvers"]);
  }
}

TEST_F(TestRoot, PassesItsWordsAsTheyAreAndToNoShell) {
  const Ran ran = fibsqrt("test-root --below 1 -- echo '[1,2]' '$(touch x)' -- --json");
  EXPECT_TRUE(contains(ran.out, "'[1,2] $(touch x) -- --json'"));
  EXPECT_EQ(fibsqrt("test-root --below 2 -- cat /dev/stdin").exit, 0);
}

TEST_F(TestRoot, RefusesWhatCannotStartAndABadContract) {
  shell("echo text > plain");
  for (const auto& [arguments, words] :
       std::map<std::string, std::string>{{"-- no-such-program", "not on the PATH"},
                                          {"-- ./plain", "could not start"},
                                          {"", "no program"},
                                          {"cat", "follows --"},
                                          {"--scale 0 -- cat", "--scale"},
                                          {"--below '' -- cat", "--below"},
                                          {"--below 10^10001 -- cat", "the limit"},
                                          {"--rounding even -- cat", "--rounding"}}) {
    const Ran ran = fibsqrt("test-root " + arguments);
    EXPECT_EQ(ran.exit, 2) << arguments;
    EXPECT_TRUE(contains(ran.err, words));
  }
}

}  // namespace
}  // namespace fibsqrt::detail
