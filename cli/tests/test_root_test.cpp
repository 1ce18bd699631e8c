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

TEST_F(TestRoot, ProvesASmallDomainAndChecksALargeOne) {
  const Ran small =
      by_awk("--below 5000 --json", R"({ r = int(sqrt($1)); printf "%d %d\r\n", r, $1 - r*r })");
  EXPECT_EQ(small.exit, 0);
  EXPECT_EQ(small.json(), nlohmann::json::parse(
                              R"({"verdict": "proved", "tested": 5000, "counterexample": null})"));
  const Ran large = by_awk("--below 2^31 --scale 2^16 --rounding Nearest --json",
                           R"({ printf "%.0f\n", sqrt($1 * 65536) })");
  EXPECT_EQ(large.json()["verdict"], "checked");
}

TEST_F(TestRoot, RefutesDoublesAtAnNThatIsWrong) {
  const Ran ran = by_awk("--from 2^50 --below 2^64 --json", floor_in_doubles);
  EXPECT_EQ(ran.exit, 1);
  // (2^26 + 1)² − 1
  const nlohmann::json example = ran.json()["counterexample"];
  EXPECT_EQ(std::tuple(example["n"], example["gave"], example["expected"]),
            std::tuple("4503599761588224", "67108865", "67108864"));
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
    for (const std::string& part : {std::string("smallest N   743\n"), words, std::string("oops")})
      EXPECT_TRUE(contains(ran.out, part));
  }
  EXPECT_TRUE(contains(fibsqrt("test-root --below 2 -- head -n 1").out, "1 line for 2 N"));
  EXPECT_TRUE(fibsqrt("test-root --json -- false").json()["counterexample"]["gave"].is_null());
}

TEST_F(TestRoot, EndsAProgramThatHangs) {
  const Ran ran = shell("FIBSQRT_PATIENCE=100ms fibsqrt test-root --below 2 -- sleep 999");
  EXPECT_TRUE(contains(ran.out, "smallest N   0\n") && contains(ran.out, "not ended after 0.1 s"));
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
                                          {"--below 10^1001 -- cat", "the limit"},
                                          {"--rounding even -- cat", "--rounding"}}) {
    const Ran ran = fibsqrt("test-root " + arguments);
    EXPECT_EQ(ran.exit, 2) << arguments;
    EXPECT_TRUE(contains(ran.err, words));
  }
}

}  // namespace
}  // namespace fibsqrt::detail
