#pragma once

#include <string_view>

#include "harness/generators/settings.hpp"
#include "harness/roots/root_caller.hpp"

// Which N a whole square root is tried at.

namespace fibsqrt::detail {

struct RootUnderTest {
  std::string name;
  Promise promise;
  std::shared_ptr<RootCaller> caller;
  Settings settings;
};

/// Numbers of the domain, each once and in rising order.
struct RootSample {
  std::string what;
  /// Those below 2^64 that are too many to hold come first, a batch at a time.
  std::vector<std::function<std::vector<std::uint64_t>()>> batches = {};
  std::vector<BigInt> numbers = {};
  bool is_from_start = false;  ///< no N of the domain below its last is left out
};

struct RootFamily {
  std::string_view name;
  RootSample (*sample)(const RootUnderTest& root);
};

/// The one that finds the smallest N comes first.
std::vector<RootFamily> root_families();

}  // namespace fibsqrt::detail
