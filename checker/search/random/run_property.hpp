#pragma once

#include <functional>
#include <string>
#include <vector>

#include "checker/search/random/settings.hpp"

namespace fibsqrt::detail {

struct PropertyResult {
  int cases = 0;                        ///< that were run to their end and held
  std::size_t longest_draw = 0;         ///< the characters of the longest value in those cases
  std::vector<std::string> drawn = {};  ///< the values of the failing case, once shrunk
  std::string failure = {};             ///< what failed, and how to replay it; "" after a pass
};

/// For a property that is slow to run.
struct PropertyLimits {
  int one_case_in = 1;  ///< it gets this share of settings.depth
  int most_shrinks = 20'000;
};

/// Has RapidCheck run `body` on settings.depth cases from settings.seed, whatever RC_PARAMS says.
/// A property that ran no case fails. `command` is the one that runs this property.
PropertyResult run_property(const std::function<void()>& body, const Settings& settings,
                            const std::string& command, const PropertyLimits& limits = {});

}  // namespace fibsqrt::detail
