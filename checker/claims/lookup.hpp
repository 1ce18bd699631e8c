#pragma once

#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "checker/claims/claim.hpp"

namespace fibsqrt::detail {

// A search and a claim are each cut into words, and a claim is found if it has all those of the
// search. The report's page does the same, with this pattern, these spellings and each claim's
// words.

/// A word, or a number along with what it numbers, as in "eq. 4" and "Figure 5". It is for text in
/// lower case. Group 1 is what is numbered, and group 2 the number.
inline constexpr std::string_view word_pattern =
    R"((?:\b(eqs?|equations?|inequality|fig|figures?|lines?|comments?)[. (-]*)?(\d{1,3}(?:,\d{3})+(?!\d)|\d+)|[a-z]+)";

/// The words that count as another.
const std::map<std::string, std::string>& other_spellings();

/// All by which a claim is found: what it says, its lines, its figures and the verdict expected.
std::set<std::string> words_of(const Claim& claim);

std::vector<Claim> claims_with(const std::vector<Claim>& claims, std::string_view text);

/// Refuses an unknown ID, and suggests those that mention it or are spelt like it.
const Claim& claim_named(const std::vector<Claim>& claims, std::string_view id);

}  // namespace fibsqrt::detail
