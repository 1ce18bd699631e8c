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

TEST(Root, ReadsAnyResultOfARuleByItsValue) {
  // The last step for 361 has the digit 9.
  const auto guess_for = [](auto result) {
    std::pair<int, Source> machine;
    const auto rule = [=](const auto& /*step*/) { return result; };
    root(361, rule, [&](const auto& record) { machine = {record.guess, record.source}; });
    const StepRecord<BigInt> big = trace(361, rule).back();
    EXPECT_EQ(machine, std::pair(big.guess, big.source));
    return big.source == Source::rule ? big.guess : -1;
  };
  EXPECT_EQ(guess_for(std::numeric_limits<std::uint64_t>::max()), 9);
  EXPECT_EQ(guess_for((detail::Int128{1} << 64U) + 3), 9);
  EXPECT_EQ(guess_for(3 - (BigInt(1) << 64)), 0);
  EXPECT_EQ(guess_for(std::optional<std::uint8_t>(200)), 9);
  EXPECT_EQ(guess_for(true), 1);
  EXPECT_EQ(guess_for(4.9), 4);
  EXPECT_EQ(guess_for(1e300), 9);
  EXPECT_EQ(guess_for(std::nan("")), -1);
  EXPECT_EQ(guess_for(std::numeric_limits<float>::infinity()), -1);
  EXPECT_EQ(guess_for(std::nullopt), -1);
}

bool is_root(const BigInt& n, const Root<BigInt>& found) {
  return found.root * found.root + found.remainder == n && found.remainder >= 0 &&
         found.remainder <= 2 * found.root;
}

TEST(Root, IsRightInEveryKindOfBaseWithEveryRule) {
  const auto hopeless = [](const auto& /*step*/) { return 0; };
  for (const BigInt& B : {BigInt(2), BigInt(3), BigInt(16), BigInt(17), BigInt(1000),
                          BigInt(1) << 29, BigInt(1) << 64}) {
    for (const BigInt& x : {BigInt(1), B - 1, B, B * B - 1, pow(B, 3) + B / 2, pow(BigInt(7), 90),
                            BigInt(4'294'967'296)}) {
      for (const BigInt& n : {x * x - 1, x * x, x * x + x}) {
        const auto expect_right = [&](const auto& rule) {
          EXPECT_TRUE(is_root(n, root_in_base(n, B, rule))) << n << " in base " << B;
          if (B > BigInt(1) << 29 || n >= BigInt(1) << 64) return;
          const auto [a, r] = root_in_base(static_cast<std::uint64_t>(n), B, rule);
          EXPECT_TRUE(is_root(n, {a, r})) << n << " in base " << B;
        };
        detail::for_each_builtin(expect_right);
        expect_right(hopeless);
      }
    }
  }
  EXPECT_THROW(root_in_base(BigInt(5), 1), std::invalid_argument);
  EXPECT_THROW(root_in_base(BigInt(5), (BigInt(1) << 64) + 1), std::invalid_argument);
  EXPECT_THROW(root_in_base(5L, 1'000'000'000), std::invalid_argument);
}

TEST(Root, TakesTheDigitsOfItsBase) {
  // 743 is 2E7 in base 16, and its root 27 is 1B.
  std::vector<std::array<long, 3>> steps;
  root_in_base(743L, 16, Eq3{}, [&](const auto& record) {
    steps.push_back({record.step.b1, record.step.b0, record.digit});
  });
  EXPECT_EQ(steps, (std::vector<std::array<long, 3>>{{0, 2, 1}, {14, 7, 11}}));
}

TEST(Root, OfALongNumberIsRightAtEveryLengthAroundTheLongDivisions) {
  for (unsigned bits = 30; bits < 40'000; bits += bits / 9 + 1) {
    const BigInt power = BigInt(1) << bits;
    for (const BigInt& x : {power, power - 1, power + 1, pow(BigInt(3), bits * 5 / 8)}) {
      for (const BigInt& n : {x * x - 1, x * x, x * x + x, 2 * x * x, 3 * x * x}) {
        ASSERT_TRUE(is_root(n, root(n))) << bits;
      }
    }
  }
}

TEST(Digits, GiveTheUnitOfTheLeadingDigitsAndTheEntryOfATable) {
  EXPECT_EQ(unit(98'765, 2, 10), 1000);
  EXPECT_EQ(std::pair(unit(99, 2, 10), unit(100, 2, 10)), std::pair(1, 10));
  EXPECT_EQ(unit(BigInt(1) << 100, 8, 2), BigInt(1) << 93);
  EXPECT_THROW(unit(-1, 2, 10), std::domain_error);
  constexpr std::array table{12, 14, 16};
  EXPECT_EQ(lookup(table, BigInt(2)), 16);
  EXPECT_THROW(lookup(table, 3L), std::out_of_range);
  EXPECT_THROW(lookup(table, -1L), std::out_of_range);
}

TEST(Root, NeedsNoStackForItsDigits) {
  // 10,000 steps would overrun this stack at 27 bytes a step.
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, std::size_t{256} * 1024);
  const auto work = [](void* found) -> void* {
    *static_cast<Root<BigInt>*>(found) = root(power_of_ten(20'000) - 1, Eq3{});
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
  for (unsigned exponent = 300; exponent < 40'000; exponent += exponent / 7) {
    for (const BigInt& n :
         {pow(BigInt(7), exponent), -power_of_ten(exponent), power_of_ten(exponent) - 1}) {
      ASSERT_EQ(detail::to_decimal(n), n.str()) << exponent;
    }
  }
}

}  // namespace
}  // namespace fibsqrt
