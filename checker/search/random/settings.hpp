#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "checker/process/watchdog.hpp"
#include "fibsqrt/integer.hpp"

namespace fibsqrt::detail {

/// How hard to search. The defaults are fixed, so that every run is the same.
struct Settings {
  std::uint64_t seed = 1;             ///< FIBSQRT_SEED
  int depth = 1000;                   ///< FIBSQRT_DEPTH: the cases of each random property
  std::optional<BigInt> sweep_below;  ///< FIBSQRT_SWEEP_BELOW; otherwise as the caller sees fit
  BigInt runs_below = BigInt(10'000'000'000'000'000);  ///< FIBSQRT_RUNS_BELOW: for the claims
  bool deep = false;          ///< FIBSQRT_DEEP: the tests of a rule or root try all they can
  Limits limits = {};         ///< FIBSQRT_PATIENCE and FIBSQRT_MEMORY
  bool forks = true;          ///< FIBSQRT_FORK: a user's C++ runs in child processes
  bool second_solver = true;  ///< FIBSQRT_SECOND_SOLVER: it gets a try to contradict an unsat

  static Settings from_environment() { return from_environment({}); }
  /// `defaults`, but for what the environment sets.
  static Settings from_environment(Settings defaults);

  /// How many random N are tried on code that takes a machine integer.
  std::uint64_t machine_samples() const;

  /// `command` with the variables that repeat this run's random cases.
  std::string replay(const std::string& command) const;
};

}  // namespace fibsqrt::detail
