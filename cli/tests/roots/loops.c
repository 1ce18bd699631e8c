/* Digit-by-digit square roots, of the kinds that kernels and fixed-point libraries have. With
   -DBITS=16 each becomes a twin that can be tried on every input. */

#include <stdint.h>

#ifndef BITS
#define BITS 64
#endif
#if BITS == 64
typedef uint64_t word;
typedef int64_t signed_word;
typedef uint32_t half;
#else
typedef uint16_t word;
typedef int16_t signed_word;
typedef uint8_t half;
#endif

word moving_bit(word x) {
  word root = 0;
  for (word bit = (word)1 << (BITS - 2); bit != 0; bit >>= 2) {
    if (x >= root + bit) {
      x -= root + bit;
      root = (root >> 1) + bit;
    } else {
      root >>= 1;
    }
  }
  return root;
}

half brought_down(word x) {
  word root = 0;
  word rest = 0;
  for (int i = 0; i < BITS / 2; ++i) {
    rest = (rest << 2) | (x >> (BITS - 2));
    x <<= 2;
    root <<= 1;
    if (rest > 2 * root) {
      rest -= 2 * root + 1;
      root += 1;
    }
  }
  return (half)root;
}

word moving_bit_by_masks(word x) {
  word root = 0;
  for (int shift = BITS - 2; shift >= 0; shift -= 2) {
    const word bit = (word)1 << shift;
    const word trial = root | bit;
    const word mask = -(word)(x >= trial);
    x -= trial & mask;
    root = (root >> 1) | (bit & mask);
  }
  return root;
}

half brought_down_by_masks(word x) {
  signed_word root = 0;
  signed_word rest = 0;
  for (int shift = BITS - 2; shift >= 0; shift -= 2) {
    rest = 4 * rest + (signed_word)((x >> shift) & 3);
    const signed_word trial = 4 * root + 1;
    const signed_word too_large = (signed_word)(rest - trial) >> (BITS - 1);
    rest -= trial & ~too_large;
    root = 2 * root + 1 + too_large;
  }
  return (half)root;
}

word from_clz(word x) {
  if (x <= 1) return x;
  word root = 0;
  word bit = (word)1 << ((63 - __builtin_clzll(x)) & ~1);
  while (bit != 0) {
    const word trial = root + bit;
    root >>= 1;
    if (x >= trial) {
      x -= trial;
      root += bit;
    }
    bit >>= 2;
  }
  return root;
}

signed_word skipping_zeros(signed_word x) {
  if (x < 4) return x > 0;
  signed_word root = 0;
  signed_word bit = (signed_word)1 << (BITS - 2);
  while (bit > x) bit >>= 2;
  for (; bit > 0; bit >>= 2) {
    if (x >= root + bit) {
      x -= root + bit;
      root = root / 2 + bit;
    } else {
      root /= 2;
    }
  }
  return root;
}

half with_remainder(word x, word* remainder) {
  word root = 0;
  for (word bit = (word)1 << (BITS - 2); bit != 0; bit >>= 2) {
    const word trial = root + bit;
    root >>= 1;
    if (x >= trial) {
      x -= trial;
      root += bit;
    }
  }
  *remainder = x;
  return (half)root;
}

/* Its scale is 2^(BITS/2), as that of Q32.32 is. */
word fixed_point(word x) {
  word root = 0;
  word rest = 0;
  for (int i = 0; i < 3 * BITS / 4; ++i) {
    rest = (rest << 2) + (x >> (BITS - 2));
    x <<= 2;
    const word trial = (root << 2) + 1;
    root <<= 1;
    if (rest >= trial) {
      rest -= trial;
      root |= 1;
    }
  }
  return root;
}

word to_nearest(word x) {
  word root = 0;
  for (word bit = (word)1 << (BITS - 2); bit != 0; bit >>= 2) {
    if (x >= root + bit) {
      x -= root + bit;
      root += 2 * bit;
    }
    root >>= 1;
  }
  return x > root ? root + 1 : root;
}

half by_squaring(word x) {
  half root = 0;
  for (half bit = (half)1 << (BITS / 2 - 1); bit != 0; bit >>= 1) {
    const word trial = root | bit;
    if (trial * trial <= x) root |= bit;
  }
  return root;
}

/* The roots above are right. This one has the scale of fixed_point, and its remainder overflows
   for an x from 2^(BITS-2) on. */
word narrow_fixed_point(word x) {
  word root = 0;
  for (word bit = (word)1 << (BITS - 2); bit != 0; bit >>= 2) {
    if (x >= root + bit) {
      x -= root + bit;
      root += 2 * bit;
    }
    root >>= 1;
  }
  x <<= BITS / 2;
  root <<= BITS / 2;
  for (word bit = (word)1 << (BITS / 2 - 2); bit != 0; bit >>= 2) {
    if (x >= root + bit) {
      x -= root + bit;
      root += 2 * bit;
    }
    root >>= 1;
  }
  return root;
}

/* Fibonacci's own loop, which is right too. */
uint64_t in_base_10(uint64_t x) {
  uint64_t root = 0;
  uint64_t rest = 0;
  for (uint64_t place = 1000000000000000000U; place != 0; place /= 100) {
    rest = 100 * rest + x / place % 100;
    uint64_t digit = 0;
    for (uint64_t next = 1; next <= 9; ++next) {
      if ((20 * root + next) * next <= rest) digit = next;
    }
    rest -= (20 * root + digit) * digit;
    root = 10 * root + digit;
  }
  return root;
}
