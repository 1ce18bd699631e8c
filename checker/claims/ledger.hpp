#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "checker/claims/claim.hpp"

namespace fibsqrt::detail {

/// The claims of one ledger file. They refer to `cases`, which must outlive them.
std::vector<Claim> parse_ledger(std::string_view text, const std::string& file,
                                const std::vector<Case>& cases);

/// One line on its own. `example` may be null.
Outcome check_line(const std::string& line, const Case* example);

/// Those of every file in properties/ledger, which are compiled in.
void add_ledger_claims(std::vector<Claim>& claims);

}  // namespace fibsqrt::detail
