// Steps of a square root as libraries write them. c_rules.toml holds each to its contract.

#include <stdint.h>

// One bit, by comparing and subtracting. `pair` is the next two bits.
static uint64_t binary_step(uint64_t root, uint64_t* rest, uint64_t pair) {
  const uint64_t joined = (*rest << 2) | pair;
  const uint64_t trial = (root << 2) | 1;
  const uint64_t fits = -(uint64_t)(joined >= trial);
  *rest = joined - (trial & fits);
  return fits & 1;
}

uint64_t binary_digit(uint64_t root, uint64_t rest, uint64_t pair) {
  return binary_step(root, &rest, pair);
}

uint64_t binary_rest(uint64_t root, uint64_t rest, uint64_t pair) {
  binary_step(root, &rest, pair);
  return rest;
}

// The low 16 bits of the root of 64 bits, or 1 more. Half of 2^16·r + b1 fits 32 bits.
uint16_t low_sixteen(uint16_t a, uint32_t r, uint32_t low) {
  const uint32_t q = ((r << 15) | (low >> 17)) / a;
  return (uint16_t)(q > 0xFFFF ? 0xFFFF : q);
}

// The low 32 bits of the root of 128 bits, or 1 more.
uint64_t half_step(uint64_t a, uint64_t r, uint64_t low) {
  const uint64_t q = ((r << 31) | (low >> 33)) / a;
  return q > UINT32_MAX ? UINT32_MAX : q;
}

// The same with its correction, and the remainder.
static uint64_t limb_step(uint64_t a, uint64_t r, uint64_t low, __int128* rest) {
  const uint64_t half = (r << 31) | (low >> 33);
  uint64_t q = half_step(a, r, low);
  const uint64_t left = half - q * a;
  *rest = ((__int128)left << 33) + (low & 0x1FFFFFFFF) - q * q;
  if (*rest < 0) {
    q -= 1;
    *rest += 2 * (__int128)((a << 32) | q) + 1;
  }
  return q;
}

uint64_t limb_digit(uint64_t a, uint64_t r, uint64_t low) {
  __int128 rest;
  return limb_step(a, r, low, &rest);
}

__int128 limb_rest(uint64_t a, uint64_t r, uint64_t low) {
  __int128 rest;
  limb_step(a, r, low, &rest);
  return rest;
}

// A limb of base 10^9, or 1 more. The remainder has the two limbs r1 and r0.
int billion_digit(int a, int r1, int r0, int b1) {
  const int base = 1000000000;
  const long long top = ((long long)r1 * base + r0) * base + b1;
  const long long q = top / (2 * (long long)a);
  return q >= base ? base - 1 : (int)q;
}

// A decimal digit, or 1 more, from the leading four bits of 2a.
unsigned table_digit(uint32_t a, uint32_t r, unsigned b1) {
  static const uint8_t reciprocals[8] = {32, 29, 26, 24, 22, 20, 19, 18};
  const uint64_t twice = 2 * (uint64_t)a;
  const int dropped = 60 - __builtin_clzll(twice);
  const uint64_t top = (10 * (uint64_t)r + b1) >> dropped;
  return (unsigned)((top * reciprocals[(twice >> dropped) - 8]) >> 8);
}

int32_t schoolbook(int32_t a, int32_t c) {
  int32_t d = c / (20 * a);
  if (d > 9) d = 9;
  while ((20 * a + d) * d > c) --d;
  return d;
}
