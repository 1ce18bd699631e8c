#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "harness/paper/claim.hpp"

namespace fibsqrt::detail {

/// The claims whose ID, words or lines have the words and numbers of `text` in a row, or failing
/// that, anywhere. Signs and case do not count, and a number must match whole.
std::vector<Claim> claims_with(const std::vector<Claim>& claims, std::string_view text);

/// Refuses an unknown ID, and suggests those that mention it or are spelt like it.
const Claim& claim_named(const std::vector<Claim>& claims, std::string_view id);

}  // namespace fibsqrt::detail
