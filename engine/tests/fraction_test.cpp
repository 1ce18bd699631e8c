#include "fibsqrt/detail/fraction.hpp"

#include <gtest/gtest.h>

#include "fibsqrt/detail/decimal.hpp"

namespace fibsqrt::detail {
namespace {

TEST(Fraction, AvoidsBoostsFaultsWithRatios) {
  EXPECT_EQ(ratio(1, -2).str(), "-1/2");
  EXPECT_EQ(ratio(1, 10'000).str(), "1/10000");
  EXPECT_EQ(approximate(25'000'001, {}).back().value.str(), "50000001/10000");
  EXPECT_EQ(floor_of(ratio(-1, 2)), -1);
}

TEST(Fraction, StaysAtTheRootOfASquare) {
  for (const int exact : {0, 1, 12}) {
    for (const Start start : {Start::floor, Start::ceiling}) {
      const std::vector<Iterate<Rational>> iterates = approximate(exact * exact, {64, start, 1});
      ASSERT_EQ(iterates.size(), 65U);
      EXPECT_EQ(iterates.back().value, exact);
      EXPECT_EQ(correct_decimals(exact * exact, iterates.back().value), std::nullopt);
    }
  }
}

TEST(Fraction, CountsTheDecimalsThatAgree) {
  // √10 = 3.16227766…, √2 = 1.41421356237309…, √99 = 9.9498…
  EXPECT_EQ(correct_decimals(10, ratio(19, 6)), 2U);
  EXPECT_EQ(correct_decimals(10, ratio(721, 228)), 4U);
  EXPECT_EQ(correct_decimals(2, ratio(665'857, 470'832)), 11U);
  EXPECT_EQ(correct_decimals(99, Rational(10)), 0U);
  EXPECT_EQ(correct_decimals(101, Rational(10)), 1U);
}

TEST(Fraction, RefusesAResultPastItsSizeInFull) {
  EXPECT_THROW(approximate(10, {40}), std::invalid_argument);
  EXPECT_THROW(approximate(10, {1, Start::floor, 2'000'000'000}), std::invalid_argument);
  EXPECT_THROW(approximate(power_of_ten(max_fraction_digits), {}), std::invalid_argument);
}

}  // namespace
}  // namespace fibsqrt::detail
