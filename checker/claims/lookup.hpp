#pragma once

#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "checker/claims/claim.hpp"

namespace fibsqrt::detail {

// A search and a claim are each cut into words. A claim is found if it has all those of the search,
// where a word of three letters or more may be a part of one of its own. The report's page does the
// same, with this pattern, these spellings and each claim's words.

/// A word, a digit such as β₂, or a number along with what it numbers, as in "eq. 4", "§4.11", "√7"
/// and "C:3". It is for text in lower case. Group 1 is what is numbered, and group 2 the number.
inline constexpr std::string_view word_pattern =
    R"((?:(\b(?:eqs?|equations?|inequality|fig|figures?|lines?|comments?|sections?|sqrt|[cl](?=:))|§|√)[. (:-]*)?)"
    R"((\d{1,3}(?:,\d{3})+(?!\d)|\d+(?:\.\d+)?)|(?:α|β)(?:₀|₁|₂|₃|₄|₅|₆|₇|₈|₉)|[a-z]+)";

/// The words that count as another.
const std::map<std::string, std::string>& other_spellings();

/// All by which a claim is found: what it says, its section, its lines and their labels, its
/// figures, the verdict expected, and the digits, roots and longer numbers in its `evidence`.
std::set<std::string> words_of(const Claim& claim, std::string_view evidence);

/// Whether a search has a word that may stand in the evidence of a sweep or a proof.
bool may_find_evidence(std::string_view text);

bool is_found(const Claim& claim, std::string_view evidence, std::string_view text);

/// Refuses an unknown ID, and suggests those that mention it or are spelt like it.
const Claim& claim_named(const std::vector<Claim>& claims, std::string_view id);

}  // namespace fibsqrt::detail
