#pragma once

#include <string>
#include <vector>

#include "cli/commands/commands.hpp"
#include "harness/paper/claim.hpp"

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

/// How the manuscript cases and their boxed tables fared.
struct CaseCounts {
  int cases = 0;
  int cases_right = 0;
  int tables = 0;
  int tables_right = 0;
  int tables_right_corrected = 0;
};

CaseCounts count_cases(const std::vector<detail::Case>& cases);

std::string summary_text(const std::vector<Result>& results, const CaseCounts& counts);
std::string listing_text(const std::vector<Result>& results);
std::string evidence_text(const Result& result);

/// The whole of docs/errata.md.
std::string errata_page(const std::vector<Result>& errata);

}  // namespace fibsqrt::cli
