#include "checker/testing/heuristic_support.hpp"

// This file is compiled with UBSan's traps. Without them, a compiler may assume that these faults
// never happen.

namespace fibsqrt::detail {
namespace {

TEST(UnderUbsan, ADivisionByZeroIsReportedWithItsN) {
  const auto rule = [](const Step<std::int64_t>& s) {
    std::int64_t d = 0;
    if (s.a >= 4) d = 20 * s.a + 5;
    return s.c / d;
  };
  const TestReport report = reports_for(Heuristic::opaque(rule), {1, 1}).at("Sweep");
  EXPECT_TRUE(first_refuted_at(report, 100));
  EXPECT_TRUE(fails_with(report, "undefined behaviour"));
}

TEST(UnderUbsan, AnOverflowThatCancelsOutIsReported) {
  const auto rule = [](const Step<std::int64_t>& s) {
    const std::int64_t scaled = s.c * 1'000'000'000;
    return scaled / 1'000'000'000 / (20 * s.a + 5);
  };
  EXPECT_TRUE(fails_with(reports_for(Heuristic::opaque(rule), {1, 1}).at("Boundaries"),
                         "undefined behaviour"));
}

}  // namespace
}  // namespace fibsqrt::detail
