#include "cli/tests/program.hpp"

namespace fibsqrt::detail {
namespace {

using nlohmann::json;

TEST_F(Command, SweepCountsAsTheIndependentBruteForceDoes) {
  const Ran ran = fibsqrt("sweep eq5 --below 10^6 --json");
  EXPECT_EQ(ran.exit, 0);
  const json expected =
      json::parse(R"({"from":"100","below":"1000000","checked":997500,"outside":2400,"undefined":0,
      "errors":{"0":810705,"1":177954,"2":6900,"3":1468,"4":448,"5":25}})");
  for (const auto& item : expected.items()) EXPECT_EQ(ran.json()[item.key()], item.value());
  const Ran judged = fibsqrt("sweep eq5 --below 10^6 --max-over 4");
  EXPECT_EQ(judged.exit, 1);
  EXPECT_EQ(judged.smallest_n(), "9000");
}

TEST_F(Command, EightShardsMergeIntoTheUnshardedResultInFull) {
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

TEST_F(Command, MergeGivesTheVerdictAndExitCodeOfTheWholeSweepInFull) {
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

}  // namespace
}  // namespace fibsqrt::detail
