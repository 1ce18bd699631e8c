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

Instance instance_of(const BigInt& n) {
  const BigInt a = oracle_root(n / 100);
  return instance_of(a, n - 100 * a * a);
}

Instance instance_of(const BigInt& a, const BigInt& c) {
  Instance instance{100 * a * a + c, {a, c / 100, c / 10 % 10, c % 10, c}};
  for (BigInt next = 10 * a + 1; next * next <= instance.n; ++next) ++instance.digit;
  return instance;
}

std::vector<BigInt> boundary_couples(const BigInt& a) {
  const BigInt last = 200 * a + 99;
  std::vector<BigInt> couples{0, last};
  for (int d = 1; d <= 9; ++d) {
    const BigInt first_of_digit = (20 * a + d) * d;
    couples.insert(couples.end(), {first_of_digit - 1, first_of_digit});
  }
  return couples;
}

}  // namespace fibsqrt::detail
