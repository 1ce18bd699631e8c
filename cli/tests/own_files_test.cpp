#include "cli/tests/program.hpp"

// The program reads each file that it writes.

namespace fibsqrt::detail {
namespace {

class OwnFiles : public Command {};

TEST_F(OwnFiles, ShardsWithLongNumbersForEachErrorMergeInFull) {
  const std::string sweep = "sweep 'c % 2000 - 1000' --uncapped --from 10^400 --below 10^400+10000";
  fibsqrt(sweep + " --shard 1/2 -o 1.json");
  fibsqrt(sweep + " --shard 2/2 -o 2.json");
  EXPECT_GT(read("1.json").size(), max_file_bytes);
  const Ran merged = fibsqrt("merge 1.json 2.json --json");
  ASSERT_EQ(merged.exit, 0) << merged.err;
  EXPECT_EQ(merged.json()["checked"], 10'000);
}

TEST_F(OwnFiles, AShardMergesAfterAToolHasRoundedItsCounts) {
  nlohmann::json shard = fibsqrt("sweep eq4 --from 10^20 --below 10^20+10^16+1 --json").json();
  EXPECT_EQ(shard["exact_counts"]["checked"], "10000000000000001");
  const auto merged = [&] {
    folder.write("shard.json", shard.dump());
    return fibsqrt("merge shard.json --json");
  };
  shard["checked"] = 1e16;
  shard["errors"]["0"] = shard["errors"]["0"].get<double>();
  EXPECT_EQ(merged().json()["checked"], 10'000'000'000'000'001);
  shard["checked"] = 2e16;
  EXPECT_TRUE(contains(merged().err, "'/checked' differs from its exact form"));
  // Release 1.1.0 wrote no exact form.
  shard.erase("exact_counts");
  EXPECT_TRUE(contains(merged().err, "has been rounded, as jq does"));
}

TEST_F(OwnFiles, ABaselineHoldsAConditionThatIsAtEachLimitInFull) {
  const std::string nested = std::string(100, '(') + "a > 4 || r > 0" + std::string(100, ')');
  std::string high = "a";
  for (int i = 0; i < 500; ++i) high += "||a";
  for (const std::string& when : {nested, high, "a > 4 ||" + std::string(3987, ' ') + "r > 0"}) {
    const std::string rules =
        "[[rule]]\nname = 'x'\nformula = 'eq5'\nmax_over = 5\nwhen = '" + when + "'\n";
    folder.write("rules.toml", rules + "below = 3000\n");
    EXPECT_EQ(shell("rm -f b.toml; fibsqrt regress rules.toml --baseline b.toml --update").exit, 0);
    // A larger domain is judged again on the one that is stored.
    folder.write("rules.toml", rules + "below = 3001\n");
    const Ran ran = fibsqrt("regress rules.toml --baseline b.toml");
    EXPECT_EQ(ran.exit, 0) << ran.err;
  }
}

}  // namespace
}  // namespace fibsqrt::detail
