#include "checker/io/file.hpp"
#include "cli/commands/common.hpp"
#include "cli/render/regressions.hpp"
#include "cli/render/terminal.hpp"

namespace fibsqrt::cli {
namespace {

Json regress_json(const RegressResult& result) {
  Json json{{"name", result.name}, {"verdict", "missing"}, {"cut_short", Json::array()}};
  if (result.rule != nullptr) {
    json.update(json_of(report_of(result.rule->subject, result.check)));
    const auto small = [](const BigInt& count) { return static_cast<std::uint64_t>(count); };
    const Score& score = result.score;
    json["sample"] = {{"count", small(score.sample)},
                      {"exact", small(score.exact)},
                      {"corrections", small(score.corrections)}};
    json["lengths"] = lengths_json(score.lengths);
  }
  json["regressions"] = result.regressions;
  json["improvements"] = result.improvements;
  json["unconfirmed"] = result.unconfirmed;
  return json;
}

/// Even for --update an existing file is read, so that nothing but a baseline is overwritten.
std::optional<Baseline> baseline_of(const RegressArguments& arguments) {
  const std::string path = text_option("--baseline", arguments.baseline);
  if (arguments.update && (path.empty() || arguments.only)) {
    refuse("--update needs --baseline, and every rule: it excludes --only");
  }
  if (path.empty()) return std::nullopt;
  if (arguments.update) require_writable(path);
  if (arguments.update && !std::filesystem::is_regular_file(path)) return std::nullopt;
  if (!std::filesystem::exists(path))
    refuse("the baseline {} does not exist; --update writes it", path);
  const std::string text =
      (arguments.update ? read_for_update : read_text)(path, max_baseline_bytes);
  if (arguments.update && trim(text).empty()) return std::nullopt;
  return parse_baseline(text, path);
}

/// An update accepts what has changed, but never a rule that breaks its contract or is undecided.
/// Nor does it store what another machine would not find.
Exit update(const std::string& path, const std::vector<RegressResult>& results) {
  Baseline baseline;
  Exit exit = Exit::done;
  bool cut_short = false;
  for (const RegressResult& result : results) {
    if (result.rule == nullptr) continue;
    baseline[result.name] = result.score;
    exit = worse(exit, exit_for(result.score.verdict));
    cut_short = cut_short || !result.check.cut_short.empty();
  }
  std::string obstacle = exit == Exit::done ? "" : "not every rule is proved";
  if (exit == Exit::done && cut_short) {
    exit = Exit::undecided;
    obstacle = "the clock ended a question";
  }
  if (exit == Exit::done) write_file(path, baseline_text(baseline));
  fmt::print(stderr, "fibsqrt: {} {}\n", path,
             exit == Exit::done ? "is written" : "is left as it was, since " + obstacle);
  return exit;
}

}  // namespace

Exit run(const RegressArguments& arguments) {
  const std::vector<NamedRule> rules = rules_in(arguments.rules, arguments.only.value_or(""));
  const std::optional<Baseline> baseline = baseline_of(arguments);
  if (arguments.junit) require_writable(*arguments.junit);
  if (arguments.junit && arguments.update) require_distinct(*arguments.junit, *arguments.baseline);
  const std::vector<std::string> names =
      arguments.only ? std::vector{*arguments.only} : regress_names(rules, baseline);
  if (arguments.list) {
    if (arguments.json) print_json({{"names", names}});
    if (!arguments.json) fmt::print("{}\n", fmt::join(names, "\n"));
    return Exit::done;
  }

  const CheckOptions options = options_of(arguments.solvers);
  std::vector<RegressResult> results;
  Exit exit = Exit::done;
  for (Progress progress("regress"); const std::string& name : names) {
    results.push_back(regress_rule(name, rules, baseline, options));
    exit = worse(exit, exit_for(results.back().overall()));
    progress.show(static_cast<double>(results.size()) / static_cast<double>(names.size()));
  }
  // The notes advise an update.
  for (RegressResult& result : results) {
    if (arguments.update) result.note.clear();
  }
  if (arguments.json) {
    Json json{{"rules", Json::array()}, {"cut_short", Json::array()}};
    for (const RegressResult& result : results) {
      json["rules"].push_back(regress_json(result));
      for (const std::string& name : result.check.cut_short)
        json["cut_short"].push_back(result.name + ": " + name);
    }
    print_json(json);
  } else {
    fmt::print("{}", regress_text(results));
  }
  if (arguments.junit) write_file(*arguments.junit, regress_junit(results));
  return arguments.update ? update(*arguments.baseline, results) : exit;
}

}  // namespace fibsqrt::cli
