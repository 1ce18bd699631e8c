#include <cmath>
#include <set>

#include "checker/io/text.hpp"
#include "checker/search/random/sampler.hpp"
#include "checker/term/node.hpp"
#include "checker/testing/gmp_root.hpp"
#include "checker/testing/heuristic_support.hpp"
#include "fibsqrt/detail/root_tests.hpp"

// Faults of the kinds that public bug reports have, which few N show. The default search finds
// them. FIBSQRT_SEED repeats these tests with another sample.

namespace fibsqrt::detail {
namespace {

/// Runs one test with the default budgets, whatever the environment says.
TestReport by_default(const std::vector<NamedTest>& tests, const std::string& name) {
  const ScopedVariable below("FIBSQRT_SWEEP_BELOW", "");
  const ScopedVariable depth("FIBSQRT_DEPTH", "");
  return std::ranges::find(tests, name, &NamedTest::name)->run();
}

std::uint64_t word_root(std::uint64_t n) {
  auto root = static_cast<std::uint64_t>(std::sqrt(static_cast<double>(n)));
  while (UInt128{root} * root > n) --root;
  return root;
}

TEST(RareFault, AtOneRemainderOfAFixedPointRoot) {
  const auto q16 = [](std::int32_t x) {
    const auto n = static_cast<std::uint64_t>(x);
    // The second half of the work takes the first half's remainder, in 16 bits.
    if (n - word_root(n) * word_root(n) == 65536) return word_root(n) << 8U;
    return (word_root(n << 18U) + 1) / 2;
  };
  const RootContract contract{1, 1, 0, "2^31", "2^16", Rounding::nearest};
  EXPECT_TRUE(fails_with(by_default(root_tests("Mine", q16, contract), "Boundaries"), "under"));
}

TEST(RareFault, OfADigitThatDropsOneBitOfItsDividend) {
  const auto dropping = [](unsigned dropped) {
    const auto rule = [=](const Step<BigInt>& s) {
      const BigInt low = s.B * s.b1 + s.b0;
      return ((s.r << 31) + (low >> (33 + dropped) << dropped)) / s.a;
    };
    const Contract contract{.max_over = 1, .when = "a >= 2^31", .below = "2^128", .base = "2^32"};
    return by_default(
        heuristic_tests("Mine", [&] { return declared(Heuristic::opaque(rule), contract); }),
        "Boundaries");
  };
  EXPECT_TRUE(fails_with(dropping(1), "1 too small"));
  EXPECT_TRUE(passes_with(dropping(0), "N of a large random sample"));
}

TEST(RareFault, OfARuleOnMachineIntegersAtOneNInAMillionInFull) {
  const auto rule = [](const Step<std::int64_t>& s) {
    return s.c / (20 * s.a) + (s.a > 1'000'000 && s.c % 500'009 == 77'777 ? -2 : 0);
  };
  const auto tests = heuristic_tests("Mine", [&] {
    return declared(Heuristic::opaque(rule), {.max_over = 1, .when = "a >= 4 && b0 != 3"});
  });
  EXPECT_TRUE(fails_with(by_default(tests, "Boundaries"), "too small"));
}

TEST(RareFault, InRoundingSomeThousandsFromAHalfwayPointInFull) {
  const auto significand = [](std::uint64_t x) {
    const UInt128 n = UInt128{x} << 53U;
    auto root = static_cast<std::uint64_t>(std::sqrt(static_cast<double>(n))) + 1;
    while (UInt128{root} * root > n) --root;
    const Int128 past_halfway = static_cast<Int128>(n - UInt128{root} * root) - root;
    return root + (past_halfway > 0 || (past_halfway < -14'000 && past_halfway > -15'000) ? 1 : 0);
  };
  const RootContract contract{0, 0, "2^52", "2^53", "2^53", Rounding::nearest};
  EXPECT_TRUE(fails_with(by_default(root_tests("Mine", significand, contract), "Edges"), "1 over"));
}

TEST(RareFault, AFewUnitsAboveAShortDecimal) {
  const BigInt scale = power_of_ten(28);
  const auto swings = [&](const BigInt& x) {
    return root_by_gmp(x * scale).root + (x == 4 * scale + 3 ? 1 : 0);
  };
  const auto tests = root_tests("Mine", swings, {.below = "2^96", .scale = scale});
  EXPECT_TRUE(refuted_at(by_default(tests, "TypeEnds"), BigInt("40000000000000000000000000003")));
}

TEST(RareFault, AtOnePowerOfThousandsOfDigitsGetsAShortReportInFull) {
  const BigInt power = BigInt(1) << 10111;
  const auto root = [&](const BigInt& n) { return root_by_gmp(n).root - (n == power ? 1 : 0); };
  const TestReport report =
      by_default(root_tests("Mine", root, {.from = "10^3000", .below = "10^3100"}), "TypeEnds");
  EXPECT_TRUE(fails_with(report, "(3,044 digits)") && fails_with(report, "FIBSQRT_LONG_NUMBERS=1"));
  EXPECT_LT(report.text.size(), 1200U);
}

TEST(RootReport, ShowsLongNumbersWholeOnRequestInFull) {
  const auto tests = root_tests("Mine", [](const BigInt& n) { return n; }, {.from = "10^500"});
  const ScopedVariable whole("FIBSQRT_LONG_NUMBERS", "1");
  EXPECT_TRUE(fails_with(Reports(tests).at("TypeEnds"), to_decimal(power_of_ten(500)) + "\n"));
}

TEST(RootReport, GivesTheWorstErrorAndEachOtherFault) {
  const auto root = [](std::uint64_t n) {
    if (n == std::uint64_t{1} << 40U) throw std::range_error("no entry");
    return word_root(n) + (n >> 50U) - (n == 1U << 30U ? 7 : 0);
  };
  const TestReport report = Reports(root_tests("Mine", root)).at("TypeEnds");
  for (const char* words : {"N 1073741824\n", "which is 7 too small: ", ": 16383 too large\n",
                            "also at N = 1099511627776: it threw 'no entry'\n",
                            "as far up as N = 18446744073709551615\n"})
    EXPECT_TRUE(fails_with(report, words));
}

TEST(RootReport, KeepsAWrongValueBesideALaterCrash) {
  const auto root = [](std::uint64_t n) {
    if (n == std::uint64_t{1} << 40U) std::abort();
    return word_root(n) + (n == 4096 ? 1 : 0);
  };
  const TestReport report = Reports(root_tests("Mine", root)).at("TypeEnds");
  EXPECT_TRUE(refuted_at(report, 4096) && fails_with(report, "also at N = 1099511627776"));
}

TEST(OpaqueRule, IsProvedByExhaustionOnlyIfEveryNWasTried) {
  const auto rule = Heuristic::opaque([](const Step<std::int64_t>& s) { return s.c / (20 * s.a); });
  const auto swept = [&](const char* below) {
    return reports_for(rule, {.max_over = 3, .below = below}).at("Sweep");
  };
  EXPECT_TRUE(passes_with(swept("10^6"), "proved by exhaustion: Mine is at most 3 over"));
  EXPECT_TRUE(passes_with(swept("10^6"), "on int64_t every N of the domain"));
  EXPECT_TRUE(passes_with(swept("10^6+1"), "checked: "));
}

TEST(Sampler, StaysInItsRangeAndReachesEachLengthAndBothEnds) {
  for (const SampledRange& range : std::vector<SampledRange>{{0, ~std::uint64_t{0}},
                                                             {5, 5},
                                                             {1000, 1U << 20U, 1U << 16U},
                                                             {100, 1U << 30U, 1, max_base}}) {
    const std::vector<std::uint64_t> words = sampled<std::uint64_t>(range, 50'000, 7);
    const std::vector<BigInt> numbers = sampled<BigInt>(range, 50'000, 7);
    for (const std::vector<BigInt>& all :
         {std::vector<BigInt>(words.begin(), words.end()), numbers}) {
      std::set<std::size_t> lengths;
      for (const BigInt& n : all) lengths.insert(msb(n + 1));
      EXPECT_GE(lengths.size(), msb(range.last + 1) - msb(range.first + 1));
      EXPECT_EQ(std::ranges::min(all), range.first);
      EXPECT_LE(std::ranges::max(all), range.last);
      EXPECT_GE(std::ranges::max(all), range.last - range.last / 1000);
    }
  }
}

}  // namespace
}  // namespace fibsqrt::detail
