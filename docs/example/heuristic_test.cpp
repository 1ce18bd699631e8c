#include <fibsqrt/generators.hpp>
#include <fibsqrt/gtest.hpp>

namespace {

// Generic in its integer type, so it can be proved as it is written.
const auto middle_divisor = [](const auto& step) {
  auto digit = step.c / (20 * step.a + 5);
  if (digit > 9) digit = 9;
  return digit;
};

// Any C++ will do for an opaque rule, which is checked but not proved.
std::int64_t count_up(const fibsqrt::Step<std::int64_t>& step) {
  std::int64_t digit = step.c / (20 * step.a + 9);
  if (fibsqrt::residual(step, digit + 1) >= 0) ++digit;
  return digit;
}

}  // namespace

FIBSQRT_TEST(MiddleDivisor, fibsqrt::Heuristic::generic(middle_divisor),
             {.max_over = 1, .max_under = 1});

FIBSQRT_TEST(CountUp, fibsqrt::Heuristic::opaque(count_up));

// A property of your own, on steps that lie at the edges of a digit.
TEST(MiddleDivisor, IsNeverAboveEq3) {
  EXPECT_TRUE(rc::check([] {
    const auto step = *fibsqrt::gen::boundary_steps(fibsqrt::gen::digits(100));
    RC_ASSERT(middle_divisor(step) <= step.c / (20 * step.a));
  }));
}
