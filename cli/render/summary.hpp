#pragma once

#include "cli/render/claims.hpp"

// What a run of all the claims comes to, for `fibsqrt claims` and the head of the report.

namespace fibsqrt::cli {

struct Promise {
  std::string words;
  detail::Status verdict;
  /// Each method and what it covers. Only what has held is listed.
  std::vector<std::pair<std::string_view, std::string>> evidence;
};

/// The rules agree with floor(sqrt), remainders meet eq. 2, and the examples reproduce.
std::vector<Promise> promises_in(const std::vector<Result>& results,
                                 const detail::ClaimContext& context);

std::string errata_sentence(const std::vector<Result>& results);
std::string claims_sentence(const std::vector<Result>& results);

std::string summary_text(const std::vector<Result>& results, const detail::ClaimContext& context);

}  // namespace fibsqrt::cli
