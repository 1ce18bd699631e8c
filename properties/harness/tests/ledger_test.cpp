#include "harness/paper/ledger.hpp"

#include "harness/tests/support.hpp"

namespace fibsqrt::detail {
namespace {

Status verdict_of(const std::string& keys) {
  const std::string head = "[[claim]]\nid = 'x'\ncase = 'practica-864'\nstatement = 'x'\n";
  return parse_ledger(head + keys, "ledger").at(0).check().verdict;
}

TEST(Ledger, RefutesEachKindOfFalseLine) {
  for (const std::string line :
       {"1 == 1 == 2", "2 == 1 == 1", "1 < 2 == 3", "5 == 5 && 1 == 0", "7/2 == 3", "4@1 == 4",
        "1/0 == 1/0", "all(d, d < 9)", "largest(d, d < 0) == 0", "same(1 < 2, 2 < 1)", "eq2(8)",
        "columns(1) == 8", "place(99) == 0", "in_abaci(864) == 1", "from_floor(10, 1) == 3"}) {
    EXPECT_EQ(verdict_of("holds = ['1 == 1', '" + line + "']"), Status::refuted) << line;
  }
  EXPECT_EQ(verdict_of("holds = ['join(4@2, b1) == 46 < 47 == 94/2']"), Status::holds);
}

TEST(Ledger, CallsSomethingAnErratumOnlyIfItFailsAsPrintedAndHoldsCorrected) {
  const auto erratum = [](const std::string& printed, const std::string& corrected) {
    return verdict_of("printed = 'p'\ncorrect = 'c'\nfails = ['" + printed + "']\nholds = ['" +
                      corrected + "']");
  };
  EXPECT_EQ(erratum("N == 854", "N == 864"), Status::erratum);
  EXPECT_EQ(erratum("N == 864", "N == 864"), Status::refuted);
  EXPECT_EQ(erratum("N == 854", "N == 865"), Status::refuted);
  EXPECT_TRUE(refuses([&] { erratum("M == 854", "N == 864"); }, "ledger:1: unknown name 'M'"));
}

TEST(Ledger, RefusesAClaimThatChecksNothing) {
  EXPECT_TRUE(refuses([] { verdict_of(""); }, "needs lines"));
  EXPECT_TRUE(refuses([] { verdict_of("holds = ['1 == 1 && 46 - 36']"); }, "states nothing"));
}

}  // namespace
}  // namespace fibsqrt::detail
