#include "cli/render/summary.hpp"

#include <algorithm>

#include "checker/manuscript/replay.hpp"
#include "cli/commands/common.hpp"
#include "cli/render/errata.hpp"
#include "cli/render/terminal.hpp"
#include "fibsqrt/rules.hpp"

namespace fibsqrt::cli {
namespace {

/// The worst that has come of the claims on a promise, or of those among them with a label.
Status verdict_on(const std::vector<Result>& results, std::string_view promise,
                  std::string_view label = "") {
  Status verdict = Status::holds;
  for (const auto& [claim, outcome] : results) {
    if (claim.promise != promise || (!label.empty() && claim.label != label) ||
        outcome.verdict == claim.expected)
      continue;
    if (outcome.verdict != Status::undecided) return Status::refuted;
    verdict = Status::undecided;
  }
  return verdict;
}

std::string tables_text(const std::vector<Case>& cases) {
  int tables = 0;
  int as_printed = 0;
  for (const Case& example : cases) {
    for (const PrintedTable& table : example.tables) {
      if (table.stage) continue;
      ++tables;
      as_printed += compare_grids(table.grid, computed_grid(example, table.view)).empty() ? 1 : 0;
    }
  }
  return fmt::format("{} of the {} tables match in every cell, and {} more once corrected",
                     as_printed, tables, tables - as_printed);
}

bool lacks_a_solver(const Result& result) {
  return result.outcome.verdict == Status::undecided && installed_solvers().empty();
}

}  // namespace

std::vector<Promise> promises_in(const std::vector<Result>& results, const ClaimContext& context) {
  std::vector<Promise> promises;
  std::string_view name;
  const auto promise = [&](std::string_view which, std::string words) {
    promises.push_back({std::move(words), verdict_on(results, name = which), {}});
  };
  const auto shown_by = [&](std::string_view label, const auto& text) {
    const std::string_view method =
        label == "proof" ? "proved" : (label == "case" ? "computed" : "checked");
    if (verdict_on(results, name, label) == Status::holds)
      promises.back().evidence.emplace_back(method, text());
  };
  const auto most_over = [&](const char* rule) { return context.bounds.at(rule).second.over.by; };
  const std::string solvers =
      fmt::format("for every N, by {}", fmt::join(installed_solvers(), " and "));
  const auto at_random = [&] {
    return fmt::format("and at {} random N for each rule, by RapidCheck",
                       grouped(context.settings.depth));
  };

  promise("last-digit", "The rules for the last digit agree with floor(sqrt)");
  shown_by("proof", [&] { return solvers + ": eqs. 1 and 2 give the digit exactly"; });
  shown_by("proof", [&] {
    return fmt::format(
        "eqs. 3 to 5 only estimate it: capped to 9, they are never under and at most {} over",
        std::max({most_over("eq3"), most_over("eq4"), most_over("eq5"), most_over("eq5-short")}));
  });
  shown_by("proof", [] {
    const auto first_n = [](int least_a) { return grouped(100 * least_a * least_a); };
    return fmt::format("those bounds for every N ≥ {}; eq. 5 needs N ≥ {}, and its short form {}",
                       first_n(Eq3::least_a), first_n(Eq5::least_a), first_n(Eq5Short::least_a));
  });
  shown_by("exhaustive", [&] {
    return fmt::format("those bounds at every N below {}, and each corrected digit below {}",
                       bound_text(context.settings.runs_below), bound_text(context.sweep_below()));
  });
  shown_by("random", at_random);
  promise("remainder", "Remainders satisfy eq. 2: each is from 0 to twice the root");
  shown_by("proof", [&] { return solvers + ": each step keeps eq. 2"; });
  shown_by("exhaustive", [&] {
    return "whole roots by each rule, at every N below " + bound_text(context.engine_below());
  });
  shown_by("random", at_random);
  promise("case", fmt::format("The {} examples and the variant 72340000 reproduce",
                              context.cases.size() - 1));
  shown_by("case", [] {
    return "each root, remainder and number on the way, as a model transcribed them";
  });
  shown_by("case", [&] { return tables_text(context.cases); });
  return promises;
}

std::string errata_sentence(const std::vector<Result>& results) {
  std::map<std::string_view, std::size_t> counts;
  for (const ErrataGroup& group : errata_groups(results)) counts[group.title] = group.errata.size();
  return fmt::format(
      "The paper has {} plain errata, {} arguable ones and {} slips. None changes a root.",
      counts["Errata"], counts["Arguable"], counts["Slips"]);
}

std::string claims_sentence(const std::vector<Result>& results) {
  constexpr std::array<std::string_view, status_names.size()> phrases{
      "hold",        "need a precondition", "are errata",
      "are refuted", "are undecided",       "are not checkable"};
  std::vector<std::string> parts;
  for (std::size_t i = 0; i < phrases.size(); ++i) {
    const auto count = std::ranges::count(results, static_cast<Status>(i),
                                          [](const Result& it) { return it.outcome.verdict; });
    if (count > 0) parts.push_back(fmt::format("{} {}", count, phrases.at(i)));
  }
  return fmt::format("Of {} claims, {}.", results.size(), fmt::join(parts, ", "));
}

std::string summary_text(const std::vector<Result>& results, const ClaimContext& context) {
  std::string text = "Fibonacci's square root method, after T. Steihaug, arXiv:2401.12016\n";
  for (const Promise& promise : promises_in(results, context)) {
    text +=
        fmt::format("\n{}: {}\n", with_coloured_verdict(name_of(promise.verdict)), promise.words);
    for (const auto& [method, evidence] : promise.evidence)
      text += fmt::format("  {:<9} {}\n", method, evidence);
  }
  text += fmt::format("\n{}\n{}\n", errata_sentence(results), claims_sentence(results));
  for (const Result& result : results) {
    if (result.outcome.verdict != result.claim.expected && !lacks_a_solver(result))
      text += "\n" + evidence_text(result);
    if (!result.outcome.cut_short.empty())
      text += fmt::format("The clock ended a question of {}.\n", result.claim.id);
  }
  if (std::ranges::any_of(results, lacks_a_solver))
    text += "The proofs need a solver: install z3 or cvc5.\n";
  if (exit_for(results) == Exit::done) text += "All is as expected.\n";
  return text + "\n" +
         aligned({{"fibsqrt table 743", "shows the method"},
                  {"fibsqrt claims --verdict erratum", "lists the errata; --all lists every claim"},
                  {"fibsqrt claims step-keeps-eq2",
                   "gives the evidence for one claim; --find TEXT searches"},
                  {"fibsqrt report -o report.html", "writes a page to read beside the paper"}},
                 "<<");
}

}  // namespace fibsqrt::cli
