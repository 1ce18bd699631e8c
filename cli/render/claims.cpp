#include "cli/render/claims.hpp"

#include <algorithm>
#include <future>
#include <map>
#include <mutex>

#include "cli/commands/common.hpp"
#include "cli/render/errata.hpp"
#include "cli/render/terminal.hpp"
#include "harness/cases/replay.hpp"

namespace fibsqrt::cli {
namespace {

using Rows = std::vector<std::vector<std::string>>;

std::string section_text(std::string_view section) {
  return section.empty() ? "" : fmt::format("§{}", section);
}

std::string rules_block(const std::vector<Result>& results) {
  Rows rows;
  for (const auto& [claim, outcome] : results) {
    if (!claim.brief.empty()) rows.push_back({claim.id, verdict_text(outcome), claim.brief});
  }
  Rows formulas;
  for (const Rule& rule : builtin_rules())
    formulas.push_back({rule.name, std::string(builtin_formula(rule.name))});
  return fmt::format("Rules for the last digit\n{}{}\n{}", aligned(formulas, "<<"),
                     indented(step_note, 2), aligned(rows, "<<<"));
}

std::string sections_block(const std::vector<Result>& results) {
  using Counts = std::array<int, status_names.size()>;
  std::map<std::string, Counts> sections;
  Counts all{};
  for (const auto& [claim, outcome] : results) {
    const auto verdict = static_cast<std::size_t>(outcome.verdict);
    ++sections[claim.section.empty() ? "none"
                                     : "§" + claim.section.substr(0, claim.section.find('.'))]
          .at(verdict);
    ++all.at(verdict);
  }
  Rows rows{{""}};
  rows[0].insert(rows[0].end(), status_names.begin(), status_names.end());
  const auto add = [&](const std::string& name, const Counts& counts) {
    rows.push_back({name});
    for (const int count : counts) rows.back().push_back(count == 0 ? "·" : std::to_string(count));
  };
  for (const auto& [section, counts] : sections) add(section, counts);
  add("all", all);
  return fmt::format("{} claims\n{}", results.size(), aligned(rows, "<>>>>>>"));
}

bool lacks_a_solver(const Result& result) {
  return result.outcome.verdict == Status::undecided && installed_solvers().empty();
}

std::string exceptions_block(const std::vector<Result>& results) {
  Rows conditional;
  std::string surprises;
  for (const Result& result : results) {
    const Claim& claim = result.claim;
    if (result.outcome.verdict == Status::conditional) {
      conditional.push_back({"§" + claim.section, claim.id, "needs " + claim.precondition});
    } else if (result.outcome.verdict != claim.expected && !lacks_a_solver(result)) {
      surprises += "\n" + evidence_text(result);
    }
  }
  std::string text = "Conditional\n" + aligned(conditional, "<<<");
  for (const ErrataGroup& group : errata_groups(results)) {
    Rows rows;
    for (const Erratum& erratum : group.errata) {
      rows.push_back({erratum.again ? "again" : section_text(erratum.claim->section),
                      erratum.claim->id, erratum.printed() + "  →  " + erratum.claim->correct});
    }
    text += fmt::format("\n{} (printed → right). {}\n{}", group.title, group.summary,
                        aligned(rows, "<<<"));
  }
  return text + surprises;
}

}  // namespace

std::vector<Result> run_claims(const std::vector<Claim>& claims) {
  // The claims that are computed for given numbers take next to no time.
  const auto weight = [](const Claim& claim) {
    return claim.label == "paper" || claim.label == "case" ? 1.0 : 100.0;
  };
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

CaseCounts count_cases(const std::vector<Case>& cases) {
  CaseCounts counts;
  for (const Case& example : cases) {
    ++counts.cases;
    counts.cases_right += replay(example).mismatches.empty() ? 1 : 0;
    for (const PrintedTable& table : example.tables) {
      if (table.stage) continue;
      const Grid computed = computed_grid(example, table.view);
      ++counts.tables;
      if (compare_grids(table.grid, computed).empty()) {
        ++counts.tables_right;
      } else if (table.misprint && compare_grids(table.misprint->corrected, computed).empty()) {
        ++counts.tables_right_corrected;
      }
    }
  }
  return counts;
}

std::string summary_text(const std::vector<Result>& results, const CaseCounts& counts) {
  const Exit exit = exit_for(results);
  std::string closing = "All is as expected.";
  if (exit == Exit::not_as_expected) closing = "Not as expected: see the refuted claims above.";
  if (exit == Exit::undecided) closing = "Some claims are undecided: see above.";
  if (const auto lacking = std::count_if(results.begin(), results.end(), lacks_a_solver);
      lacking > 0) {
    closing = fmt::format(
        "{}{} claims are undecided, since their proofs need a solver: install z3 or cvc5.\n"
        "The sweeps, the random cases and the paper's arithmetic need none, and were checked.\n",
        exit == Exit::undecided ? "" : closing + "\n", lacking);
  }
  for (const auto& [claim, outcome] : results) {
    if (!outcome.cut_short.empty())
      closing = fmt::format("The clock ended a question of {}.\n{}", claim.id, closing);
  }
  return fmt::format(
      "Fibonacci's square root method, after T. Steihaug, arXiv:2401.12016\n{}\n\n{}\n"
      "Manuscript cases\n  {} of {} cases reproduce\n"
      "  {} of {} boxed tables match in every cell, and {} more once corrected\n"
      "  Not all of the paper's are written down alike: see `fibsqrt claims one-method`\n\n{}\n{}\n"
      "{}{}`fibsqrt claims ID` shows the evidence, `--find TEXT` searches, and `--all` lists.\n",
      numbering_note, rules_block(results), counts.cases_right, counts.cases, counts.tables_right,
      counts.tables, counts.tables_right_corrected, sections_block(results),
      exceptions_block(results), closing, closing.ends_with('\n') ? "" : " ");
}

std::string cases_text(const std::vector<Result>& results) {
  std::string text;
  for (const Result& result : results) {
    if (result.claim.label == "case") text += evidence_text(result) + "\n";
  }
  return text;
}

std::string listing_text(const std::vector<Result>& results) {
  Rows rows;
  for (const auto& [claim, outcome] : results) {
    rows.push_back({section_text(claim.section), claim.id, verdict_text(outcome), claim.statement});
  }
  return aligned(rows, "<<<<", "");
}

std::string evidence_text(const Result& result) {
  const Claim& claim = result.claim;
  std::string text = fmt::format(
      "{}{}: {}\n  {}\n", claim.id, claim.section.empty() ? "" : " (§" + claim.section + ")",
      with_coloured_verdict(verdict_text(result.outcome)), claim.statement);
  if (!claim.printed.empty()) {
    text += fmt::format("  printed: {}\n  correct: {}\n", Erratum{&claim}.printed(), claim.correct);
  }
  if (!claim.repeats.empty()) text += "  repeats: " + claim.repeats + "\n";
  if (!claim.arguable.empty()) text += "  arguable: " + claim.arguable + "\n";
  if (!claim.precondition.empty()) text += "  precondition: " + claim.precondition + "\n";
  return text + "  evidence:\n" + indented(result.outcome.evidence, 4);
}

}  // namespace fibsqrt::cli
