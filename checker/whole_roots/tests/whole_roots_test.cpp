#include "checker/testing/gmp_root.hpp"
#include "fibsqrt/gtest.hpp"

// Our engine and GMP, each held to floor(sqrt) as a user's function would be.

FIBSQRT_TEST_ROOT(EngineOn64Bits, [](std::uint64_t n) { return fibsqrt::root(n); });
FIBSQRT_TEST_ROOT(EngineOnBigInt, [](const fibsqrt::BigInt& n) { return fibsqrt::root(n); });
FIBSQRT_TEST_ROOT(GmpOnBigInt, fibsqrt::detail::root_by_gmp);

FIBSQRT_TEST_ROOT(GmpOn64Bits, [](mp_limb_t n) {
  std::pair<mp_limb_t, mp_limb_t> result{0, 0};
  if (n > 0) mpn_sqrtrem(&result.first, &result.second, &n, 1);
  return result;
});
