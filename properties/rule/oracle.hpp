#pragma once

#include "fibsqrt/step.hpp"

namespace fibsqrt::detail {

/// floor(sqrt(n)) by Newton's iteration, confirmed by the defining inequality. It shares no code
/// with the engine.
BigInt oracle_root(const BigInt& n);

/// The last step for an N, and its true digit, by the oracle.
struct Instance {
  BigInt n;
  Step<BigInt> step;
  int digit = 0;
};

Instance instance_of(const BigInt& n);

/// The same for N = 100a² + c, where 0 ≤ c ≤ 200a + 99.
Instance instance_of(const BigInt& a, const BigInt& c);

}  // namespace fibsqrt::detail
