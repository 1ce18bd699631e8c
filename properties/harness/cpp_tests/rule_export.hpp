#pragma once

#include <filesystem>

#include "harness/cpp_tests/trials.hpp"

namespace fibsqrt::detail {

/// Writes a heuristic and its contract as a rules file in `folder`, and gives its path. Refuses a
/// rule that no formula can stand for, and then leaves no file of an earlier run.
std::filesystem::path export_rule(const Candidate& candidate, bool proved,
                                  const std::filesystem::path& folder);

}  // namespace fibsqrt::detail
