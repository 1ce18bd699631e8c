#include "properties/claims/claim.hpp"

#include <algorithm>

#include "manuscript_cases/input/error.hpp"
#include "manuscript_cases/input/text.hpp"
#include "properties/claims/ledger.hpp"
#include "properties/proof/explain.hpp"
#include "properties/proof/extremes.hpp"

namespace fibsqrt::detail {

std::vector<Claim> all_claims(const ClaimContext& context) {
  std::vector<Claim> claims;
  add_rule_claims(claims, context);
  add_theorems(claims, context);
  add_case_claims(claims, context);
  add_fraction_claims(claims, context);
  add_ledger_claims(claims);
  std::set<std::string> ids;
  for (const Claim& claim : claims) {
    if (!ids.insert(claim.id).second) refuse("two claims have the id {}", quote(claim.id));
  }
  std::stable_sort(claims.begin(), claims.end(), [](const Claim& x, const Claim& y) {
    return section_before(x.section, y.section);
  });
  return claims;
}

Claim random_claim(const std::string& id, const std::string& section, const std::string& statement,
                   std::size_t digits, const Settings& settings,
                   const std::function<std::string(const BigInt&)>& fault) {
  const auto check = [=] {
    const Search<BigInt> search =
        search_numbers(power_of_ten(digits) - 1, settings,
                       [&](const BigInt& n) { return trial_of(fault(n).empty()); });
    if (!search.failure) {
      return holds_if(search.passed(), Method::checked,
                      fmt::format("{} random N of up to {} digits, aimed at boundaries (seed {})",
                                  grouped(search.cases), grouped(digits), settings.seed));
    }
    return holds_if(false, Method::checked,
                    fmt::format("fails at N = {} (shrunk): {}\nreplay: {}", *search.failure,
                                fault(*search.failure), settings.replay("fibsqrt claims " + id)));
  };
  return {id, section, "random", statement, check};
}

Outcome prove(const Term& premise, const Term& conclusion, const ProofOptions& options) {
  Prover prover(options);
  Finding finding = prover.find(premise, "premise", "");
  if (finding.none()) return {Status::undecided, Method::none, "no step meets the premise"};
  if (finding.found()) {
    const Term goal = premise && !conclusion;
    finding = prover.find(goal, "theorem", "");
    if (finding.found()) {
      const Instance at = smallest_step(prover, goal, *finding.instance, "smallest").instance;
      return holds_if(false, Method::computed, fmt::format("fails at N = {}", at.n));
    }
  }
  if (!finding.none()) return {Status::undecided, Method::none, finding.trouble};
  return {Status::holds, Method::proved,
          fmt::format("proved for all N by {}", fmt::join(finding.solvers, " and "))};
}

}  // namespace fibsqrt::detail
