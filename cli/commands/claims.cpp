#include "cli/render/claims.hpp"

#include <algorithm>

#include "cli/commands/common.hpp"

namespace fibsqrt::cli {
namespace {

std::vector<Claim> by_id(const std::vector<Claim>& claims, const std::vector<std::string>& wanted) {
  if (wanted.empty()) return claims;
  std::vector<std::string> ids;
  ids.reserve(claims.size());
  for (const Claim& claim : claims) ids.push_back(lower_case(claim.id));
  std::vector<Claim> chosen;
  for (const std::string& id : wanted) {
    const auto found = std::find(ids.begin(), ids.end(), lower_case(trim(id)));
    if (found == ids.end()) {
      const std::string hint = suggestion(id, ids);
      refuse("unknown claim {}{}", quote(id), hint.empty() ? "; --all lists them" : hint);
    }
    chosen.push_back(claims[static_cast<std::size_t>(found - ids.begin())]);
  }
  return chosen;
}

void keep_section(std::vector<Claim>& claims, std::string section) {
  if (section.starts_with("§")) section.erase(0, std::string_view("§").size());
  std::erase_if(claims, [&](const Claim& claim) {
    return claim.section != section && !claim.section.starts_with(section + ".");
  });
  if (claims.empty()) refuse("--section: no claim is in section {}", quote(section));
}

Json claims_json(const std::vector<Result>& results) {
  Json claims = Json::array();
  for (const auto& [claim, outcome] : results) {
    Json json{{"id", claim.id},
              {"section", claim.section},
              {"statement", claim.statement},
              {"verdict", name_of(outcome.verdict)},
              {"method", name_of(outcome.method)},
              {"evidence", outcome.evidence}};
    if (!claim.printed.empty())
      json.update({{"printed", claim.printed}, {"correct", claim.correct}});
    if (!claim.precondition.empty()) json["precondition"] = claim.precondition;
    claims.push_back(std::move(json));
  }
  return {{"claims", claims}};
}

}  // namespace

Exit run(const ClaimsArguments& arguments) {
  const ClaimContext context{load_cases(text_option("--cases", arguments.cases)),
                             Settings::from_environment()};
  std::vector<Claim> claims = by_id(all_claims(context), arguments.ids);
  if (arguments.section) keep_section(claims, trim(*arguments.section));
  std::optional<Status> verdict;
  if (arguments.verdict) {
    verdict = static_cast<Status>(
        choice_option("--verdict", *arguments.verdict, {status_names.begin(), status_names.end()}));
  }
  if (arguments.errata_page) verdict = Status::erratum;
  // Any claim can turn out refuted or undecided, but no claim gets another verdict unexpectedly.
  if (verdict && verdict != Status::refuted && verdict != Status::undecided) {
    std::erase_if(claims, [&](const Claim& claim) { return claim.expected != verdict; });
  }

  std::vector<Result> results = run_claims(claims);
  const Exit exit = exit_for(results);
  std::erase_if(results, [&](const Result& result) {
    const bool hidden = verdict && result.outcome.verdict != verdict;
    if (hidden && result.outcome.verdict != result.claim.expected) {
      fmt::print(stderr, "fibsqrt: {} is {}\n", result.claim.id, name_of(result.outcome.verdict));
    }
    return hidden;
  });
  if (arguments.json) {
    print_json(claims_json(results));
  } else if (arguments.errata_page) {
    fmt::print("{}", errata_page(results));
  } else if (!arguments.ids.empty()) {
    for (const Result& result : results) fmt::print("{}", evidence_text(result));
  } else if (arguments.all || arguments.section || verdict) {
    fmt::print("{}", results.empty() ? "No claim has that verdict.\n" : listing_text(results));
  } else {
    fmt::print("{}", summary_text(results, count_cases(context.cases)));
  }
  return exit;
}

}  // namespace fibsqrt::cli
