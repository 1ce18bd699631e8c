#include "fibsqrt/root.hpp"
#include "long_integer.hpp"

namespace fibsqrt::detail {
namespace {

/// An integer for the step in a base that is a power of 2. It keeps such a factor apart, as a
/// count of bits, so that no product or quotient spends time on those zeros.
struct Scaled {
  LongInt value;
  unsigned zeros = 0;  ///< it stands for value·2^zeros

  Scaled(int x) : value(x) {}
  Scaled(LongInt x, unsigned low_zeros = 0) : value(std::move(x)), zeros(low_zeros) {}

  LongInt whole() const& { return value << zeros; }
  LongInt whole() && { return std::move(zeros == 0 ? value : value <<= zeros); }
  LongInt value_or_limit() const { return whole(); }

  friend Scaled operator*(const Scaled& x, const Scaled& y) {
    return {x.value * y.value, x.zeros + y.zeros};
  }
  /// Neither may be negative.
  friend Scaled operator/(Scaled x, const Scaled& y) {
    return (std::move(x).whole() >>= y.zeros) / y.value;
  }
  friend Scaled operator+(Scaled x, Scaled y) {
    return std::move(x).whole() + std::move(y).whole();
  }
  friend Scaled operator-(Scaled x, Scaled y) {
    return std::move(x).whole() - std::move(y).whole();
  }
  friend bool operator==(const Scaled& x, const Scaled& y) { return (x <=> y) == 0; }
  friend std::strong_ordering operator<=>(const Scaled& x, const Scaled& y) {
    return (x.zeros == y.zeros ? x.value.compare(y.value) : x.whole().compare(y.whole())) <=> 0;
  }
};

Root<LongInt> long_root(const LongInt& n) {
  if (n <= std::numeric_limits<std::uint64_t>::max()) {
    const Root<std::uint64_t> found = root(static_cast<std::uint64_t>(n));
    return {found.root, found.remainder};
  }
  // A digit gets just under a quarter of the bits of n. The known root a is then longer than a
  // digit, so 2a ≥ B, and eq. 4 is at most 1 over, and that seldom.
  const auto bits = static_cast<unsigned>(msb(n) / 4 - 4);
  const LongInt mask = (LongInt(1) << bits) - 1;
  Root<LongInt> known = long_root(n >> (2 * bits));
  StepRecord<Scaled, Scaled> record =
      work_step<Scaled>(make_step<Scaled>(std::move(known.root), std::move(known.remainder),
                                          (n >> bits) & mask, n & mask, {1, bits}),
                        Eq4{});
  return {std::move(record.root).whole(), std::move(record.remainder).whole()};
}

}  // namespace

Root<BigInt> root_in_growing_base(const BigInt& n) {
  const Root<LongInt> found = long_root(to_long(n));
  return {from_long(found.root), from_long(found.remainder)};
}

}  // namespace fibsqrt::detail
