#pragma once

#include <optional>
#include <string>
#include <vector>

#include "fibsqrt/detail/root_tests.hpp"
#include "harness/generators/settings.hpp"

// Calls a user's square root, and survives whatever it does.

namespace fibsqrt::detail {

struct RootUnderTest {
  std::string name;
  RootFunction function;
  Settings settings;

  /// What is wrong at `n`, as lines of a report, or "".
  std::string fault_at(const BigInt& n) const;

  /// The first N of `stretches` at which it is wrong. With `threads` it runs on every core.
  std::optional<BigInt> first_wrong_on(const std::vector<Stretch>& stretches, bool threads) const;

  /// Runs `search` with a test of one N, and ends the process if a call does not return.
  void watched(
      const std::function<void(const std::function<bool(const BigInt&)>& fails)>& search) const;
};

}  // namespace fibsqrt::detail
