#pragma once

#include <chrono>
#include <filesystem>
#include <string>

#include "checker/contract/rule_under_test.hpp"

namespace fibsqrt::detail {

/// A Coq file that proves a contract, or else why there is none.
struct Certificate {
  std::string text;
  std::string obstacle;
  bool cut_short = false;  ///< the clock ended a try, so there might be one
};

/// States the contract on N and Z.sqrt, and gives the first proof of it that `coqc` accepts within
/// `limit`. `title` heads the file.
Certificate certificate_of(const RuleUnderTest& subject, const std::string& title,
                           std::chrono::milliseconds limit);

/// Refuses a name that coqc would refuse.
void require_coq_name(const std::filesystem::path& file);

}  // namespace fibsqrt::detail
