/* Square roots of the kinds that libraries ship. Each comment says whether it is right. */

#include <math.h>
#include <stdint.h>

/* Right. */
uint32_t bit_by_bit(uint32_t x) {
  uint32_t root = 0;
  for (uint32_t bit = 1U << 30; bit != 0; bit >>= 2) {
    if (x >= root + bit) {
      x -= root + bit;
      root = (root >> 1) + bit;
    } else {
      root >>= 1;
    }
  }
  return root;
}

/* Right. */
static uint16_t newton(uint32_t x) {
  if (x < 2) return (uint16_t)x;
  uint32_t root = 1U << (33 - __builtin_clz(x)) / 2;
  for (uint32_t next; (next = (root + x / root) / 2) < root;) root = next;
  return (uint16_t)root;
}

/* Wrong: two steps from a guess of four bits need a correction, which it leaves out. */
uint32_t table_and_newton(uint32_t x) {
  static const uint8_t guesses[] = {9, 10, 11, 12, 12, 13, 14, 14, 15, 15, 16, 16};
  if (x == 0) return 0;
  const int shift = __builtin_clz(x) & ~1;
  const uint32_t n = x << shift;
  uint32_t root = (uint32_t)guesses[(n >> 28) - 4] << 12;
  root = (root + n / root) / 2;
  root = (root + n / root) / 2;
  return root >> shift / 2;
}

/* Right. Each stage doubles the bits of the root. */
uint32_t karatsuba(uint32_t x, uint32_t* remainder) {
  if (x == 0) return *remainder = 0;
  const int shift = __builtin_clz(x) & ~1;
  const uint32_t n = x << shift;
  int32_t root = 1;
  int32_t rest = (int32_t)(n >> 30) - 1;
  for (int bits = 1; bits < 16; bits *= 2) {
    const uint32_t low = (1U << bits) - 1;
    const int32_t top = (rest << bits) + (int32_t)(n >> (32 - 3 * bits) & low);
    const int32_t digit = top / (2 * root);
    rest = (top - 2 * root * digit) * (1 << bits) + (int32_t)(n >> (32 - 4 * bits) & low) -
           digit * digit;
    root = (root << bits) + digit;
    if (rest < 0) rest += 2 * root-- - 1;
  }
  root >>= shift / 2;
  *remainder = x - (uint32_t)root * (uint32_t)root;
  return (uint32_t)root;
}

/* Right. */
uint32_t through_double(uint32_t x) { return (uint32_t)sqrt(x); }

/* Wrong from 4097² − 2 on. */
uint32_t through_float(uint32_t x) { return (uint32_t)sqrtf((float)x); }

/* Right as Q16.16, rounded to nearest. */
int32_t q16(int32_t x) {
  uint64_t rest = (uint64_t)x << 16;
  uint64_t root = 0;
  for (uint64_t bit = (uint64_t)1 << 46; bit != 0; bit >>= 2) {
    const uint64_t mask = -(uint64_t)(rest >= root + bit);
    rest -= (root + bit) & mask;
    root = (root >> 1) + (bit & mask);
  }
  return (int32_t)(root + (rest > root));
}

/* Q31, by three steps of Newton's for 1/sqrt(x). At a few x it is 8 over the nearest result. */
int32_t q31(int32_t x) {
  if (x <= 0) return 0;
  const int shift = (__builtin_clz((uint32_t)x) - 1) & ~1;
  const int32_t n = x << shift;
  int32_t inverse = (int32_t)(0x10000000 / sqrt((n >> 26) / 32.0) + 0.5);
  for (int i = 0; i < 3; ++i) {
    const int64_t square = (int64_t)inverse * inverse >> 28;
    inverse = (int32_t)(inverse * (0x30000000 - (n * square >> 31)) >> 29);
  }
  return (int32_t)((int64_t)n * inverse >> 28) >> shift / 2;
}

#ifdef PROGRAM
#include <stdio.h>

int main(void) {
  for (int x; scanf("%d", &x) == 1;) printf("%d\n", PROGRAM(x));
}
#endif
