#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <string>

#include "fibsqrt/integer.hpp"

namespace fibsqrt::detail {

/// How hard to search. The defaults are fixed, so that every run is the same.
struct Settings {
  std::uint64_t seed = 1;             ///< FIBSQRT_SEED
  int depth = 1000;                   ///< FIBSQRT_DEPTH: the cases of each random property
  std::optional<BigInt> sweep_below;  ///< FIBSQRT_SWEEP_BELOW; otherwise as the caller sees fit
  BigInt runs_below = BigInt(10'000'000'000'000'000);  ///< FIBSQRT_RUNS_BELOW: for the claims
  bool deep = false;                           ///< FIBSQRT_DEEP: FIBSQRT_TEST_ROOT tries all it can
  std::chrono::milliseconds patience{10'000};  ///< FIBSQRT_PATIENCE: with one call of a user's code

  static Settings from_environment();

  /// `command` with the variables that repeat this run's random cases.
  std::string replay(const std::string& command) const;
};

}  // namespace fibsqrt::detail
