#include "harness/rule/oracle.hpp"

#include <stdexcept>

namespace fibsqrt::detail {
namespace {

/// Newton's iteration from above, started at the root of the leading half of `n`.
BigInt newton_root(const BigInt& n) {
  if (n < 2) return n;
  const std::size_t shift = msb(n) / 4;
  BigInt root = shift == 0 ? n : BigInt((newton_root(n >> (2 * shift)) + 1) << shift);
  while (root * root > n) root = (root + n / root) / 2;
  return root;
}

}  // namespace

BigInt oracle_root(const BigInt& n) {
  BigInt root = newton_root(n);
  if (root * root > n || (root + 1) * (root + 1) <= n) {
    throw std::logic_error("the oracle breaks the defining inequality at " + n.str());
  }
  return root;
}

Instance instance_of(const BigInt& n, const BigInt& B) {
  const BigInt root = oracle_root(n);
  const BigInt a = root / B;
  return {n, step_at(a, n - B * B * a * a, B), root % B};
}

Instance instance_at(const BigInt& a, const BigInt& c, const BigInt& B) {
  return instance_of(B * B * a * a + c, B);
}

std::vector<BigInt> boundary_couples(const BigInt& a, const BigInt& B) {
  std::vector<BigInt> couples{0, last_couple(a, B)};
  for (BigInt d = 1; d < B; ++d) {
    couples.insert(couples.end(), {first_couple(a, d, B) - 1, first_couple(a, d, B)});
    if (B > 16 && d == 3) d = B / 2 - 1;
    if (B > 16 && d == B / 2 + 1) d = B - 4;
  }
  return couples;
}

}  // namespace fibsqrt::detail
