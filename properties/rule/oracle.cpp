#include "properties/rule/oracle.hpp"

#include <stdexcept>

namespace fibsqrt::detail {

BigInt oracle_root(const BigInt& n) {
  BigInt root = sqrt(n);
  if (root * root > n || (root + 1) * (root + 1) <= n) {
    throw std::logic_error("Boost's sqrt breaks the defining inequality at " + n.str());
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

}  // namespace fibsqrt::detail
