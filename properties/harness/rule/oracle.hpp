#pragma once

#include <vector>

#include "fibsqrt/step.hpp"

namespace fibsqrt::detail {

/// floor(sqrt(n)) by Newton's iteration, confirmed by the defining inequality. It shares no code
/// with the engine.
BigInt oracle_root(const BigInt& n);

/// The defining inequality, which is eq. 1 and eq. 2 together.
template <class Int>
bool is_root_of(const Int& n, const Int& root, const Int& remainder) {
  return root * root + remainder == n && remainder >= 0 && remainder <= 2 * root;
}

/// The last step for an N, and its true digit, by the oracle.
struct Instance {
  BigInt n;
  Step<BigInt> step;
  int digit = 0;
};

Instance instance_of(const BigInt& n);

/// The same for N = 100a² + c, where 0 ≤ c ≤ 200a + 99.
Instance instance_of(const BigInt& a, const BigInt& c);

/// The first and the last c of each digit, for one a.
std::vector<BigInt> boundary_couples(const BigInt& a);

}  // namespace fibsqrt::detail
