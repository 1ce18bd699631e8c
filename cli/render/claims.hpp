#pragma once

#include <string>
#include <vector>

#include "checker/claims/claim.hpp"
#include "cli/commands/commands.hpp"

namespace fibsqrt::cli {

struct Result {
  detail::Claim claim;
  detail::Outcome outcome;
};

/// Checks each claim, with progress on a terminal.
std::vector<Result> run_claims(const std::vector<detail::Claim>& claims);

Exit exit_for(const std::vector<Result>& results);

/// "holds, proved".
std::string verdict_text(const detail::Outcome& outcome);

/// A result with no evidence is listed as not run.
std::string listing_text(const std::vector<Result>& results);
std::string evidence_text(const Result& result);

}  // namespace fibsqrt::cli
