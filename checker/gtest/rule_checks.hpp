#pragma once

#include <filesystem>

#include "checker/frontend/trace/exploration.hpp"
#include "checker/gtest/supervisor.hpp"

// What each test of FIBSQRT_TEST does. These call the user's code, so they run in a child process.

namespace fibsqrt::detail {

struct Candidate {
  std::string name;  ///< of the tests
  RuleUnderTest subject;
  const Exploration* exploration = nullptr;  ///< of a generic rule
};

TestResult sweep_test(const Candidate& candidate);
TestResult boundary_test(const Candidate& candidate);
TestResult manuscript_test(const Candidate& candidate);
TestResult proof_test(const Candidate& candidate);

/// The large sample of boundary_test(), tried to its end.
Evidence sampled_failures(const RuleUnderTest& subject);

/// The sweep of sweep_test(), but only below `below`.
TestResult sweep_below(const Candidate& candidate, const BigInt& below);

/// Writes the rule and its contract as the rules file NAME.toml in `folder`. Refuses a rule that
/// has no formula, or whose formula would get another verdict, and then leaves no such file.
std::filesystem::path export_rule(const Candidate& candidate, bool proved,
                                  const std::filesystem::path& folder);

}  // namespace fibsqrt::detail
