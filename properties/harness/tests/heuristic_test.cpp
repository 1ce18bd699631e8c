#include <csignal>
#include <map>

#include "fibsqrt/detail/heuristic_tests.hpp"
#include "fibsqrt/rules.hpp"
#include "harness/sweep/shard.hpp"
#include "harness/tests/support.hpp"
#include "harness/text/file.hpp"

namespace fibsqrt::detail {
namespace {

std::map<std::string, TestReport> reports_for(const Heuristic& heuristic,
                                              const Contract& contract = {}) {
  const ScopedVariable below("FIBSQRT_SWEEP_BELOW", "10^6");
  std::map<std::string, TestReport> reports;
  for (const HeuristicTest& test :
       heuristic_tests("Mine", [&] { return declared(heuristic, contract); })) {
    reports[test.name] = test.run();
  }
  return reports;
}

testing::AssertionResult fails_with(const TestReport& report, std::string_view part) {
  return report.passed ? testing::AssertionFailure() << "passed: " << report.text
                       : contains(report.text, part);
}

const auto opaque_eq4 = [](const Step<std::int64_t>& step) { return Eq4{}(step); };

TEST(Heuristic, ThatIsGenericIsProved) {
  const auto reports = reports_for(Heuristic::generic(Eq4{}), {.max_over = 1, .when = "a >= 4"});
  ASSERT_EQ(reports.size(), 4U);
  for (const auto& entry : reports) EXPECT_TRUE(entry.second.passed) << entry.second.text;
  EXPECT_TRUE(reports.at("Proof").text.starts_with("proved"));
}

TEST(Heuristic, ThatIsOpaqueIsCheckedAndNeverProved) {
  const auto reports = reports_for(Heuristic::opaque(opaque_eq4), {.max_over = 3});
  ASSERT_EQ(reports.size(), 3U);
  for (const auto& entry : reports) {
    EXPECT_TRUE(entry.second.passed && entry.second.text.starts_with("checked"))
        << entry.second.text;
  }
}

TEST(Heuristic, ThatIsWrongFailsEachTestWithItsN) {
  const auto reports =
      reports_for(Heuristic::opaque([](const Step<BigInt>& step) { return Eq4{}(step) + 1; }));
  EXPECT_TRUE(fails_with(reports.at("Sweep"), "smallest N   100 "));
  EXPECT_TRUE(fails_with(reports.at("Boundaries"), "shrunk N"));
  EXPECT_TRUE(fails_with(reports.at("Boundaries"), "ctest -R Mine.Boundaries"));
  EXPECT_TRUE(fails_with(reports.at("ManuscriptCases"), "liber-abaci-743"));
  EXPECT_TRUE(fails_with(reports_for(Heuristic::formula("eq4")).at("Proof"), "smallest N   120 "));
}

TEST(Heuristic, ThatThrowsIsReportedWithItsN) {
  const auto fragile = [](const Step<std::int64_t>& step) {
    if (step.a == 7) throw std::out_of_range("no entry");
    return Eq1{}(step);
  };
  const TestReport report = reports_for(Heuristic::opaque(fragile)).at("Sweep");
  EXPECT_TRUE(fails_with(report, "smallest N   4900 "));
  EXPECT_TRUE(fails_with(report, "it threw 'no entry'"));
}

TEST(Heuristic, ThatTrapsIsReportedWithItsN) {
  const auto trapping = [](const Step<std::int64_t>& step) {
    // A real division by zero is undefined behaviour, and traps only on some processors.
    if (step.a == 7 && step.c == 42) static_cast<void>(std::raise(SIGFPE));
    return Eq1{}(step);
  };
  const TestReport report = reports_for(Heuristic::opaque(trapping)).at("Sweep");
  EXPECT_TRUE(fails_with(report, "smallest N   4942 "));
  EXPECT_TRUE(fails_with(report, "division by zero"));
}

TEST(Heuristic, ThatIsAnotherRuleForTheSolversIsCaught) {
  const auto two_faced = []<class Int>(const Step<Int>& step) {
    return std::is_same_v<Int, Term> ? Eq1{}(step) : Eq4{}(step);
  };
  EXPECT_TRUE(
      fails_with(reports_for(Heuristic::generic(two_faced)).at("Boundaries"), "another as a term"));
}

TEST(Heuristic, WithABadContractOrNothingToCheckFails) {
  const Heuristic rule = Heuristic::opaque(opaque_eq4);
  EXPECT_TRUE(fails_with(reports_for(rule, {.when = "a >"}).at("Declaration"), "column 4"));
  EXPECT_TRUE(fails_with(reports_for(rule, {.max_over = -1}).at("Declaration"), "from 0 to 9"));
  EXPECT_TRUE(
      fails_with(reports_for(rule, {.when = "a < 0"}).at("Boundaries"), "nothing was checked"));
  EXPECT_TRUE(reports_for(rule, {.max_over = 1, .when = "a > 1000"}).at("Sweep").skipped);
}

TEST(Heuristic, IsShardedIntoFilesThatMerge) {
  const Scratch scratch;
  const ScopedVariable folder("FIBSQRT_SHARD_DIR", scratch.path().string());
  const auto shard_of = [&](const Heuristic& heuristic, const std::string& index) {
    const ScopedVariable share("FIBSQRT_SHARD", index + "/2");
    reports_for(heuristic, {.max_over = 3});
    return NamedShard{
        index, parse_shard(read_text(scratch.path() / ("Mine-" + index + "-of-2.json")), index)};
  };
  const Heuristic mine = Heuristic::opaque(opaque_eq4);
  const NamedShard first = shard_of(mine, "1");
  EXPECT_EQ(merge_shards({first, shard_of(mine, "2")}).tally.count_of(1), 27'962U);
  const NamedShard edited = shard_of(Heuristic::opaque(Eq1{}), "2");
  EXPECT_TRUE(refuses([&] { merge_shards({first, edited}); }, "different rule"));
}

}  // namespace
}  // namespace fibsqrt::detail
