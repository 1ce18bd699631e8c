#include "cli/tests/program.hpp"
#include "harness/paper/claim.hpp"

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

TEST_F(Released, RulesPassAgainstTheirBaselineUnchanged) {
  const Ran ran = fibsqrt("regress rules.toml --baseline baseline.toml");
  EXPECT_EQ(ran.exit, 0) << ran.out << ran.err;
  EXPECT_TRUE(contains(ran.out, "own-names"));
  EXPECT_FALSE(contains(ran.out, "differs"));
}

TEST_F(Released, AnUpdateAddsToABaselineAndKeepsEachOfItsLines) {
  std::istringstream before(read("baseline.toml"));
  EXPECT_EQ(fibsqrt("regress rules.toml --baseline baseline.toml --update").exit, 0);
  const std::string after = read("baseline.toml");
  EXPECT_TRUE(contains(after, "version = 3\n"));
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

TEST_F(Released, ABaselineOfVersion2IsHeldToItsOwnSampleAndCanBeUpdated) {
  const std::string regress = "regress rules-2.toml --baseline baseline-2.toml";
  const std::string before = read("baseline-2.toml");
  const Ran old = fibsqrt(regress);
  EXPECT_TRUE(old.exit == 0 && contains(old.out, "six values of a; --update")) << old.out;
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
