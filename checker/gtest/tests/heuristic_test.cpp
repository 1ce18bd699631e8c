#include <csignal>

#include "checker/digit_rules/check.hpp"
#include "checker/digit_rules/regress/rules_file.hpp"
#include "checker/io/file.hpp"
#include "checker/search/sweep/shard.hpp"
#include "checker/testing/heuristic_support.hpp"
#include "fibsqrt/rules.hpp"

namespace fibsqrt::detail {
namespace {

const auto opaque_eq4 = [](const Step<std::int64_t>& step) { return Eq4{}(step); };

TEST(Heuristic, ThatIsGenericIsProved) {
  const auto reports =
      reports_for(Heuristic::generic(Eq4{}), {.max_over = 1, .when = "a >= 4"}).all();
  ASSERT_EQ(reports.size(), 4U);
  for (const auto& entry : reports) EXPECT_TRUE(entry.second.passed) << entry.second.text;
  EXPECT_TRUE(reports.at("Proof").text.starts_with("proved"));
}

TEST(Heuristic, ThatIsOpaqueIsCheckedAndNeverProved) {
  const auto reports = reports_for(Heuristic::opaque(opaque_eq4), {.max_over = 3}).all();
  ASSERT_EQ(reports.size(), 3U);
  for (const auto& entry : reports) {
    EXPECT_TRUE(entry.second.passed && entry.second.text.starts_with("checked"))
        << entry.second.text;
  }
}

TEST(Heuristic, IsSweptBelow2To32ByDefault) {
  for (const Heuristic& heuristic : {Heuristic::opaque(opaque_eq4), Heuristic::generic(Eq4{})})
    EXPECT_EQ(affordable_bound(property_of(RuleUnderTest(rule_of(heuristic, "Mine")))), BigInt(1)
                                                                                            << 32);
}

TEST(Heuristic, ThatIsWrongFailsEachTestWithItsN) {
  const auto reports =
      reports_for(Heuristic::opaque([](const Step<BigInt>& step) { return Eq4{}(step) + 1; }));
  EXPECT_TRUE(first_refuted_at(reports.at("Sweep"), 100));
  EXPECT_TRUE(fails_with(reports.at("Boundaries"), "shrunk N"));
  EXPECT_TRUE(fails_with(reports.at("Boundaries"), "ctest -R Mine.Boundaries"));
  EXPECT_TRUE(fails_with(reports.at("ManuscriptCases"), "liber-abaci-743"));
  EXPECT_TRUE(first_refuted_at(reports_for(Heuristic::formula("eq4")).at("Proof"), 120));
}

TEST(Heuristic, ThatThrowsIsReportedWithItsN) {
  const auto fragile = [](const Step<std::int64_t>& step) {
    if (step.a == 7) throw std::out_of_range("no entry");
    return Eq1{}(step);
  };
  const TestReport report = reports_for(Heuristic::opaque(fragile)).at("Sweep");
  EXPECT_TRUE(first_refuted_at(report, 4900));
  EXPECT_TRUE(fails_with(report, "it threw 'no entry'"));
}

TEST(Heuristic, ThatTrapsIsReportedWithItsN) {
  const auto trapping = [](const Step<std::int64_t>& step) {
    // A real division by zero is undefined behaviour, and traps only on some processors.
    if (step.a == 7 && step.c == 42) {
      static_cast<void>(std::signal(SIGFPE, SIG_DFL));  // a sanitizer would make it an exit
      static_cast<void>(std::raise(SIGFPE));
    }
    return Eq1{}(step);
  };
  const TestReport report = reports_for(Heuristic::opaque(trapping)).at("Sweep");
  EXPECT_TRUE(first_refuted_at(report, 4942));
  EXPECT_TRUE(fails_with(report, "division by zero"));
}

#if defined(__x86_64__) && !defined(__clang__) && !defined(__SANITIZE_ADDRESS__)
// GCC turns this division into a trap instruction. Other compilers may drop it; see UnderUbsan.
TEST(Heuristic, ThatDividesByZeroIsReportedWithItsNByGccOnX86) {
  const auto rule = [](const Step<std::int64_t>& step) {
    std::int64_t d = 0;
    if (step.a >= 4) d = 20 * step.a + 5;
    return step.c / d;
  };
  EXPECT_TRUE(first_refuted_at(reports_for(Heuristic::opaque(rule), {1, 1}).at("Sweep"), 100));
}
#endif

TEST(Heuristic, ThatIsAnotherRuleForTheSolversIsCaught) {
  const auto two_faced = []<class Int>(const Step<Int>& step) {
    return AnySymbol<Int> ? Eq1{}(step) : Eq4{}(step);
  };
  EXPECT_TRUE(
      fails_with(reports_for(Heuristic::generic(two_faced)).at("Boundaries"), "another as a term"));
}

TEST(Heuristic, WithABadContractOrNothingToCheckFails) {
  const Heuristic rule = Heuristic::opaque(opaque_eq4);
  EXPECT_TRUE(fails_with(reports_for(rule, {.when = "a >"}).at("Declaration"), "column 4"));
  EXPECT_TRUE(fails_with(reports_for(rule, {.max_over = -1}).at("Declaration"), "negative"));
  EXPECT_TRUE(
      fails_with(reports_for(rule, {.when = "a < 0"}).at("Boundaries"), "nothing was checked"));
  EXPECT_TRUE(reports_for(rule, {.max_over = 1, .when = "a > 10^4"}).at("ManuscriptCases").skipped);
}

// Other tests take a report as data. These two hold how it looks.

TEST(Heuristic, ThatFailsHasAReportThatAPencilCanCheck) {
  const TestReport report = reports_for(Heuristic::opaque(opaque_eq4)).at("Sweep");
  EXPECT_EQ(report.cause, "digit");
  EXPECT_TRUE(contains(report.text, R"(
  smallest N   120        a = 1, r = 0, next digits 2 0, c = 20
)"));
  EXPECT_TRUE(contains(report.text, R"(
  rule chose   1          1 too large: 11² = 121 > 120, so eq. 1 fails
  true digit   0          10² + 20 = 120
  see it       fibsqrt root 120 --steps
)"));
}

TEST(Heuristic, ThatPassesHasAReportOfWhatRan) {
  const TestReport report = reports_for(Heuristic::opaque(opaque_eq4), {3}).at("Sweep");
  EXPECT_EQ(report.verdict, "checked");
  EXPECT_TRUE(
      contains(report.text, "\n  on int64_t   every N of the domain with 100 ≤ N < 10^6\n"));
}

TEST(Heuristic, IsSweptFromWhereItsDomainStarts) {
  const Reports reports =
      reports_for(Heuristic::opaque(opaque_eq4), {.max_over = 1, .when = "a >= 10^4"});
  EXPECT_TRUE(passes_with(reports.at("Sweep"), "10^10 ≤ N < 10,001,000,000"));
}

TEST(Heuristic, IsShardedIntoFilesThatMerge) {
  const Scratch scratch;
  const ScopedVariable folder("FIBSQRT_SHARD_DIR", scratch.path().string());
  const auto shard_of = [&](const Heuristic& heuristic, const std::string& index) {
    const ScopedVariable share("FIBSQRT_SHARD", index + "/2");
    reports_for(heuristic, {.max_over = 3}).at("Sweep");
    return NamedShard{
        index, parse_shard(read_text(scratch.path() / ("Mine-" + index + "-of-2.json")), index)};
  };
  const Heuristic mine = Heuristic::opaque(opaque_eq4);
  const NamedShard first = shard_of(mine, "1");
  const Shard whole = merge_shards({first, shard_of(mine, "2")});
  EXPECT_EQ(whole.tally.count_of(1), 27'962U);
  EXPECT_EQ(whole.contract, (Tolerance{3, 0}));
  EXPECT_FALSE(subject_of(whole));
  const NamedShard edited = shard_of(Heuristic::opaque(Eq1{}), "2");
  EXPECT_TRUE(refuses([&] { merge_shards({first, edited}); }, "different rule"));
  NamedShard rebuilt = shard_of(mine, "2");
  ASSERT_NE(rebuilt.shard.build, "");
  rebuilt.shard.build += "0";
  EXPECT_TRUE(refuses([&] { merge_shards({first, rebuilt}); }, "1 and 2 are from two builds"));
}

TEST(RulesExport, KeepsTheContractAndAUsersOwnFileInFull) {
  const Scratch folder;
  const ScopedVariable wanted("FIBSQRT_RULES_DIR", folder.path().string());
  const Contract contract{1, 0, "a >= 40 || a == 0", false, "2^64", "int64", 10};
  EXPECT_TRUE(proof_of_rule(Eq5{}, contract).passed);
  const NamedRule read = parse_rules(read_text(folder.path() / "Mine.toml"), "file").at(0);
  EXPECT_EQ(
      read.subject.contract(),
      (RuleContract{
          "a >= 40 || a == 0", false, BigInt(1) << 64, parse_machine_type("int64"), 10, {1, 0}}));
  write_file(folder.path() / "Mine.toml", "# mine\n");
  EXPECT_TRUE(fails_with(proof_of_rule(Eq5{}, contract), "would be lost"));
}

}  // namespace
}  // namespace fibsqrt::detail
