#include "cli/render/claims.hpp"

#include <algorithm>
#include <future>
#include <mutex>

#include "cli/commands/common.hpp"
#include "cli/render/errata.hpp"
#include "cli/render/terminal.hpp"

namespace fibsqrt::cli {
namespace {

using Rows = std::vector<std::vector<std::string>>;

std::string section_text(std::string_view section) {
  return section.empty() ? "" : fmt::format("§{}", section);
}

}  // namespace

std::vector<Result> run_claims(const std::vector<Claim>& claims) {
  const auto weight = [](const Claim& claim) { return claim.is_quick() ? 1.0 : 100.0; };
  double total = 0;
  for (const Claim& claim : claims) total += weight(claim);
  Progress progress("claims");
  std::vector<Result> results(claims.size());
  std::mutex shown;
  double done = 0;
  const auto run_those = [&](bool for_any_thread) {
    for (std::size_t i = 0; i < claims.size(); ++i) {
      if (claims[i].for_any_thread != for_any_thread) continue;
      results[i] = {claims[i], claims[i].check()};
      const std::lock_guard lock(shown);
      progress.show((done += weight(claims[i])) / total);
    }
  };
  // The other claims keep one core busy, so the sweeps run beside them.
  std::future<void> sweeps =
      std::async(std::launch::async | std::launch::deferred, run_those, true);
  run_those(false);
  sweeps.get();
  return results;
}

Exit exit_for(const std::vector<Result>& results) {
  Exit exit = Exit::done;
  for (const auto& [claim, outcome] : results) {
    if (outcome.verdict == claim.expected) continue;
    exit =
        worse(exit, outcome.verdict == Status::undecided ? Exit::undecided : Exit::not_as_expected);
  }
  return exit;
}

std::string verdict_text(const Outcome& outcome) {
  const std::string verdict(name_of(outcome.verdict));
  return outcome.method == Method::none ? verdict
                                        : fmt::format("{}, {}", verdict, name_of(outcome.method));
}

std::string listing_text(const std::vector<Result>& results) {
  Rows rows;
  for (const auto& [claim, outcome] : results) {
    rows.push_back({section_text(claim.section), claim.id,
                    outcome.evidence.empty() ? "not run" : verdict_text(outcome), claim.statement});
  }
  return fitted(rows);
}

std::string evidence_text(const Result& result) {
  const Claim& claim = result.claim;
  std::string text = fmt::format(
      "{}{}: {}\n  {}\n", claim.id, claim.section.empty() ? "" : " (§" + claim.section + ")",
      with_coloured_verdict(verdict_text(result.outcome)), claim.statement);
  if (!claim.printed.empty()) {
    text += fmt::format("  printed: {}\n  correct: {}\n", Erratum{&claim}.printed(), claim.correct);
  }
  if (const std::string beside = Erratum{&claim}.beside();
      !claim.printed.empty() && !beside.empty())
    text += "  about: " + beside + "\n";
  if (!claim.repeats.empty()) text += "  repeats: " + claim.repeats + "\n";
  if (!claim.arguable.empty()) text += "  arguable: " + claim.arguable + "\n";
  if (!claim.precondition.empty()) text += "  precondition: " + claim.precondition + "\n";
  return text + "  evidence:\n" + indented(result.outcome.evidence, 4);
}

}  // namespace fibsqrt::cli
