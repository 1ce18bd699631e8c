// A user's program with what commit 0aa0196 added. It must compile and pass, with no change
// but the upgrade step of release 1.3 for a rule with a type.

#include <algorithm>
#include <array>
#include <fibsqrt/generators.hpp>
#include <fibsqrt/gtest.hpp>
#include <optional>

namespace {

using fibsqrt::Rounding;

const auto schoolbook = [](const auto& s) {
  auto d = s.c / (20 * s.a);
  if (d > 9) d = 9;
  while ((20 * s.a + d) * d > s.c) --d;
  return d;
};

// A clamp, casts, a table, a switch and early returns, with operands of several types.
const auto by_cases = []<class Int>(const fibsqrt::Step<Int>& s) -> std::optional<Int> {
  static constexpr std::array<unsigned, 4> squares{0, 1, 4, 9};
  if (s.c == 0 || 8 * s.a / s.c > 0) return 0;
  const Int d = std::clamp<Int>(s.c / (8L * s.a), 0, 3);
  switch (static_cast<int>(d)) {
    case 0: return d;
    default: break;
  }
  return 8U * s.a * d + squares.at(static_cast<std::size_t>(d)) > s.c ? d - 1 : d;
};

// Its sign mask is as wide as the type that it is given.
const auto branchless = []<class Int>(const fibsqrt::Step<Int>& s) {
  const Int q = std::min<Int>(s.c / (20 * s.a), 9);
  return q + (fibsqrt::residual(s, q) >> (8 * sizeof(Int) - 1));
};

std::uint64_t floor_root(std::uint64_t n) { return fibsqrt::root(n).root; }

std::int32_t q8_nearest(std::int32_t x) {
  return static_cast<std::int32_t>((floor_root(static_cast<std::uint64_t>(x) << 10U) + 1) / 2);
}

std::uint64_t with_pointer(std::uint64_t n, std::uint64_t* rest) {
  *rest = n - floor_root(n) * floor_root(n);
  return floor_root(n);
}

std::optional<boost::multiprecision::uint256_t> rounded_up(
    const boost::multiprecision::uint256_t& n) {
  if (n == 0) return std::nullopt;
  return boost::multiprecision::uint256_t(fibsqrt::root(fibsqrt::BigInt(n - 1)).root + 1);
}

TEST(Released, DrawsScaledNumbers) {
  EXPECT_TRUE(rc::check([] { RC_ASSERT(*fibsqrt::gen::boundary_numbers(999, 10, 256) <= 999); }));
}

}  // namespace

FIBSQRT_TEST(StepsDown, fibsqrt::Heuristic::generic<std::int32_t>(schoolbook),
             {.below = "2^31", .type = "int32"});
FIBSQRT_TEST(ByCases, fibsqrt::Heuristic::generic<std::int32_t>(by_cases),
             {.when = "a >= 2", .below = "2^31", .type = "int32", .base = 4});
FIBSQRT_TEST(Branchless, fibsqrt::Heuristic::generic<std::int32_t>(branchless),
             {.when = "a >= 4", .below = "2^31", .type = "int32"});

FIBSQRT_TEST_ROOT(Q8, q8_nearest, {.below = "2^16", .scale = 256, .rounding = Rounding::nearest});
FIBSQRT_TEST_ROOT(WithPointer, with_pointer, fibsqrt::RootContract{0, 0, 0, 20'000});
FIBSQRT_TEST_ROOT(RoundedUp, rounded_up, {.from = 1, .below = "10^4", .rounding = Rounding::up});
FIBSQRT_TEST_ROOT(Rough, [](std::uint16_t n) { return floor_root(n) + n % 2; }, {.max_over = 1});
