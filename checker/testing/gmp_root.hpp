#pragma once

#include <gmp.h>

#include <vector>

#include "fibsqrt/root.hpp"

namespace fibsqrt::detail {

inline Root<BigInt> root_by_gmp(const BigInt& n) {
  std::vector<mp_limb_t> limbs;
  export_bits(n, std::back_inserter(limbs), GMP_NUMB_BITS, false);
  std::vector<mp_limb_t> found((limbs.size() + 1) / 2);
  std::vector<mp_limb_t> rest(limbs.size());
  const mp_size_t used = n == 0 ? 0
                                : mpn_sqrtrem(found.data(), rest.data(), limbs.data(),
                                              static_cast<mp_size_t>(limbs.size()));
  Root<BigInt> result;
  import_bits(result.root, found.begin(), found.end(), GMP_NUMB_BITS, false);
  if (used > 0)
    import_bits(result.remainder, rest.begin(), rest.begin() + used, GMP_NUMB_BITS, false);
  return result;
}

}  // namespace fibsqrt::detail
