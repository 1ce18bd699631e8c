#include <set>

#include "checker/contract/oracle.hpp"
#include "checker/search/random/numbers.hpp"
#include "checker/testing/gmp_root.hpp"
#include "checker/testing/random_property.hpp"
#include "checker/testing/support.hpp"
#include "fibsqrt/generators.hpp"
#include "fibsqrt/root.hpp"

namespace fibsqrt::detail {
namespace {

std::vector<BigInt> drawn(const BigInt& limit, const Settings& settings) {
  return drawn_numbers(limit, 10, 1, settings);
}

TEST(Engine, AgreesWithGmpUpTo3000DigitsWithEveryRule) {
  const rc::Gen<BigInt> numbers = gen::boundary_numbers(power_of_ten(3000));
  EXPECT_TRUE(holds_at_random([&] {
    const BigInt n = *numbers;
    const Root<BigInt> expected = root_by_gmp(n);
    RC_ASSERT(root(n) == expected);
    // A rule's time is quadratic in the digits, so the rules share the N of over 2000 bits.
    const std::size_t bits = msb(n + 1);
    std::size_t turn = 0;
    for_each_builtin([&](auto rule) {
      if (turn++ == bits % 6 || bits <= 2000) RC_ASSERT(root(n, rule) == expected);
    });
  }));
}

template <class Number>
void expect_agreement_in(unsigned bits) {
  EXPECT_TRUE(holds_at_random([&] {
    const BigInt n = *gen::boundary_numbers((BigInt(1) << bits) - 1);
    for_each_builtin([&](auto rule) {
      const Root<Number> found = root(static_cast<Number>(n), rule);
      const Root<BigInt> widened{found.root, found.remainder};
      RC_ASSERT(widened == root_by_gmp(n));
    });
  }));
}

TEST(Engine, AgreesWithGmpOnMachineIntegers) {
  expect_agreement_in<std::int32_t>(31);
  expect_agreement_in<std::uint64_t>(64);
  expect_agreement_in<UInt128>(128);
}

TEST(Generators, ReachEachKindOfBoundaryAtALargeSize) {
  const BigInt limit = power_of_ten(60);
  std::set<std::string> kinds;
  for (const BigInt& n : drawn(limit, {.depth = 5000})) {
    ASSERT_TRUE(n >= 0 && n <= limit);
    if (n < power_of_ten(15) || n == limit) continue;
    const BigInt floor = floor_sqrt(n);
    const std::string digits = to_decimal(n);
    const std::vector<std::pair<bool, std::string>> traits{
        {n == floor * floor, "square"},
        {n == floor * floor + 1, "square + 1"},
        {n == floor * floor + 2 * floor, "full remainder"},
        {digits.find("0000000000") != std::string::npos, "zeros"},
        {digits.find("9999999999") != std::string::npos, "nines"},
        {lsb(n) == msb(n), "power of 2"},
        {n == power_of_ten(digits.size() - 1), "power of 10"},
        {n == (BigInt(1) << 64) - 1, "end of 64 bits"}};
    for (const auto& trait : traits) {
      if (trait.first) kinds.insert(trait.second);
    }
  }
  EXPECT_EQ(kinds.size(), 8U) << testing::PrintToString(kinds);
}

TEST(Generators, GiveOnlyStepsOfAnNFrom100ToTheLimit) {
  for (const BigInt& limit : {BigInt(100), BigInt(150), gen::digits(40)}) {
    EXPECT_TRUE(holds_at_random([&] {
      const Step<BigInt> s = *gen::boundary_steps(limit);
      RC_ASSERT(s.a >= 1 && s.r >= 0 && s.r <= 2 * s.a && s.b1 <= 9 && s.b0 <= 9);
      RC_ASSERT(s.c == 100 * s.r + 10 * s.b1 + s.b0);
      RC_ASSERT(100 * s.a * s.a + s.c <= limit);
    }));
  }
  EXPECT_EQ(rc::toString(last_step_of(743).step),
            "N = 743 (a = 2, r = 3, next digits 4 3, c = 343)");
  EXPECT_TRUE(refuses([] { gen::boundary_steps(99); }, "below 100"));
  EXPECT_TRUE(refuses([] { gen::boundary_numbers(-1); }, "negative"));
}

TEST(Generators, ReachTheEdgesOfALargeBase) {
  const BigInt B = BigInt(1) << 64;
  std::set<std::string> kinds;
  const rc::Gen<Step<BigInt>> steps = gen::boundary_steps(pow(B, 8), B);
  const auto classify = [&] {
    const Step<BigInt> s = *steps;
    const BigInt digit = solved_step(s.a, s.c, B).digit;
    if (s.a == B / 2) kinds.insert("2a = B");
    if (s.a > B && s.c == max_c(s.a, B)) kinds.insert("last N of its a");
    if (s.a > B && digit == B / 2 && s.c == min_c_for_digit(s.a, digit, B))
      kinds.insert("first N of a middle digit");
  };
  run_property(classify, {.depth = 5000}, "");
  EXPECT_EQ(kinds.size(), 3U) << testing::PrintToString(kinds);
}

TEST(Generators, RepeatForASeedAndDifferBetweenSeeds) {
  const BigInt limit = power_of_ten(30);
  EXPECT_EQ(drawn(limit, {5, 50}), drawn(limit, {5, 50}));
  EXPECT_NE(drawn(limit, {5, 50}), drawn(limit, {6, 50}));
}

TEST(Generators, ShrinkToTheEdgeOfAFailure) {
  const std::uint64_t seeds = Settings::from_environment().depth < Settings{}.depth ? 1 : 10;
  for (const BigInt& edge : {power_of_ten(20), power_of_ten(90)}) {
    const auto is_small = [&] { RC_ASSERT(*gen::boundary_numbers(power_of_ten(500)) < edge); };
    for (std::uint64_t seed = 1; seed <= seeds; ++seed) {
      const BigInt n(run_property(is_small, {seed}, "").drawn.at(0));
      EXPECT_TRUE(n >= edge && n < edge + edge / 1'000'000) << n;
    }
  }
}

TEST(RunProperty, FailsWithTheCommandThatReplaysIt) {
  const auto body = [] {
    const BigInt n = *gen::boundary_numbers(gen::digits(50));
    RC_ASSERT(n < 1024);
  };
  const PropertyResult result = run_property(body, {.seed = 7, .depth = 300}, "ctest -R x");
  EXPECT_TRUE(contains(result.failure, "RC_ASSERT(n < 1024)"));
  EXPECT_TRUE(result.failure.ends_with("replay: FIBSQRT_SEED=7 FIBSQRT_DEPTH=300 ctest -R x"));
  EXPECT_EQ(run_property(body, {.seed = 7, .depth = 300}, "ctest -R x").failure, result.failure);
  EXPECT_NE(run_property(body, {.seed = 7}, "", {.most_shrinks = 1}).failure, "");
}

TEST(RunProperty, FailsIfNoCaseRanWhateverRapidCheckIsTold) {
  const ScopedVariable parameters("RC_PARAMS", "max_success=0");
  const auto result = [](const std::function<void()>& body) {
    return run_property(body, {.depth = 20}, "");
  };
  EXPECT_TRUE(contains(result([] { RC_PRE(false); }).failure, "no case ran"));
  EXPECT_NE(result([] { RC_FAIL("wrong"); }).failure, "");
  EXPECT_NE(result([] { throw std::range_error("thrown"); }).failure, "");
  EXPECT_EQ(result([] {}).cases, 20);
}

TEST(Generators, RefuseADepthOfNoCase) {
  const ScopedVariable depth("FIBSQRT_DEPTH", "0");
  EXPECT_TRUE(refuses([] { Settings::from_environment(); }, "FIBSQRT_DEPTH: '0' is not from 1"));
}

}  // namespace
}  // namespace fibsqrt::detail
