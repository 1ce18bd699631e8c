#include <cmath>
#include <csignal>

#include "checker/testing/heuristic_support.hpp"
#include "fibsqrt/detail/root_tests.hpp"

// FIBSQRT_TEST_ROOT catches the faults that whole square roots are known for.

namespace fibsqrt::detail {
namespace {

template <class Function>
TestReport root_report(const std::string& test, const Function& function,
                       const RootContract& contract = {}) {
  return Reports(root_tests("Mine", function, contract)).at(test);
}

/// The binary method, from the bit 2^top.
template <class Number, unsigned top = 8 * sizeof(Number) - 2>
std::pair<Number, Number> bit_by_bit(Number n) {
  Number root = 0;
  for (auto bit = static_cast<Number>(Number{1} << top); bit != 0; bit /= 4) {
    const bool fits = n >= root + bit;
    if (fits) n = static_cast<Number>(n - root - bit);
    root = static_cast<Number>(root / 2 + (fits ? bit : 0));
  }
  return {root, n};
}

std::uint64_t in_double(std::uint64_t n) {
  return static_cast<std::uint64_t>(std::sqrt(static_cast<double>(n)));
}

TEST(RootFunction, InDoubleFailsOnTwentySeedsInFull) {
  const ScopedVariable depth("FIBSQRT_DEPTH", "1000");
  for (int seed = 1; seed <= 20; ++seed) {
    const ScopedVariable variable("FIBSQRT_SEED", std::to_string(seed));
    const TestReport report = root_report("Boundaries", in_double);
    EXPECT_TRUE(fails_with(report, "FIBSQRT_SEED=" + std::to_string(seed) +
                                       " FIBSQRT_DEPTH=1000 ctest -R Mine.Boundaries"));
    EXPECT_TRUE(fails_with(report, "1 too large"));
  }
  // The smallest N of all is (2^26 + 1)² − 1.
  EXPECT_TRUE(refuted_at(root_report("Edges", in_double), 4'503'599'761'588'224));
  EXPECT_TRUE(refuted_at(root_report("TypeEnds", in_double), 4'503'599'761'588'224));
}

TEST(RootFunction, WhoseStartBitIsTooLowFailsInFull) {
  const auto function = [](std::uint64_t n) { return bit_by_bit<std::uint64_t, 60>(n).first; };
  for (const char* test : {"Edges", "TypeEnds", "Boundaries"}) {
    EXPECT_TRUE(root_report(test, function).n.starts_with("46116860"));
  }
}

TEST(RootFunction, ThatWrapsAtTheLastValueOfItsTypeFails) {
  const auto newton = [](std::uint32_t n) {
    std::uint32_t x = n;
    for (std::uint32_t y = (x + 1) / 2; y < x;) {
      x = y;
      y = x == 0 ? 0 : (x + n / x) / 2;
    }
    return x;
  };
  EXPECT_TRUE(refuted_at(root_report("TypeEnds", newton), 4'294'967'295));
  EXPECT_TRUE(refuted_at(root_report("Edges", newton), 4'294'967'295));
}

TEST(RootFunction, ThatIsWrongBelowFourFailsInFull) {
  const auto function = [](long n) { return n < 4 ? n : bit_by_bit(n).first; };
  EXPECT_TRUE(first_refuted_at(root_report("SmallNumbers", function), 2));
}

TEST(RootFunction, WithAWrongRemainderOrANarrowResultFailsInFull) {
  const auto function = [](std::uint64_t n) {
    const auto [root, rest] = bit_by_bit(n);
    return std::pair(static_cast<std::uint32_t>(root), static_cast<std::uint32_t>(rest));
  };
  EXPECT_TRUE(fails_with(root_report("Edges", function), "with the remainder 0, but"));
  const auto narrow = [](std::uint64_t n) { return static_cast<int>(bit_by_bit(n).first); };
  EXPECT_TRUE(fails_with(root_report("Edges", narrow), "which is negative"));
}

TEST(RootFunction, OnWideTypesFailsBeyond64BitsInFull) {
  const auto function = [](const BigInt& n) {
    return bit_by_bit(static_cast<std::uint64_t>(n & ~std::uint64_t{0})).first;
  };
  EXPECT_TRUE(refuted_at(root_report("TypeEnds", function), BigInt("18446744073709551616")));
  const auto wide = [](UInt128 n) { return bit_by_bit<UInt128, 124>(n); };
  EXPECT_TRUE(fails_with(root_report("Edges", wide), "on uint128_t"));
}

TEST(RootFunction, ThatThrowsOrTrapsFailsWithItsN) {
  const auto function = [](std::uint32_t n) {
    if (n == 77'777) static_cast<void>(std::raise(SIGSEGV));
    if (n == 8754) throw std::range_error("no entry");
    return bit_by_bit(n);
  };
  EXPECT_TRUE(fails_with(root_report("ManuscriptCases", function), "it threw 'no entry'"));
  const auto trapping = [&](std::uint32_t n) { return n == 8754 ? bit_by_bit(n) : function(n); };
  EXPECT_TRUE(first_refuted_at(root_report("SmallNumbers", trapping), 77'777));
}

TEST(RootFunction, ThatNeverReturnsFailsWithItsN) {
  const auto function = [](std::uint16_t n) {
    for (volatile std::uint16_t bit = 1; bit <= n;) bit = static_cast<std::uint16_t>(4 * bit);
    return bit_by_bit(n);
  };
  const ScopedVariable patience("FIBSQRT_PATIENCE", "50ms");
  EXPECT_TRUE(first_refuted_at(root_report("SmallNumbers", function), 16'384));
}

TEST(RootFunction, ThatIsRightPassesAndSaysWhatRan) {
  const Reports reports(root_tests("Mine", bit_by_bit<std::int8_t>));
  EXPECT_TRUE(
      passes_with(reports.at("SmallNumbers"), "eq. 2 on int8_t at 128 N: every N below 128\n"));
  EXPECT_TRUE(reports.at("SmallNumbers").text.starts_with("proved by exhaustion"));
  EXPECT_TRUE(reports.at("TypeEnds").text.starts_with("checked"));
  EXPECT_TRUE(passes_with(reports.at("Edges"), "the first and last N of every root\n"));
  EXPECT_TRUE(reports.at("ManuscriptCases").skipped);
}

TEST(RootFunction, WrongAtOneNIsFoundByTheDeepSettingInFull) {
  const auto function = [](std::uint64_t n) {
    return in_double(n) + (n == 20'000'003 || n == 3'000'001ULL * 3'000'001 ? 1 : 0);
  };
  EXPECT_TRUE(passes_with(root_report("SmallNumbers", function), "below 2^24"));
  const ScopedVariable deep("FIBSQRT_DEEP", "1");
  EXPECT_TRUE(first_refuted_at(root_report("SmallNumbers", function), 20'000'003));
  EXPECT_TRUE(refuted_at(root_report("Edges", function), 9'000'006'000'001));
}

}  // namespace
}  // namespace fibsqrt::detail
