// Right roots and digit rules of different kinds, from which mutants_test.cpp makes wrong ones. It
// reads this file as text, so no function has a blank line, and none calls another.

#include <array>
#include <cmath>
#include <cstdint>
#include <cstring>

using Word = std::uint64_t;
using Half = std::uint32_t;

Word bit_by_bit(Word n) {
  Word root = 0;
  for (Word bit = Word{1} << 62; bit != 0; bit >>= 2) {
    const Word trial = root + bit;
    const Word fits = n >= trial ? 1 : 0;
    n -= trial * fits;
    root = (root >> 1) + bit * fits;
  }
  return root;
}

Word newton(Word n) {
  if (n == 0) return 0;
  Word root = Word{1} << (65 - __builtin_clzll(n)) / 2;
  while (true) {
    const Word next = (root + n / root) >> 1;
    if (next >= root) return root;
    root = next;
  }
}

Word corrected_double(Word n) {
  const auto root = static_cast<Word>(std::sqrt(static_cast<double>(n)));
  if (root >> 32 != 0) return 4294967295;
  return root * root > n ? root - 1 : root;
}

Word halves(Word n) {
  if (n == 0) return 0;
  const int shift = __builtin_clzll(n) / 2;
  n <<= 2 * shift;
  const auto high = static_cast<Word>(std::sqrt(static_cast<double>(n >> 32)));
  const Word rest = ((n >> 32) - high * high) << 16 | (n >> 16 & 65535);
  const Word low = rest / (2 * high);
  const Word left = (rest - 2 * high * low) << 16 | (n & 65535);
  return ((high << 16) + low - (left < low * low ? 1 : 0)) >> shift;
}

Word doubling_precision(Word n) {
  if (n == 0) return 0;
  const int shift = __builtin_clzll(n) / 2;
  const Word m = n << 2 * shift;
  Word root = 1 + (m >> 62);
  root = (root << 1) + (m >> 59) / root;
  root = (root << 3) + (m >> 53) / root;
  root = (root << 7) + (m >> 41) / root;
  root = ((root << 15) + (m >> 17) / root) >> shift;
  return root * root - 1 >= n ? root - 1 : root;
}

Word bisection(Word n) {
  Half low = 0;
  Half end = 65536;
  while (end - low > 1) {
    const Half middle = (low + end) >> 1;
    const bool fits = middle * middle <= static_cast<Half>(n);
    low = fits ? middle : low;
    end = fits ? end : middle;
  }
  return low;
}

Word reciprocal_float(Word n) {
  const auto x = static_cast<float>(n);
  Half bits = 0;
  std::memcpy(&bits, &x, sizeof bits);
  bits = (24375U << 16) - (bits >> 1);
  float y = 0;
  std::memcpy(&y, &bits, sizeof y);
  for (int i = 0; i < 2; ++i) y *= (3 - x * y * y) / 2;
  auto root = static_cast<Word>(x * y);
  if (root * root > n) root -= 1;
  return (root + 1) * (root + 1) <= n ? root + 1 : root;
}

Word q16_nearest(Word x) {
  const auto whole = static_cast<Word>(std::sqrt(static_cast<double>(x)));
  Word root = whole;
  Word rest = x - whole * whole;
  for (int i = 0; i < 8; ++i) {
    const Word trial = (root << 2) + 1;
    const Word bit = rest << 2 >= trial ? 1 : 0;
    rest = (rest << 2) - trial * bit;
    root = (root << 1) + bit;
  }
  return rest > root ? root + 1 : root;
}

Word steps_down(Word a, Word r, Word b1, Word b0) {
  const Word c = 100 * r + 10 * b1 + b0;
  Word d = c / (20 * a);
  if (d >= 10) d = 9;
  while ((20 * a + d) * d > c) d -= 1;
  return d;
}

Word odd_numbers(Word a, Word r, Word b1, Word b0) {
  Word c = 100 * r + 10 * b1 + b0;
  Word d = 0;
  for (Word odd = 20 * a + 1; c >= odd; odd += 2) {
    c -= odd;
    d += 1;
  }
  return d;
}

Word quarter_digit(Word a, Word r, Word b1, Word b0) {
  const Word c = r << 4 | b1 << 2 | b0;
  const std::array<Word, 3> steps{(a << 3) + 1, (a << 4) + 4, 24 * a + 9};
  if (c >= steps[1]) return c >= steps[2] ? 3 : 2;
  return c >= steps[0] ? 1 : 0;
}

Word sixteen_bits(Word a, Word r, Word b1, Word b0) {
  const Word high = r << 16 | b1;
  Word d = high / (a << 1);
  if (d >> 16 != 0) d = 65535;
  const Word left = (high - 2 * a * d) << 16 | b0;
  return left < d * d ? d - 1 : d;
}

Word thirty_two_bits(Word a, Word r, Word b1, Word b0) {
  const Word half = r << 31 | b1 >> 1;
  const Word d = half / a;
  if (d >> 32 != 0) return 4294967295;
  const Word left = (half - d * a) << 1 | (b1 & 1);
  if (left >> 32 != 0) return d;
  return (left << 32 | b0) < d * d ? d - 1 : d;
}
