#include "checker/claims/claim.hpp"
#include "cli/tests/program.hpp"

// The files in released/ keep working. The C++ programs there are a test target of their own.

namespace fibsqrt::detail {
namespace {

class Released : public Command {
 protected:
  void SetUp() override {
    std::filesystem::copy(FIBSQRT_SOURCE_DIR "/cli/tests/released", folder.path(),
                          std::filesystem::copy_options::recursive);
  }
};

TEST_F(Released, RulesPassAgainstTheirBaselineUnchangedInFull) {
  const Ran ran = fibsqrt("regress rules.toml --baseline baseline.toml");
  EXPECT_EQ(ran.exit, 0) << ran.out << ran.err;
  EXPECT_TRUE(contains(ran.out, "own-names"));
  EXPECT_FALSE(contains(ran.out, "differs"));
}

TEST_F(Released, AnUpdateAddsToABaselineAndKeepsEachOfItsLinesInFull) {
  std::istringstream before(read("baseline.toml"));
  EXPECT_EQ(fibsqrt("regress rules.toml --baseline baseline.toml --update").exit, 0);
  const std::string after = read("baseline.toml");
  EXPECT_TRUE(contains(after, "version = 4\n"));
  EXPECT_TRUE(contains(after, "{ digits = 20, "));
  for (std::string line; std::getline(before, line);) {
    if (line.starts_with('#') || line.starts_with("version")) continue;
    EXPECT_TRUE(contains(after, line + "\n"));
  }
}

TEST_F(Released, ABaselineStillCatchesAWorseRule) {
  folder.write("rules.toml", replaced(read("rules.toml"), "(20*a + 5)", "(20*a + 3)"));
  const Ran ran = fibsqrt("regress rules.toml --baseline baseline.toml --only divisor-20a+5");
  EXPECT_EQ(ran.exit, 1);
  EXPECT_TRUE(contains(ran.out, "exact first guesses fell from 99.00%"));
}

TEST_F(Released, ABaselineOfVersion2IsHeldToItsOwnSampleAndCanBeUpdatedInFull) {
  const std::string regress = "regress rules-2.toml --baseline baseline-2.toml";
  const std::string before = read("baseline-2.toml");
  const Ran old = fibsqrt(regress);
  EXPECT_TRUE(old.exit == 0 && contains(old.out, "scores fewer N; --update")) << old.out;
  EXPECT_EQ(fibsqrt(regress + " --update").exit, 0);
  const std::string after = read("baseline-2.toml");
  for (const std::string_view line : split_lines(before)) {
    if (line.starts_with("version") || line.starts_with("  { digits")) continue;
    EXPECT_TRUE(contains(after, line));
  }
  EXPECT_FALSE(contains(fibsqrt(regress).out, "baseline"));
  // This one claims that no guess was wrong at the last length of its last rule.
  folder.write("baseline-2.toml", before.substr(0, before.rfind("  { digits")) +
                                      "{ digits = 10, sample = 1, exact = 1, corrections = 0 }]\n");
  EXPECT_EQ(fibsqrt(regress).exit, 1);
}

TEST_F(Released, ABaselineOfVersion3KeepsTheMeaningOfItsComparisonsInFull) {
  const std::string regress = "regress rules-3.toml --baseline baseline-3.toml";
  const std::string rules = replaced(read("rules-3.toml"), "a < 4 == r < 0", "(a < 4) == (r < 0)");
  EXPECT_TRUE(contains(fibsqrt(regress).err, "the domain is empty")) << "as a chain";
  folder.write("rules-3.toml", rules);
  EXPECT_EQ(fibsqrt(regress).exit, 0);
  folder.write("rules-3.toml", replaced(rules, "20*a + 5", "20*a + 5 + 9999*(a > 10^9)*a/10^6"));
  EXPECT_TRUE(contains(fibsqrt(regress).out, "for an a of 10 digits, "));
  folder.write("rules-3.toml", rules);
  EXPECT_EQ(fibsqrt(regress + " --update").exit, 0);
  EXPECT_TRUE(contains(read("baseline-3.toml"), "version = 4\n"));
  EXPECT_FALSE(contains(fibsqrt(regress).out, "baseline"));
}

TEST_F(Released, ARulesFileThatATestWroteKeepsTheMeaningOfItsComparisons) {
  const Ran ran = fibsqrt("regress exported.toml");
  EXPECT_EQ(ran.exit, 0) << ran.out << ran.err;
}

TEST_F(Released, ASourceRuleThatWasCappedIsStillJudgedSoInItsBaselineAndShardsInFull) {
  SKIP_WITHOUT("clang");
  const std::string regress = "regress source-rules-3.toml --baseline source-baseline-3.toml";
  EXPECT_EQ(fibsqrt(regress).smallest_n(), "320") << "its 11 is now 4 over";
  folder.write("source-rules-3.toml", read("source-rules-3.toml") + "uncapped = false\n");
  EXPECT_EQ(fibsqrt(regress).exit, 0);
  // These are the counts of eq. 3, which is capped.
  EXPECT_EQ(fibsqrt("merge source-shard-?.json --json").json()["errors"],
            fibsqrt("sweep eq3 --below 10^5 --json").json()["errors"]);
}

TEST_F(Released, ALedgerKeepsItsVerdicts) {
  const nlohmann::json claims = fibsqrt("claims --ledger ledger.toml --json").json()["claims"];
  ASSERT_EQ(claims.size(), 3U);
  for (const nlohmann::json& claim : claims) EXPECT_EQ(claim["verdict"], claim["id"]);
}

TEST_F(Released, CasesReproduce) {
  const Ran ran = shell("fibsqrt claims --cases cases $(ls cases | sed s/.toml//) --json");
  EXPECT_EQ(ran.exit, 0) << ran.out << ran.err;
  EXPECT_EQ(ran.json()["claims"].size(), 5U);
}

TEST_F(Released, ShardsMergeWithEachOtherAndWithANewOne) {
  const nlohmann::json before = nlohmann::json::parse(read("merged.json"));
  for (const char* first : {"true",
                            "fibsqrt sweep 'r / (a/5)' --when 'b0 != 1' --below 10^6 "
                            "--shard 2/3 >shard-2.json"}) {
    const Ran ran = shell(first + std::string(" && fibsqrt merge shard-?.json --json"));
    ASSERT_EQ(ran.exit, 0) << ran.err;
    for (const auto& item : before.items()) EXPECT_EQ(ran.json()[item.key()], item.value());
  }
}

TEST_F(Released, TestRootGivesTheSameJsonAndExitCodes) {
  std::istringstream now(shell("sh test-root.sh").out);
  std::istringstream before(read("test-root.txt"));
  for (std::string line, same; std::getline(before, line) && std::getline(now, same);) {
    if (line.starts_with("exit")) {
      EXPECT_EQ(same, line);
      continue;
    }
    // Keys may be added.
    const nlohmann::json old = nlohmann::json::parse(line);
    for (const nlohmann::json& change : nlohmann::json::diff(old, nlohmann::json::parse(same)))
      EXPECT_EQ(change["op"], "add") << change;
  }
  EXPECT_TRUE(before.eof());
}

// Each claim has a test of its own, which holds it to the verdict that is expected.
TEST_F(Released, ClaimsKeepTheirIdsAndVerdicts) {
  const ClaimContext context{load_cases(), {}};
  std::string now = "\n";
  for (const Claim& claim : all_claims(context))
    now += fmt::format("{} {}\n", claim.id, name_of(claim.expected));
  const std::string stored = read("claims.txt");
  // These verdicts were wrong, and are corrected.
  const std::map<std::string_view, std::string_view> corrected{
      {"eq3-defined conditional", "eq3-defined holds"},
      {"eq4-defined conditional", "eq4-defined holds"},
      {"hughes-one-number-a-step holds", "hughes-one-number-a-step erratum"},
      {"1234-both-products holds", "1234-both-products erratum"}};
  for (const std::string_view line : split_lines(stored)) {
    EXPECT_TRUE(
        contains(now, fmt::format("\n{}\n", corrected.contains(line) ? corrected.at(line) : line)));
  }
}

}  // namespace
}  // namespace fibsqrt::detail
