#pragma once

#include <string_view>

#include "checker/property/report.hpp"
#include "checker/whole_roots/root_spec.hpp"

// A whole square root under its contract, be it a function or a program.

namespace fibsqrt::detail {

struct RootUnderTest {
  std::string name;
  RootSpec spec;
  Property property;
  Settings settings;
  std::string type = {};  ///< of a function's x, or "" for a program
  bool is_quick = false;  ///< a call takes well under a microsecond

  bool is_program() const { return type.empty(); }
};

/// The sets of N at which a root is tried.
struct RootFamily {
  std::string_view name;
  LongList (*sample)(const RootUnderTest& root);
  bool is_rising = true;
};

/// The one that finds the smallest N comes first.
std::vector<RootFamily> root_families();

/// Tries the N of a family below `below`, up to the first that is wrong if it `stops`. A deep run
/// always does.
Evidence try_family(const RootUnderTest& root, const RootFamily& family, bool stops,
                    const std::optional<BigInt>& below = {},
                    const std::function<void(double)>& progress = {});

/// `command` is a program and its arguments. Throws std::invalid_argument, now or on a call, if it
/// cannot be started.
Property property_of(const std::vector<std::string>& command, const RootSpec& spec,
                     const Limits& limits);

Report report_of(const RootUnderTest& root, const Evidence& evidence);

}  // namespace fibsqrt::detail
