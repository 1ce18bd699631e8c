#include "checker/claims/claim.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "checker/claims/ledger.hpp"
#include "checker/contract/rule_under_test.hpp"
#include "checker/io/error.hpp"
#include "checker/io/text.hpp"

namespace fibsqrt::detail {
namespace {

/// By the name of their file, and within one file in the order written.
std::multimap<std::string_view, Declaration>& declarations() {
  static std::multimap<std::string_view, Declaration> all;
  return all;
}

/// The specification groups claims by what they say. A listing starts §2.1 with all the claims of
/// one rule after another, and then gives the induction in the order of its argument.
std::vector<std::string> listed_first() {
  std::vector<std::string> ids;
  for (const Rule& rule : builtin_rules()) {
    for (const char* ending :
         {"-exact", "-bounds", "-digit", "-every-n", "-sweep", "-counts", "-engine", "-random"}) {
      ids.push_back(rule.name + ending);
    }
  }
  ids.insert(ids.end(),
             {"first-digit", "residual-identity", "true-digit", "correction", "step-keeps-eq2"});
  return ids;
}

}  // namespace

bool declare(std::string_view file, Declaration declaration) {
  declarations().emplace(file, declaration);
  return true;
}

void require_distinct_ids(const std::vector<Claim>& claims) {
  std::set<std::string> ids;
  for (const Claim& claim : claims) {
    if (claim.statement.empty()) refuse("the claim {} has no statement", quote(claim.id));
    if (!ids.insert(claim.id).second) refuse("two claims have the id {}", quote(claim.id));
  }
}

std::vector<Claim> all_claims(const ClaimContext& context) {
  std::vector<Claim> claims;
  for (const auto& [file, declaration] : declarations()) declaration(claims, context);
  add_ledger_claims(claims);
  require_distinct_ids(claims);
  const std::vector<std::string> first = listed_first();
  std::stable_sort(claims.begin(), claims.end(), [&](const Claim& x, const Claim& y) {
    if (x.section != y.section) return section_before(x.section, y.section);
    return std::find(first.begin(), first.end(), x.id) <
           std::find(first.begin(), first.end(), y.id);
  });
  return claims;
}

}  // namespace fibsqrt::detail
