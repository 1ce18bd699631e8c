#include "fibsqrt/detail/decimal.hpp"

#include <algorithm>
#include <stdexcept>
#include <vector>

#include "long_integer.hpp"

namespace fibsqrt::detail {

BigInt from_decimal(std::string_view digits) {
  if (digits.empty() || !std::ranges::all_of(digits, [](char c) { return c >= '0' && c <= '9'; }))
    throw std::invalid_argument("not decimal digits: '" + std::string(digits) + "'");
  digits.remove_prefix(std::min(digits.find_first_not_of('0'), digits.size() - 1));
  return from_long(LongInt(std::string(digits)));
}

std::string to_decimal(const BigInt& value) {
  return value < 0 ? "-" + to_decimal(-value) : to_long(value).str();
}

void for_each_pair(const BigInt& n, const BigInt& B,
                   const std::function<void(const BigInt&, const BigInt&)>& visit) {
  // Each long division takes off many pairs.
  constexpr unsigned group = 16;
  const LongInt hundred = to_long(B * B);
  const LongInt divisor = pow(hundred, group);
  std::vector<BigInt> pairs;
  for (LongInt rest = to_long(n), part, pair; rest != 0 || pairs.empty();) {
    divide_qr(rest, divisor, rest, part);
    for (unsigned i = 0; i < group && (rest != 0 || part != 0 || pairs.empty()); ++i) {
      divide_qr(part, hundred, part, pair);
      pairs.push_back(from_long(pair));
    }
  }
  for (; !pairs.empty(); pairs.pop_back()) visit(pairs.back() / B, pairs.back() % B);
}

BigInt power_of_ten(std::size_t exponent) { return power_of(10, static_cast<unsigned>(exponent)); }

BigInt power_of(const BigInt& base, unsigned exponent) {
  return from_long(pow(to_long(base), exponent));
}

}  // namespace fibsqrt::detail
