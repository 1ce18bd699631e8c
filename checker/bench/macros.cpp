// A use of each macro, for ci/bench to time.

#include <cmath>
#include <fibsqrt/gtest.hpp>

namespace {

const auto seventh_divisor = [](const auto& step) { return step.c / (20 * step.a + 7); };

std::uint32_t through_double(std::uint32_t x) { return static_cast<std::uint32_t>(std::sqrt(x)); }

}  // namespace

FIBSQRT_TEST(Seventh, fibsqrt::Heuristic::generic(seventh_divisor), {1, 1});
FIBSQRT_TEST_ROOT(ThroughDouble, through_double);
