#pragma once

#include "fibsqrt/integer.hpp"

#ifdef FIBSQRT_WITH_GMP
#include <boost/multiprecision/gmp.hpp>
#endif

// The integer on which long roots and long decimals are worked. BigInt's division is quadratic, and
// GMP's is not.

namespace fibsqrt::detail {

#ifdef FIBSQRT_WITH_GMP

using LongInt =
    boost::multiprecision::number<boost::multiprecision::gmp_int, boost::multiprecision::et_off>;

// Boost's own conversions between the two take quadratic time. These take an x ≥ 0.

inline LongInt to_long(const BigInt& x) {
  LongInt result;
  mpz_import(result.backend().data(), x.backend().size(), -1, sizeof *x.backend().limbs(), 0, 0,
             x.backend().limbs());
  return result;
}

inline BigInt from_long(const LongInt& x) {
  const mp_limb_t* const limbs = mpz_limbs_read(x.backend().data());
  BigInt result;
  if (x != 0) import_bits(result, limbs, limbs + mpz_size(x.backend().data()), 0, false);
  return result;
}

#else

using LongInt = BigInt;
inline LongInt to_long(const BigInt& x) { return x; }
inline BigInt from_long(const LongInt& x) { return x; }

#endif

}  // namespace fibsqrt::detail
