#include <cmath>
#include <csignal>
#include <numeric>
#include <set>

#include "checker/search/random/near_misses.hpp"
#include "checker/testing/gmp_root.hpp"
#include "checker/testing/heuristic_support.hpp"
#include "fibsqrt/detail/root_tests.hpp"

// Whole roots with a contract, and with the signatures that libraries give them.

namespace fibsqrt::detail {
namespace {

namespace mp = boost::multiprecision;

std::uint64_t floor_by_gmp(mp_limb_t n) {
  mp_limb_t root = 0;
  if (n > 0) mpn_sqrtrem(&root, nullptr, &n, 1);
  return root;
}

template <class Function>
Reports root_reports(const Function& function, const RootContract& contract = {}) {
  return Reports(root_tests("Mine", function, contract));
}

/// The tests other than the long loop, which the right roots of whole_roots_test.cpp go through.
void expect_to_pass(const Reports& reports, const std::string& words) {
  for (const char* test : {"Edges", "TypeEnds", "Boundaries"})
    EXPECT_TRUE(passes_with(reports.at(test), words)) << test;
}

TEST(RootContract, FindsWhereASignificantDigitTurnsInFull) {
  // The second is wrong only where the root is a whole multiple of its unit.
  const auto to_three_digits = [](std::uint64_t x) { return floor_by_gmp(x) / 10'000 * 10'000; };
  const auto late = [&](std::uint64_t x) { return to_three_digits(x - 1); };
  RootContract contract{.from = "10^12+1", .below = "10^14", .significant_digits = 3};
  expect_to_pass(root_reports(to_three_digits, contract), "to 3 significant digits");
  EXPECT_TRUE(fails_with(root_reports(late, contract).at("Edges"), "1 under, in units of 10,000"));
  contract.max_under = 1;
  EXPECT_TRUE(passes_with(root_reports(late, contract).at("Edges"), "worst under"));
}

TEST(RootContract, AimsAtAScaledNumberThatIsOneLessThanASquare) {
  const auto fixed_count = [](std::uint64_t x) {
    const std::uint64_t n = x * 10'000'000'000;
    std::uint64_t root = floor_by_gmp(n) + 1;
    for (int i = 0; i < 4 && n > 0; ++i) root = (root + n / root) / 2;
    return n == 0 ? 0 : root;
  };
  const TestReport report =
      root_reports(fixed_count, {.below = "10^9", .scale = "10^10"}).at("Edges");
  EXPECT_TRUE(refuted_at(report, 203'285'217) && fails_with(report, "root 1425781248,"));
}

TEST(RootContract, AimsAtHalfwayPoints) {
  const auto in_doubles = [](std::uint64_t n) {
    return std::llround(std::sqrt(static_cast<double>(n)));
  };
  const RootContract contract{.below = "2^52", .rounding = Rounding::nearest};
  const TestReport report = root_reports(in_doubles, contract).at("Edges");
  EXPECT_TRUE(refuted_at(report, 1'125'899'940'397'056) && fails_with(report, "root 33554432,"));
}

TEST(RootContract, RoundsUpInFull) {
  const auto by_quotient = [](std::uint32_t n) {
    const std::uint64_t root = floor_by_gmp(n);
    return n == 0 || n / root == root ? root : root + 1;
  };
  const TestReport report =
      root_reports(by_quotient, {.from = 3, .rounding = Rounding::up}).at("SmallNumbers");
  EXPECT_TRUE(first_refuted_at(report, 5) && fails_with(report, "root 3, as 3² − 4 = 5"));
  const auto right = [](std::uint32_t n) { return n == 0 ? 0 : floor_by_gmp(n - 1) + 1; };
  expect_to_pass(root_reports(right, {.rounding = Rounding::up}), "sqrt rounded up");
}

TEST(RootContract, ReachesTheEndOfADoubleInFull) {
  const auto from_double = [](const BigInt& n) {
    // A double rounds to 53 bits, so it is infinite for these.
    const bool is_infinite = n >> 970 == (BigInt(1) << 54) - 1;
    return is_infinite ? BigInt(0) : root_by_gmp(n).root;
  };
  EXPECT_TRUE(fails_with(root_reports(from_double).at("TypeEnds"),
                         to_decimal((BigInt(1) << 1024) - (BigInt(1) << 970)) + "\n"));
}

TEST(RootContract, PassesARightFixedPointRootAndNoOtherRoundingInFull) {
  const auto q16 = [](std::int32_t x) {
    return static_cast<std::int32_t>((floor_by_gmp(static_cast<std::uint64_t>(x) << 18U) + 1) / 2);
  };
  expect_to_pass(
      root_reports(q16, {.below = "2^31", .scale = "2^16", .rounding = Rounding::nearest}),
      "sqrt(N·65,536) rounded to nearest");
  for (const Rounding other : {Rounding::down, Rounding::up})
    EXPECT_FALSE(root_reports(q16, {.scale = "2^16", .rounding = other}).at("Boundaries").passed);
}

TEST(RootContract, HoldsEachSideOfATolerance) {
  const auto rough = [](std::uint16_t n) { return floor_by_gmp(n) + n % 3 - (n > 0 ? 1 : 0); };
  EXPECT_TRUE(passes_with(root_reports(rough, {1, 1}).at("SmallNumbers"), "proved by exhaustion"));
  EXPECT_TRUE(first_refuted_at(root_reports(rough, {0, 1}).at("SmallNumbers"), 2));
  EXPECT_TRUE(first_refuted_at(root_reports(rough, {1, 0}).at("SmallNumbers"), 3));
}

TEST(RootContract, IsProvedOnlyForAWholeDomainAndCallsNothingOutsideIt) {
  for (const BigInt& from : {BigInt(1000), (BigInt(1) << 64) - 9, BigInt(1) << 99}) {
    const auto picky = [&](const BigInt& n) {
      return n < from || n >= from + 500 ? n : root_by_gmp(n).root;
    };
    const Reports reports = root_reports(picky, {.from = from, .below = BigInt(from + 500)});
    EXPECT_TRUE(passes_with(reports.at("SmallNumbers"), "proved by exhaustion"));
    expect_to_pass(reports, "checked");
    EXPECT_FALSE(
        root_reports(picky, {.from = from, .below = BigInt(from + 501)}).at("SmallNumbers").passed);
  }
  const auto right = [](const mp::uint256_t& n) { return root_by_gmp(BigInt(n)); };
  EXPECT_TRUE(passes_with(root_reports(right, {.below = 131'073}).at("SmallNumbers"), "checked"));
}

TEST(RootContract, IsRefusedByName) {
  const auto refusal = [](const RootContract& contract) {
    return root_reports([](std::uint8_t n) { return n; }, contract).at("Declaration");
  };
  EXPECT_TRUE(fails_with(refusal({.below = 257}), "uint8_t holds no N from 256 on"));
  EXPECT_TRUE(fails_with(refusal({.from = 9, .below = 9}), "the domain is empty"));
  EXPECT_TRUE(fails_with(refusal({.scale = 0}), "scale: it must be at least 1"));
  EXPECT_TRUE(fails_with(refusal({.from = "1.5"}), "from: "));
  EXPECT_TRUE(fails_with(refusal({.max_over = -1}), "negative"));
}

TEST(RootSignature, MayHaveBoostsIntegersAndTheirExpressions) {
  const auto wide = [](const mp::uint256_t& n) {
    return mp::uint256_t(root_by_gmp(BigInt(n)).root);
  };
  EXPECT_TRUE(passes_with(root_reports(wide).at("TypeEnds"), "on uint256_t"));
  const auto lazy = [](const mp::cpp_int& n) { return n / 2; };
  EXPECT_TRUE(first_refuted_at(root_reports(lazy, {.from = 2}).at("SmallNumbers"), 6));
}

TEST(RootSignature, MayGiveAnOptionalOrWriteItsRemainder) {
  const RootContract few{.below = 1000};
  const auto optional = [](std::int64_t n) {
    return n == 900 ? std::nullopt : std::optional(floor_by_gmp(static_cast<mp_limb_t>(n)));
  };
  EXPECT_TRUE(root_reports(optional, {.below = 900}).at("SmallNumbers").passed);
  EXPECT_TRUE(fails_with(root_reports(optional, few).at("SmallNumbers"), "an empty optional"));
  const auto by_reference = [](std::uint64_t n, std::uint64_t& rest) {
    rest = n - floor_by_gmp(n) * floor_by_gmp(n);
    return floor_by_gmp(n);
  };
  EXPECT_TRUE(passes_with(root_reports(by_reference, few).at("SmallNumbers"), "and a remainder"));
  const auto forgets_0 = [](std::uint64_t n, std::uint64_t* rest) {
    if (n > 0) *rest = n - floor_by_gmp(n) * floor_by_gmp(n);
    return floor_by_gmp(n);
  };
  EXPECT_TRUE(first_refuted_at(root_reports(forgets_0, few).at("SmallNumbers"), 0));
  EXPECT_TRUE(root_reports(forgets_0, {.from = 1, .below = 1000}).at("SmallNumbers").passed);
}

TEST(RootCrash, AtZeroLeavesTheOtherTestsRunning) {
  const auto traps = [](std::uint16_t n) {
    if (n == 0) static_cast<void>(std::raise(SIGFPE));
    return floor_by_gmp(n);
  };
  const Reports reports = root_reports(traps);
  EXPECT_TRUE(first_refuted_at(reports.at("SmallNumbers"), 0));
  EXPECT_TRUE(passes_with(reports.at("Edges"), "checked"));
}

TEST(RootCrash, ThatIsAHangIsShrunkInFull) {
  const ScopedVariable patience("FIBSQRT_PATIENCE", "100ms");
  const auto hangs = [](std::uint64_t n) {
    for (volatile bool on = n >> 62U != 0; on;) continue;
    return floor_by_gmp(n);
  };
  const TestReport report = root_reports(hangs).at("Boundaries");
  EXPECT_TRUE(refuted_at(report, BigInt("4611686018427387904")) &&
              fails_with(report, "after 0.1 s"));
}

TEST(ScaledNearMisses, AreAllThatASearchFindsAtTheFirstTurn) {
  constexpr int reach = 300;
  for (const int scale : {2, 1 << 12, 10'000, 3600, 7919, 3 * 3 * 3 * 3 * 49, 1 << 17}) {
    const std::vector<BigInt> list = scaled_near_misses({0, scale, scale}, reach);
    const std::set<BigInt> found(list.begin(), list.end());
    for (std::int64_t k = 0; k < scale; ++k) {
      for (const std::int64_t middle : {k * k, k * k + k}) {
        const std::int64_t x = (middle + scale / 2) / scale;
        // Where the miss and the scale share a square, the period is shorter than the scale.
        const std::int64_t miss = middle - x * scale;
        const bool is_first = std::gcd(middle == k * k ? miss : 4 * miss + 1, scale) == 1;
        if (std::abs(miss) > reach || !is_first || 2 * k >= scale) continue;
        EXPECT_TRUE(found.contains(x)) << scale << ' ' << k;
      }
    }
  }
}

TEST(ScaledNearMisses, AreAllNear) {
  for (const BigInt& scale :
       {BigInt(1) << 53, power_of_ten(28), BigInt(86'400), BigInt(8'000'024)}) {
    const std::vector<BigInt> found = scaled_near_misses({scale, scale << 20, scale}, 300);
    EXPECT_GT(found.size(), 20U);
    for (const BigInt& x : found) {
      const auto [root, rest] = root_by_gmp(x * scale);
      ASSERT_LE(std::min({rest, BigInt(abs(rest - root)), BigInt(2 * root + 1 - rest)}), 300) << x;
    }
  }
}

}  // namespace
}  // namespace fibsqrt::detail
