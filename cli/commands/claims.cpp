#include "cli/render/claims.hpp"

#include <algorithm>

#include "checker/claims/ledger.hpp"
#include "checker/claims/lookup.hpp"
#include "checker/claims/tex_check.hpp"
#include "checker/io/decode.hpp"
#include "checker/io/file.hpp"
#include "cli/commands/common.hpp"
#include "cli/render/errata.hpp"
#include "cli/render/summary.hpp"
#include "cli/render/terminal.hpp"

namespace fibsqrt::cli {
namespace {

std::vector<Claim> by_id(const std::vector<Claim>& claims, const std::vector<std::string>& wanted) {
  if (wanted.empty()) return claims;
  std::vector<Claim> chosen;
  chosen.reserve(wanted.size());
  for (const std::string& id : wanted) chosen.push_back(claim_named(claims, id));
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
  Json cut_short = Json::array();
  for (const auto& [claim, outcome] : results) {
    Json json{{"id", claim.id},
              {"section", claim.section},
              {"statement", claim.statement},
              {"verdict", name_of(outcome.verdict)},
              {"method", name_of(outcome.method)},
              {"evidence", outcome.evidence},
              {"cut_short", outcome.cut_short}};
    for (const std::string& name : outcome.cut_short) cut_short.push_back(claim.id + ": " + name);
    if (!claim.printed.empty())
      json.update({{"printed", claim.printed}, {"correct", claim.correct}});
    if (claim.paraphrase) json["paraphrase"] = true;
    if (claim.slip) json["slip"] = true;
    if (!claim.repeats.empty()) json["repeats"] = claim.repeats;
    if (!claim.arguable.empty()) json["arguable"] = claim.arguable;
    if (!claim.precondition.empty()) json["precondition"] = claim.precondition;
    claims.push_back(std::move(json));
  }
  return {{"claims", claims}, {"cut_short", cut_short}};
}

Exit run_line(const ClaimsArguments& arguments, const std::vector<Case>& cases) {
  const Case* example = arguments.case_id ? &find_case(cases, *arguments.case_id) : nullptr;
  Result result{};
  result.outcome = check_line(*arguments.line, example);
  result.claim.id = "line";
  result.claim.section = example != nullptr ? example->section : "";
  result.claim.statement = one_line(*arguments.line);
  if (arguments.json) {
    print_json(claims_json({result}));
  } else {
    fmt::print("{}\n", result.outcome.evidence);
  }
  return exit_for({result});
}

Json tex_json(const std::vector<TexLine>& lines) {
  const auto or_null = [](const std::string& text) { return text.empty() ? Json() : Json(text); };
  Json list = Json::array();
  for (const TexLine& it : lines) {
    list.push_back({{"line", it.line},
                    {"text", it.text},
                    {"case", or_null(it.example)},
                    {"verdict", name_of(it.verdict)},
                    {"reason", or_null(it.reason)}});
    if (!it.erratum.empty()) list.back()["erratum"] = it.erratum;
  }
  return list;
}

/// "8 hold, 2 refuted (1 a known erratum), 0 undecided, 2 cannot be judged".
std::string tex_counts(const std::vector<TexLine>& lines) {
  const auto count = [&](Status verdict) {
    return std::ranges::count(lines, verdict, &TexLine::verdict);
  };
  const auto known = std::ssize(lines) - std::ranges::count(lines, "", &TexLine::erratum);
  return fmt::format("{} hold, {} refuted{}, {} undecided, {} cannot be judged",
                     count(Status::holds), count(Status::refuted),
                     known == 0 ? "" : fmt::format(" ({} new)", count(Status::refuted) - known),
                     count(Status::undecided), count(Status::not_checkable));
}

Exit run_tex(const ClaimsArguments& arguments, const std::vector<Case>& cases) {
  const std::string file = text_option("--tex", arguments.tex);
  const std::string name = input_name(file);
  const auto [lines, tables] =
      check_tex(decode_text(read_bytes(file, max_tex_bytes), name), name, cases);
  if (lines.empty()) refuse("{}: no formula in it states a relation", name);
  if (arguments.json) print_json({{"lines", tex_json(lines)}, {"tables", tex_json(tables)}});
  for (const TexLine& it : lines) {
    const bool is_shown =
        arguments.all || it.verdict == Status::refuted || it.verdict == Status::undecided;
    if (arguments.json || !is_shown) continue;
    fmt::print("{}:{}: {}{}{}\n  {}\n{}", name, it.line, name_of(it.verdict),
               it.example.empty() ? "" : " in " + it.example,
               it.erratum.empty() ? "" : ", the known erratum " + it.erratum, one_line(it.text),
               indented(it.reason, 2));
  }
  if (!arguments.json) {
    if (!tables.empty())
      fmt::print("{} table{}: {}\n", tables.size(), tables.size() == 1 ? "" : "s",
                 tex_counts(tables));
    fmt::print("{} lines: {}{}\n", lines.size(), tex_counts(lines),
               arguments.all ? "" : " (--all lists them)");
  }
  return std::ranges::count(lines, Status::refuted, &TexLine::verdict) > 0 ? Exit::not_as_expected
                                                                           : Exit::done;
}

std::vector<Claim> chosen_claims(const ClaimsArguments& arguments, const ClaimContext& context) {
  const std::string ledger = text_option("--ledger", arguments.ledger);
  std::vector<Claim> claims = arguments.ledger
                                  ? parse_ledger(read_text(ledger), ledger, context.cases)
                                  : all_claims(context);
  const bool is_plain = arguments.ids.empty() && !arguments.all && !arguments.find &&
                        !arguments.ledger && !arguments.section && !arguments.verdict &&
                        !arguments.errata_page;
  if (arguments.cases) {
    // The claims on a case and on its misprinted table are the only ones that have no lines.
    const auto others = std::stable_partition(claims.begin(), claims.end(), [](const Claim& claim) {
      return !claim.example.empty() && claim.lines.empty();
    });
    if (is_plain) claims.erase(others, claims.end());
  }
  claims = by_id(claims, arguments.ids);
  if (arguments.section) keep_section(claims, trim(*arguments.section));
  return claims;
}

/// Those that a search finds. Claims are run for their evidence where that may decide, and not
/// again.
std::vector<Claim> found_claims(std::vector<Claim> claims, const std::string& text) {
  std::vector<Claim> skimmed = claims;
  for (Claim& claim : skimmed) {
    if (!claim.is_quick() && !may_find_evidence(text)) claim.check = [] { return Outcome{}; };
  }
  const std::vector<Result> results = run_claims(skimmed);
  std::vector<Claim> found;
  for (std::size_t i = 0; i < claims.size(); ++i) {
    const Outcome& outcome = results[i].outcome;
    if (!is_found(claims[i], outcome.evidence, text)) continue;
    if (!outcome.evidence.empty()) claims[i].check = [outcome] { return outcome; };
    found.push_back(std::move(claims[i]));
  }
  if (found.empty()) refuse("--find: no claim mentions {}", quote(text));
  return found;
}

/// A search makes the least effort for each claim that it runs.
Settings settings_for_a_search() {
  return Settings::from_environment(
      {.depth = 100, .sweep_below = 1'000'000, .runs_below = 1'000'000});
}

void print_results(const std::vector<Result>& results, const ClaimsArguments& arguments,
                   const ClaimContext& context) {
  const bool lists = arguments.all || arguments.section || arguments.find || arguments.verdict;
  if (arguments.json) {
    print_json(claims_json(results));
  } else if (arguments.errata_page) {
    fmt::print("{}", errata_page(results));
  } else if (!arguments.ids.empty() || arguments.ledger || (arguments.cases && !lists)) {
    for (const Result& result : results) fmt::print("{}", evidence_text(result));
  } else if (lists) {
    fmt::print("{}", results.empty() ? "No claim has that verdict.\n" : listing_text(results));
  } else {
    fmt::print("{}", summary_text(results, context));
  }
}

}  // namespace

Exit run(const ClaimsArguments& arguments) {
  const ClaimContext context{load_cases(text_option("--cases", arguments.cases)),
                             arguments.find ? settings_for_a_search() : settings_for_a_reader()};
  const bool picks_claims = !arguments.ids.empty() || arguments.find || arguments.ledger ||
                            arguments.section || arguments.verdict || arguments.errata_page;
  if (arguments.line && (picks_claims || arguments.all || arguments.tex))
    refuse("--line checks one line, and goes only with --case, --cases and --json");
  if (arguments.tex && (picks_claims || arguments.case_id))
    refuse("--tex checks one file, and goes only with --all, --cases and --json");
  if (arguments.tex) return run_tex(arguments, context.cases);
  if (arguments.line) return run_line(arguments, context.cases);
  if (arguments.case_id) refuse("--case goes with --line; for a case's own claim, give its ID");
  std::vector<Claim> claims = chosen_claims(arguments, context);
  if (arguments.find) claims = found_claims(std::move(claims), *arguments.find);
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

  const bool only_finds =
      arguments.find && !arguments.json && !verdict && !may_find_evidence(*arguments.find);
  for (Claim& claim : claims) {
    if (only_finds && !claim.is_quick())
      claim.check = [expected = claim.expected] { return Outcome{expected, Method::none, ""}; };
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
  print_results(results, arguments, context);
  if (only_finds && !std::ranges::all_of(claims, &Claim::is_quick))
    fmt::print("fibsqrt claims ID runs a claim, and shows its evidence.\n");
  return exit;
}

}  // namespace fibsqrt::cli
