#include "fibsqrt/detail/decimal.hpp"

#include <cstdint>
#include <stdexcept>
#include <vector>

#include "long_division.hpp"

namespace fibsqrt::detail {

BigInt from_decimal(std::string_view digits) {
  if (digits.size() > 18) {
    // Halving puts the work into a few large products, which Boost does in subquadratic time.
    const std::size_t low = digits.size() / 2;
    return from_decimal(digits.substr(0, digits.size() - low)) * power_of_ten(low) +
           from_decimal(digits.substr(digits.size() - low));
  }
  if (digits.empty() || digits.find_first_not_of("0123456789") != std::string_view::npos) {
    throw std::invalid_argument("not decimal digits: '" + std::string(digits) + "'");
  }
  std::int64_t value = 0;
  for (const char digit : digits) value = 10 * value + (digit - '0');
  return value;
}

std::string to_decimal(const BigInt& value) {
  if (value < 0) return "-" + to_decimal(-value);
  if (value == 0 || msb(value) < 1024) return value.str();
  std::string text;
  for_each_pair(value, 1'000'000'000, [&](const BigInt& high, const BigInt& low) {
    const std::string digits = std::to_string(static_cast<std::uint64_t>(high) * 1'000'000'000 +
                                              static_cast<std::uint64_t>(low));
    if (!text.empty()) text.append(18 - digits.size(), '0');
    text += digits;
  });
  return text;
}

void for_each_pair(const BigInt& n, const BigInt& B,
                   const std::function<void(const BigInt&, const BigInt&)>& visit) {
  // Halving n by these puts the work into a few long divisions. powers[k] is B^(2^k).
  std::vector<BigInt> powers{B};
  while (n > 0 && 2 * msb(powers.back()) <= msb(n)) powers.push_back(powers.back() * powers.back());
  const auto split = [&](const auto& self, const BigInt& part, std::size_t k, bool leads) -> void {
    const Division halves = divide(part, powers[k]);
    if (k == 0) return visit(halves.quotient, halves.remainder);
    const bool has_upper = !leads || halves.quotient != 0;
    if (has_upper) self(self, halves.quotient, k - 1, leads);
    self(self, halves.remainder, k - 1, !has_upper);
  };
  split(split, n, powers.size() - 1, true);
}

BigInt power_of_ten(std::size_t exponent) {
  return pow(BigInt(5), static_cast<unsigned>(exponent)) << exponent;
}

}  // namespace fibsqrt::detail
