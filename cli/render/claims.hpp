#pragma once

#include <string>
#include <vector>

#include "cli/commands/commands.hpp"
#include "harness/paper/claim.hpp"

namespace fibsqrt::cli {

inline constexpr std::string_view numbering_note =
    "Sections and equations are numbered as in the arXiv source. The journal version (Mathematics\n"
    "12(6):889) numbers its equations differently.";

inline constexpr std::string_view step_note =
    "a is the root so far and r its remainder, b1 is the next digit of N, c is r with the next "
    "two\n"
    "joined, and the base B is 10.";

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
/// The evidence for each case.
std::string cases_text(const std::vector<Result>& results);
std::string listing_text(const std::vector<Result>& results);
std::string evidence_text(const Result& result);

}  // namespace fibsqrt::cli
