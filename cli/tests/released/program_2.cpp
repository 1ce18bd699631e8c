// A user's program with what commit 4b4c89f added. It must compile and pass, with no change
// but the upgrade step of release 1.3 for a rule with a type.

#include <array>
#include <fibsqrt/generators.hpp>
#include <fibsqrt/gtest.hpp>

namespace {

const auto half_byte = [](const auto& step) {
  const auto quotient = ((step.r << 4) + step.b1) / (2 * step.a);
  return fibsqrt::choose(quotient > 15 && step.a > 0, step.B - 1, quotient);
};

const auto by_table = [](const auto& step) {
  const auto scale = fibsqrt::unit(2 * step.a, 1, 2);
  return fibsqrt::lookup(std::array{0, 1}, 2 * step.a / scale) * (step.c >= (step.a << 2 | 1));
};

std::pair<std::uint16_t, std::uint16_t> root_and_rest(std::uint16_t n) {
  const auto [root, rest] = fibsqrt::root(n);
  return {root, rest};
}

TEST(Released, TakesABase) {
  EXPECT_EQ(fibsqrt::root_in_base(743, 16, half_byte).root, 27);
  EXPECT_TRUE(rc::check([] { RC_ASSERT((*fibsqrt::gen::boundary_steps(9999, 16)).B == 16); }));
}

}  // namespace

FIBSQRT_TEST(HalfByte, fibsqrt::Heuristic::generic<std::uint16_t>(half_byte),
             {.max_over = 1,
              .when = "a >= 8",
              .uncapped = true,
              .below = "2^16",
              .type = "uint16",
              .base = 16});
FIBSQRT_TEST(ByTable, fibsqrt::Heuristic::generic(by_table), {.below = 50'000, .base = 2});
FIBSQRT_TEST_ROOT(Root16, root_and_rest);
FIBSQRT_TEST_ROOT(Root8, [](std::int8_t n) { return fibsqrt::root(n); });
