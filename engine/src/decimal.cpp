#include "fibsqrt/detail/decimal.hpp"

#include <cstdint>
#include <stdexcept>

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
  // Boost's own conversion does a hardware division for each pair of limbs; halving avoids most.
  if (value <= 0 || msb(value) < 4096) return value.str();
  const std::size_t low_digits = msb(value) * 3 / 20;
  BigInt high;
  BigInt low;
  divide_qr(value, power_of_ten(low_digits), high, low);
  const std::string tail = to_decimal(low);
  return to_decimal(high) + std::string(low_digits - tail.size(), '0') + tail;
}

BigInt power_of_ten(std::size_t exponent) {
  return pow(BigInt(5), static_cast<unsigned>(exponent)) << exponent;
}

}  // namespace fibsqrt::detail
