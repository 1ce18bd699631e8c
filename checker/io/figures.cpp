#include "checker/io/figures.hpp"

#include <nlohmann/json.hpp>

#include "checker/io/error.hpp"

namespace fibsqrt::detail {

std::string grouped(const BigInt& value) {
  std::string digits = to_decimal(value);
  for (std::size_t end = digits.size(); end > 3; end -= 3) digits.insert(end - 3, ",");
  return digits;
}

std::string bound_text(const BigInt& value) {
  if (value < 1'000'000) return grouped(value);
  const std::size_t zeros = to_decimal(value).size() - 1;
  if (value == power_of_ten(zeros)) return fmt::format("10^{}", zeros);
  if (lsb(value) == msb(value)) return fmt::format("2^{}", msb(value));
  return zeros < 21 ? grouped(value) : to_decimal(value);
}

Json json_number(const std::optional<BigInt>& value) {
  return value ? Json(to_decimal(*value)) : Json();
}

std::optional<BigInt> number_in(const Json& text) {
  if (text.is_null()) return std::nullopt;
  return BigInt(text.get<std::string>());
}

Json digit_json(const BigInt& value, const BigInt& base) {
  const BigInt limit = BigInt(1) << 53;
  if (base > limit || abs(value) > limit) return to_decimal(value);
  return static_cast<std::int64_t>(value);
}

}  // namespace fibsqrt::detail
