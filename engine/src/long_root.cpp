#include "fibsqrt/root.hpp"
#include "long_division.hpp"

namespace fibsqrt::detail {
namespace {

/// A BigInt on which the step's arithmetic is quick: a product with a power of 2 is a shift, and a
/// division is not quadratic. The step and the rule themselves are the usual ones.
struct Long {
  BigInt value;

  Long(int x) : value(x) {}
  Long(BigInt x) : value(std::move(x)) {}

  bool is_power_of_two() const { return value > 0 && lsb(value) == msb(value); }

  friend Long operator*(const Long& x, const Long& y) {
    if (x.is_power_of_two() && y.value >= 0) return y.value << msb(x.value);
    return x.value * y.value;
  }
  friend Long operator/(const Long& x, const Long& y) { return divide(x.value, y.value).quotient; }
  friend Long operator+(const Long& x, const Long& y) { return x.value + y.value; }
  friend Long operator-(const Long& x, const Long& y) { return x.value - y.value; }
  friend bool operator==(const Long& x, const Long& y) { return x.value == y.value; }
  friend bool operator<(const Long& x, const Long& y) { return x.value < y.value; }
  friend bool operator<=(const Long& x, const Long& y) { return x.value <= y.value; }
  friend bool operator>=(const Long& x, const Long& y) { return x.value >= y.value; }
  const BigInt& value_or_limit() const { return value; }
};

}  // namespace

Root<BigInt> root_in_growing_base(const BigInt& n) {
  if (n <= std::numeric_limits<std::uint64_t>::max()) {
    const Root<std::uint64_t> found = root(static_cast<std::uint64_t>(n));
    return {found.root, found.remainder};
  }
  // A digit gets a quarter of the bits of n. The known root a is then no shorter than a digit, so
  // 2a ≥ B, and eq. 4 is at most 1 over.
  const std::size_t bits = msb(n) / 4;
  const BigInt B = BigInt(1) << bits;
  Root<BigInt> known = root_in_growing_base(n >> (2 * bits));
  StepRecord<Long, Long> record =
      work_step<Long>(make_step<Long>(std::move(known.root), std::move(known.remainder),
                                      (n >> bits) & (B - 1), n & (B - 1), B),
                      Eq4{});
  return {std::move(record.root.value), std::move(record.remainder.value)};
}

}  // namespace fibsqrt::detail
