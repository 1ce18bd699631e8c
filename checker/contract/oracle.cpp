#include "checker/contract/oracle.hpp"

#include <cmath>
#include <stdexcept>

namespace fibsqrt::detail {
namespace {

/// Newton's iteration from above, started at the root of the leading half of `n`.
BigInt newton_root(const BigInt& n) {
  if (msb(n) < 100) return floor_sqrt_u128(static_cast<UInt128>(n));
  const std::size_t shift = msb(n) / 4;
  BigInt root = (newton_root(n >> (2 * shift)) + 1) << shift;
  while (root * root > n) root = (root + n / root) / 2;
  return root;
}

}  // namespace

std::uint64_t floor_sqrt_u128(UInt128 n) {
  auto root = static_cast<std::uint64_t>(std::sqrt(static_cast<double>(n)));
  while (UInt128{root} * root > n) --root;
  while (UInt128{root + 1} * (root + 1) <= n) ++root;
  return root;
}

BigInt floor_sqrt(const BigInt& n) {
  if (n < 0) throw std::logic_error("the oracle has no root for " + n.str());
  if (n == 0 || msb(n) < 100) return floor_sqrt_u128(static_cast<UInt128>(n));
  BigInt root = newton_root(n);
  if (root * root > n || (root + 1) * (root + 1) <= n) {
    throw std::logic_error("the oracle breaks the defining inequality at " + n.str());
  }
  return root;
}

SolvedStep last_step_of(const BigInt& n, const BigInt& B) {
  const BigInt root = floor_sqrt(n);
  BigInt a;
  BigInt digit;
  divide_qr(root, B, a, digit);
  const BigInt high = root - digit;
  return {n, step_at(a, n - high * high, B), std::move(digit)};
}

SolvedStep solved_step(const BigInt& a, const BigInt& c, const BigInt& B) {
  const BigInt high = B * a;
  BigInt n = high * high + c;
  if (a >= B) {
    // The digit is then c / 2Ba or one less, which is far quicker to test than a root is to find.
    BigInt digit = c / (high << 1);
    BigInt root = high + digit;
    if (root * root > n) --root, --digit;
    if (digit >= 0 && digit < B && is_root_of<BigInt>(n, root, n - root * root))
      return {std::move(n), step_at(a, c, B), std::move(digit)};
  }
  return last_step_of(n, B);
}

std::vector<BigInt> boundary_values_of_c(const BigInt& a, const BigInt& B) {
  std::vector<BigInt> couples{0, max_c(a, B)};
  for (BigInt d = 1; d < B; ++d) {
    couples.insert(couples.end(), {min_c_for_digit(a, d, B) - 1, min_c_for_digit(a, d, B)});
    if (B > 16 && d == 3) d = B / 2 - 1;
    if (B > 16 && d == B / 2 + 1) d = B - 4;
  }
  return couples;
}

}  // namespace fibsqrt::detail
