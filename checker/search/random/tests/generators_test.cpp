#include <set>

#include "checker/contract/oracle.hpp"
#include "checker/search/random/numbers.hpp"
#include "checker/testing/falsify.hpp"
#include "checker/testing/gmp_root.hpp"
#include "checker/testing/support.hpp"
#include "fibsqrt/generators.hpp"
#include "fibsqrt/root.hpp"

namespace fibsqrt::detail {
namespace {

std::vector<BigInt> drawn(const BigInt& limit, const Settings& settings) {
  return drawn_numbers(limit, 10, 1, settings);
}

void expect_for_numbers(const BigInt& limit, const std::function<bool(const BigInt&)>& holds) {
  const Settings settings = Settings::from_environment();
  const Search<BigInt> search = falsify(gen::boundary_numbers(limit), settings, holds);
  EXPECT_TRUE(search.passed()) << "N = " << search.failure.value_or(-1)
                               << "\nreplay: " << settings.replay("ctest -R AgreesWithGmp");
}

TEST(Engine, AgreesWithGmpUpTo3000DigitsWithEveryRule) {
  expect_for_numbers(power_of_ten(3000), [](const BigInt& n) {
    const Root<BigInt> expected = root_by_gmp(n);
    bool same = root(n) == expected;
    // A rule's time is quadratic in the digits, so the rules share the N of over 2000 bits.
    const std::size_t bits = msb(n + 1);
    std::size_t turn = 0;
    for_each_builtin([&](auto rule) {
      if (turn++ == bits % 6 || bits <= 2000) same = same && root(n, rule) == expected;
    });
    return same;
  });
}

template <class Number>
void expect_agreement_in(unsigned bits) {
  expect_for_numbers((BigInt(1) << bits) - 1, [](const BigInt& n) {
    bool same = true;
    for_each_builtin([&](auto rule) {
      const Root<Number> found = root(static_cast<Number>(n), rule);
      same = same && Root<BigInt>{found.root, found.remainder} == root_by_gmp(n);
    });
    return same;
  });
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
    const BigInt floor = oracle_root(n);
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
    const auto search = falsify(gen::boundary_steps(limit), {}, [&](const Step<BigInt>& s) {
      return s.a >= 1 && s.r >= 0 && s.r <= 2 * s.a && s.b1 <= 9 && s.b0 <= 9 &&
             s.c == 100 * s.r + 10 * s.b1 + s.b0 && 100 * s.a * s.a + s.c <= limit;
    });
    EXPECT_TRUE(search.passed()) << rc::toString(search.failure.value());
  }
  EXPECT_EQ(rc::toString(instance_of(743).step),
            "N = 743 (a = 2, r = 3, next digits 4 3, c = 343)");
  EXPECT_TRUE(refuses([] { gen::boundary_steps(99); }, "below 100"));
  EXPECT_TRUE(refuses([] { gen::boundary_numbers(-1); }, "negative"));
}

TEST(Generators, ReachTheEdgesOfALargeBase) {
  const BigInt B = BigInt(1) << 64;
  std::set<std::string> kinds;
  falsify(gen::boundary_steps(pow(B, 8), B), {.depth = 5000}, [&](const Step<BigInt>& s) {
    const BigInt digit = instance_at(s.a, s.c, B).digit;
    if (s.a == B / 2) kinds.insert("2a = B");
    if (s.a > B && s.c == last_couple(s.a, B)) kinds.insert("last N of its a");
    if (s.a > B && digit == B / 2 && s.c == first_couple(s.a, digit, B))
      kinds.insert("first N of a middle digit");
    return true;
  });
  EXPECT_EQ(kinds.size(), 3U) << testing::PrintToString(kinds);
}

TEST(Generators, RepeatForASeedAndDifferBetweenSeeds) {
  const BigInt limit = power_of_ten(30);
  EXPECT_EQ(drawn(limit, {5, 50}), drawn(limit, {5, 50}));
  EXPECT_NE(drawn(limit, {5, 50}), drawn(limit, {6, 50}));
}

TEST(Generators, ShrinkToTheEdgeOfAFailure) {
  const BigInt edge = power_of_ten(20);
  for (std::uint64_t seed = 1; seed <= 10; ++seed) {
    const auto n = falsify(gen::boundary_numbers(power_of_ten(500)), {seed}, [&](const BigInt& x) {
                     return x < edge;
                   }).failure;
    EXPECT_TRUE(n >= edge && n < edge + edge / 1'000'000) << n.value_or(-1);
  }
}

TEST(Generators, RefuseADepthOfNoCase) {
  const ScopedVariable depth("FIBSQRT_DEPTH", "0");
  EXPECT_TRUE(refuses([] { Settings::from_environment(); }, "FIBSQRT_DEPTH: '0' is not from 1"));
}

}  // namespace
}  // namespace fibsqrt::detail
