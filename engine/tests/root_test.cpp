#include "fibsqrt/root.hpp"

#include <gtest/gtest.h>
#include <pthread.h>

#include <limits>

namespace fibsqrt {
namespace {

using detail::from_decimal;
using detail::power_of_ten;

template <class Number>
void expect_right_at_both_ends(Number most) {
  detail::for_each_builtin([&](auto rule) {
    for (int k = 0; k < 120; ++k) {
      for (const Number n :
           {static_cast<Number>(k), static_cast<Number>(most - static_cast<Number>(k))}) {
        const Root<Number> found = root(n, rule);
        const BigInt wide(found.root);
        EXPECT_TRUE(wide * wide + BigInt(found.remainder) == BigInt(n) &&
                    BigInt(found.remainder) <= 2 * wide && BigInt(found.remainder) >= 0)
            << rule.name << " at " << BigInt(n);
      }
    }
  });
}

template <class... Numbers>
void expect_right_for_types() {
  (expect_right_at_both_ends(std::numeric_limits<Numbers>::max()), ...);
}

TEST(Root, DoesNotOverflowAtTheEndsOfAnyMachineType) {
  expect_right_for_types<std::int8_t, std::uint8_t, std::int16_t, std::uint16_t, std::int32_t,
                         std::uint32_t, std::int64_t, std::uint64_t>();
  expect_right_at_both_ends(~detail::UInt128{0});
  expect_right_at_both_ends(static_cast<detail::Int128>(~detail::UInt128{0} >> 1U));
}

TEST(Root, RefusesANegativeNumber) {
  EXPECT_THROW(root(-4), std::invalid_argument);
  EXPECT_THROW(root(BigInt(-1)), std::invalid_argument);
}

TEST(Root, TracesTheWorkFor864AsThePaperDoes) {
  const std::vector<StepRecord<BigInt>> records = trace(864, Eq4{});
  ASSERT_EQ(records.size(), 2U);
  EXPECT_EQ(records[0].source, Source::squares);
  const StepRecord<BigInt>& last = records[1];
  EXPECT_EQ(last.source, Source::rule);
  EXPECT_EQ(std::tuple(last.step.a, last.step.r, last.step.c), std::tuple(2, 4, 464));
  EXPECT_EQ(std::tuple(last.estimate, last.guess, last.digit), std::tuple(11, 9, 9));
  EXPECT_EQ(std::tuple(last.cross_product(), last.square(), last.remainder),
            std::tuple(36, 81, 23));
}

TEST(Root, CountsCorrectionsInBothDirections) {
  EXPECT_EQ(trace(280, Eq4{}).back().corrections(), 3);
  EXPECT_EQ(trace(864, [](const auto& /*step*/) { return -7; }).back().corrections(), 9);
}

TEST(Root, FallsBackOnEq1WhereTheRuleIsUndefined) {
  const auto nowhere = [](const Step<BigInt>& /*step*/) { return std::optional<BigInt>(); };
  for (const StepRecord<BigInt>& last : {trace(743, Eq5{}).back(), trace(743, nowhere).back()}) {
    EXPECT_EQ(last.source, Source::fallback);
    EXPECT_EQ(last.root, 27);
  }
  EXPECT_EQ(trace(2500, Eq5{}).back().source, Source::rule);
}

TEST(Root, NeedsNoStackForItsDigits) {
  // 10,000 steps would overrun this stack at 27 bytes a step.
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, std::size_t{256} * 1024);
  const auto work = [](void* found) -> void* {
    *static_cast<Root<BigInt>*>(found) = root(power_of_ten(20'000) - 1);
    return nullptr;
  };
  Root<BigInt> found;
  pthread_t thread{};
  ASSERT_EQ(pthread_create(&thread, &attributes, work, &found), 0);
  pthread_join(thread, nullptr);
  pthread_attr_destroy(&attributes);
  EXPECT_TRUE(found.root == power_of_ten(10'000) - 1 && found.remainder == 2 * found.root);
}

TEST(Decimal, ReadsNeitherOctalNorNothing) {
  EXPECT_EQ(from_decimal("0743"), 743);
  EXPECT_EQ(from_decimal("0864"), 864);
  for (const char* text : {"", "-", "0x10", "1234567890123456789012x"}) {
    EXPECT_THROW(from_decimal(text), std::invalid_argument) << text;
  }
}

TEST(Decimal, KeepsTheZerosInsideALongNumber) {
  for (const std::string& text : {"1" + std::string(5000, '0'), "7" + std::string(5000, '0') + "43",
                                  std::string(5000, '9')}) {
    EXPECT_EQ(from_decimal(text), BigInt(text));
    EXPECT_EQ(detail::to_decimal(BigInt(text)), text);
  }
}

}  // namespace
}  // namespace fibsqrt
