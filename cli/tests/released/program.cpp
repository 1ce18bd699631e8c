// A user's program, as version 1.0 accepts it. It must compile and pass, with no change but the
// upgrade step of release 1.3 for the names of a step.

#include <fibsqrt/gtest.hpp>
#include <fibsqrt/heuristic.hpp>
#include <fibsqrt/integer.hpp>
#include <fibsqrt/root.hpp>
#include <fibsqrt/rules.hpp>
#include <fibsqrt/step.hpp>

namespace {

using fibsqrt::BigInt;
using fibsqrt::Heuristic;
using fibsqrt::Step;

TEST(Released, TakesRoots) {
  const auto [root, remainder] = fibsqrt::root(743);
  EXPECT_EQ(std::pair(root, remainder), std::pair(27, 14));
  EXPECT_EQ(fibsqrt::root(BigInt(72'340'000), fibsqrt::Eq5{}), (fibsqrt::Root<BigInt>{8505, 4975}));
  EXPECT_EQ(fibsqrt::root(std::uint64_t{9'876'543}, fibsqrt::Eq5Short{}).root, 3142U);
  EXPECT_EQ(fibsqrt::root(864, [](const auto& /*step*/) { return std::optional<int>(); }).root, 29);
  EXPECT_EQ(fibsqrt::root(864, [](const auto& /*step*/) { return 4.5; }).root, 29);
  EXPECT_THROW(fibsqrt::root(-1), std::invalid_argument);
}

TEST(Released, ObservesAndTracesSteps) {
  std::vector<int> digits;
  fibsqrt::root(927'435L, fibsqrt::Eq3{}, [&](const fibsqrt::StepRecord<std::int64_t>& record) {
    digits.push_back(record.digit);
  });
  EXPECT_EQ(digits, (std::vector{9, 6, 3}));
  const fibsqrt::StepRecord<BigInt> last = fibsqrt::trace(864, fibsqrt::Eq4{}).back();
  EXPECT_EQ(last.source, fibsqrt::Source::rule);
  EXPECT_EQ(std::tuple(last.estimate, last.guess, last.corrections()), std::tuple(11, 9, 0));
  EXPECT_EQ(std::tuple(last.cross_product(), last.square(), last.root, last.remainder),
            std::tuple(36, 81, 29, 23));
}

TEST(Released, WorksOneStep) {
  const Step<long> step{2, 3, 4, 3, 343};
  const auto [a, r, b1, b0, c, B] = step;
  EXPECT_EQ(fibsqrt::make_step(a, r, b1, b0, B).c, c);
  EXPECT_EQ(fibsqrt::residual(step, 7L), 14);
  EXPECT_EQ(fibsqrt::extended_root(step, 7L), 27);
  EXPECT_EQ(std::pair(fibsqrt::Eq1{}(step), fibsqrt::Eq2{}(step)), std::pair(7L, 7L));
  EXPECT_EQ(std::pair(fibsqrt::cap(11), fibsqrt::choose(a < r, 1, 2)), std::pair(9, 1));
  EXPECT_EQ(fibsqrt::smallest_digit<long>([](long d) { return d * d > 10; }), 4);
  EXPECT_EQ(std::pair(fibsqrt::Eq5::name, fibsqrt::Eq5::least_a),
            std::pair(std::string_view("eq5"), 5));
}

const auto middle = [](const auto& step) { return step.c / (20 * step.a + 5); };

// Meant for BigInt: its cube passes 64 bits early.
const auto series = []<fibsqrt::Integer Int>(const Step<Int>& step) {
  const Int m = 20 * step.a;
  return fibsqrt::max(step.c * m * m / (m * m * m), 0);
};

// It computes in BigInt, whatever it is given.
const auto wide_constant = [](const auto& step) { return step.c / (BigInt(20) * step.a + 5); };

std::int64_t count_up(const Step<std::int64_t>& step) {
  std::int64_t digit = step.c / (20 * step.a + 9);
  if (fibsqrt::residual(step, digit + 1) >= 0) ++digit;
  return digit;
}

BigInt by_eq4(const Step<BigInt>& step) { return fibsqrt::Eq4{}(step); }

}  // namespace

FIBSQRT_TEST(Middle, Heuristic::generic(middle), {.max_over = 1, .max_under = 1});
FIBSQRT_TEST(Series, Heuristic::generic(series), fibsqrt::Contract{1, 0, "a >= 4"});
FIBSQRT_TEST(WideConstant, Heuristic::generic(wide_constant), {1, 1});
FIBSQRT_TEST(CountUp, Heuristic::opaque(count_up));
FIBSQRT_TEST(ByEq4, Heuristic::opaque(by_eq4), {.max_over = 3});
FIBSQRT_TEST(Formula, Heuristic::formula("eq5"), {.max_over = 1, .when = "a >= 40"});
