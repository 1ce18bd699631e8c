#include "long_division.hpp"

namespace fibsqrt::detail {

Division divide(const BigInt& x, const BigInt& y) {
  constexpr std::size_t short_bits = 2048;
  Division result;
  if (x < y || msb(y) < short_bits || msb(x) - msb(y) < short_bits) {
    divide_qr(x, y, result.quotient, result.remainder);
    return result;
  }
  const std::size_t quotient_bits = msb(x) - msb(y) + 1;
  if (msb(y) > quotient_bits + 2) {
    // A quotient shorter than the divisor is fixed to within 1 by as many leading bits of both.
    // Dropping the others can only make it too large.
    const std::size_t dropped = msb(y) - quotient_bits - 2;
    result = divide(x >> dropped, y >> dropped);
    const BigInt mask = (BigInt(1) << dropped) - 1;
    result.remainder = (result.remainder << dropped) + (x & mask) - result.quotient * (y & mask);
    for (; result.remainder < 0; result.remainder += y) --result.quotient;
    return result;
  }
  // Otherwise find the upper half of the quotient, and then the lower half from what that leaves.
  const std::size_t half = quotient_bits / 2;
  const Division upper = divide(x >> half, y);
  result = divide((upper.remainder << half) + (x & ((BigInt(1) << half) - 1)), y);
  result.quotient += upper.quotient << half;
  return result;
}

}  // namespace fibsqrt::detail
