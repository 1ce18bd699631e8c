#include "harness/paper/claim.hpp"

#include <algorithm>
#include <map>

#include "harness/paper/ledger.hpp"
#include "harness/rule/subject.hpp"
#include "harness/text/error.hpp"
#include "harness/text/text.hpp"

namespace fibsqrt::detail {
namespace {

/// By the name of their file, and within one file in the order written.
std::multimap<std::string_view, Declaration>& declarations() {
  static std::multimap<std::string_view, Declaration> all;
  return all;
}

/// From now on `claim` is as expected only if `form` holds too.
void add_form(Claim& claim, const Claim& form) {
  claim.for_any_thread = claim.for_any_thread && form.for_any_thread;
  claim.check = [first = claim.check, further = form.check, expected = claim.expected] {
    Outcome outcome = first();
    if (outcome.verdict != expected && outcome.verdict != Status::undecided) return outcome;
    Outcome other = further();
    if (other.verdict == Status::holds) std::swap(other, outcome);
    other.cut_short.insert(other.cut_short.end(), outcome.cut_short.begin(),
                           outcome.cut_short.end());
    return other;
  };
}

/// The specification groups claims by what they say. A listing starts §2.1 with all the claims of
/// one rule after another, and then gives the induction in the order of its argument.
std::vector<std::string> listed_first() {
  std::vector<std::string> ids;
  for (const Rule& rule : builtin_rules()) {
    for (const char* ending : {"-exact", "-bounds", "-sweep", "-counts", "-engine", "-random"}) {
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

std::vector<Claim> joined(const std::vector<Claim>& forms) {
  std::vector<Claim> claims;
  for (const Claim& form : forms) {
    const auto earlier = std::find_if(claims.begin(), claims.end(),
                                      [&](const Claim& claim) { return claim.id == form.id; });
    const bool further = form.statement.empty();
    if (earlier == claims.end()) {
      if (further) refuse("the claim {} has no statement", quote(form.id));
      claims.push_back(form);
    } else {
      if (!further) refuse("two claims have the id {}", quote(form.id));
      add_form(*earlier, form);
    }
  }
  return claims;
}

std::vector<Claim> all_claims(const ClaimContext& context) {
  std::vector<Claim> forms;
  for (const auto& [file, declaration] : declarations()) declaration(forms, context);
  add_ledger_claims(forms);
  std::vector<Claim> claims = joined(forms);
  const std::vector<std::string> first = listed_first();
  std::stable_sort(claims.begin(), claims.end(), [&](const Claim& x, const Claim& y) {
    if (x.section != y.section) return section_before(x.section, y.section);
    return std::find(first.begin(), first.end(), x.id) <
           std::find(first.begin(), first.end(), y.id);
  });
  return claims;
}

}  // namespace fibsqrt::detail
