#include "checker/property/report.hpp"

#include "checker/io/error.hpp"
#include "checker/process/environment.hpp"

namespace fibsqrt::detail {
namespace {

/// A row shows a number whole up to so many digits. An N may have more, since it is to be copied.
constexpr std::size_t longest_number = 80;
constexpr std::size_t longest_n = 400;

/// `text` with each number of more than `most` digits cut down to its ends.
std::string with_short_numbers(std::string text, std::size_t most) {
  constexpr std::size_t kept = 16;
  constexpr const char* digits = "0123456789";
  for (std::size_t start = text.find_first_of(digits); start != std::string::npos;) {
    std::size_t length = std::min(text.find_first_not_of(digits, start), text.size()) - start;
    if (length > most) {
      const std::string cut =
          fmt::format("{}…{} ({} digits)", text.substr(start, kept),
                      text.substr(start + length - kept, kept), grouped(length));
      text.replace(start, std::exchange(length, cut.size()), cut);
    }
    start = text.find_first_of(digits, start + length);
  }
  return text;
}

/// "below 10^6", or "from 2^62 below 2^63" where the work has started beyond the first N.
std::string range_text(const Domain& domain, const BigInt& from, const BigInt& below) {
  const bool is_later = domain.base != any_base && from > domain.first;
  return (is_later ? "from " + bound_text(from) + " and " : "") + "below " + bound_text(below);
}

}  // namespace

void Report::add(std::string_view label, const std::string& text) {
  if (!text.empty()) rows.push_back({std::string(label), text});
}

void Report::add(std::string_view label, const std::string& value, const std::string& working) {
  if (value.size() <= 20 && !working.empty())
    return add(label, fmt::format("{:<10} {}", value, working));
  add(label, value);
  add("", working);
}

std::string row(std::string_view label, std::string_view text) {
  return fmt::format("  {:<12} {}\n", label, text);
}

std::string text_of(const Report& report) {
  return fmt::format(
      "{}{}: {}\n{}", report.is_empty ? "nothing checked" : verdict_name(report.verdict),
      report.by_exhaustion ? " by exhaustion" : "", report.headline, rows_text(report.rows));
}

std::string rows_text(const std::vector<ReportRow>& rows) {
  std::string whole;
  std::string text;
  for (const ReportRow& it : rows) {
    const bool has_n = it.label.ends_with('N') || it.label == "see it";
    whole += row(it.label, it.text);
    text += row(it.label, with_short_numbers(it.text, has_n ? longest_n : longest_number));
  }
  if (text == whole || environment("FIBSQRT_LONG_NUMBERS").value_or("0") != "0") return whole;
  return text + row("", "FIBSQRT_LONG_NUMBERS=1 shows the numbers with … whole");
}

Json json_of(const Report& report) {
  Json json{{"verdict", verdict_name(report.verdict)}};
  json.update(report.fields);
  json.emplace("counterexample", nullptr);
  return json;
}

void add_counterexample(Report& report, const Counterexample& example, const std::string& working) {
  const char* label = example.repeats ? (example.shrunk ? "shrunk N" : "N") : "failed at N";
  if (example.smallest) label = "smallest N";
  const std::string n = to_decimal(example.instance.n);
  report.add(label, n, working);
  if (!example.smallest) report.add("", "not known to be the smallest");
  if (!example.repeats)
    report.add("", "but not when called on that N alone, so other calls have a part in it");
  report.fields["counterexample"].update({{"n", n}, {"smallest", example.smallest}});
  if (example.compiler.empty()) return;
  report.add("compiled by", fmt::format("{}, {}", example.compiler, example.difference));
  report.fields["counterexample"]["compiler"] = example.compiler;
}

void add_failing_step(Report& report, const Domain& domain, const Counterexample& example) {
  const Step<BigInt>& step = example.instance.step;
  if (domain.base == any_base)
    report.add(example.smallest ? "least base" : "base", to_decimal(step.B));
  add_counterexample(report, example,
                     fmt::format("a = {}, r = {}, next digits {} {}, c = {}", step.a, step.r,
                                 step.b1, step.b0, step.c));
  report.fields["counterexample"]["base"] = to_decimal(step.B);
}

void add_true_digit(Report& report, const SolvedStep& at) {
  const BigInt root = at.step.B * at.step.a + at.digit;
  report.add("true digit", to_decimal(at.digit),
             fmt::format("{}² + {} = {}", root, at.n - root * root, at.n));
  report.fields["counterexample"]["expected"] = digit_json(at.digit, at.step.B);
}

void add_compiled_runs(Report& report, const Evidence& evidence) {
  if (!evidence.compiled) return;
  const CompiledRuns& runs = *evidence.compiled;
  const auto listed = [](const std::vector<std::string>& names) {
    return fmt::format("the code of {}", fmt::join(names, " and of "));
  };
  if (runs.compilers.empty()) {
    report.add("witness", "none: no compiled code can run here, so all rests on our reading");
  } else if (!runs.confirming.empty()) {
    report.add("witness", listed(runs.confirming) + " was run, and fails at that N");
  } else if (!evidence.counterexample && !evidence.is_misread()) {
    report.add("witness",
               runs.tested == 0
                   ? "none: no N that was tried makes a call, so all rests on our reading"
                   : fmt::format("{} was run, and agrees with our reading at {} N",
                                 listed(runs.compilers), grouped(runs.tested)));
  }
  if (!evidence.counterexample) report.add("no proof", runs.difference);
  Json left_out = Json::array();
  for (const auto& [compiler, reason] : runs.left_out) {
    report.add("left out", fmt::format("{}: {}", compiler, reason));
    left_out.push_back({{"compiler", compiler}, {"reason", reason}});
  }
  report.fields["compiled"] = {
      {"by", runs.compilers},
      {"left_out", left_out},
      {"tested", runs.tested},
      {"confirming", runs.confirming},
      {"difference", evidence.is_misread() ? Json(runs.difference) : Json()}};
}

void add_decision(Report& report, const Domain& domain, const Decision& decision) {
  add_compiled_runs(report, decision);
  const std::optional<Counterexample>& example = decision.counterexample;
  const bool proved = decision.verdict == Verdict::proved;
  const bool is_smallest = example && example->smallest;
  const Tally& swept = decision.swept;
  if (decision.exhausted) {
    report.add("proved by",
               fmt::format("exhaustion: {} every N of the domain",
                           decision.has_term ? "interval arithmetic on" : "a call at"));
  } else if (decision.clear_below > swept.below && !is_smallest && !proved) {
    report.add("by runs",
               "no N " + range_text(domain, swept.from, decision.clear_below) + " breaks it");
  }
  const bool is_partial = decision.solvers_from > 0;
  if (!decision.solvers.empty() && decision.verdict != Verdict::undecided) {
    const std::string part = fmt::format(", from N = {} on, and by exhaustion below that",
                                         bound_text(decision.solvers_from));
    // Without a proof, they have answered only the questions on its details.
    report.add(proved ? "proofs by" : "details by",
               fmt::format("{}{}", fmt::join(decision.solvers, " and "), is_partial ? part : ""));
  }
  report.add("solvers", decision.doubt);
  report.add(cut_short_row(decision));
  // Only a rule's sweep counts the N of the domain.
  const BigInt inside = swept.checked() + swept.failed().count;
  const bool is_counted = inside + swept.outside > 0 || swept.below == swept.from;
  if (!is_smallest) {
    report.add(
        proved ? "also tested" : "tested",
        fmt::format(
            "every N {}{}{}, and {} random N of the domain",
            range_text(domain, swept.from, swept.below),
            domain.base == any_base ? fmt::format(" in bases up to {}", last_swept_base) : "",
            is_counted ? " (" + grouped(inside) + " in the domain)" : "",
            grouped(decision.random_cases)));
  }
  report.fields.update({{"exhausted", decision.exhausted},
                        {"solvers", decision.solvers},
                        {"solvers_from", is_partial ? json_number(decision.solvers_from) : Json()},
                        {"solver_trouble", decision.trouble},
                        {"cut_short", decision.cut_short},
                        {"tested",
                         {{"below", to_decimal(swept.below)},
                          {"random", static_cast<int>(decision.random_cases)}}}});
  if (is_counted) report.fields["tested"]["swept"] = static_cast<std::uint64_t>(inside);
}

std::string cut_short_text(const std::vector<std::string>& names) {
  return fmt::format("the time ran out on these questions: {}. Another run may show more",
                     fmt::join(names, ", "));
}

ReportRow cut_short_row(const Decision& decision) {
  if (decision.cut_short.empty()) return {};
  if (decision.verdict != Verdict::proved) return {"cut short", cut_short_text(decision.cut_short)};
  return {
      "details",
      fmt::format("the proof is complete, but there was no time for these further questions: {}",
                  fmt::join(decision.cut_short, ", "))};
}

std::string scope_of(const Domain& domain, RuleContract contract, Verdict verdict,
                     const std::optional<Counterexample>& example) {
  if (example) contract.base = example->instance.step.B;
  const std::string bounds = domain_text(domain, contract);
  std::string numbers = bounds.empty() ? "" : " for N";
  if (verdict == Verdict::proved)
    numbers = " for all N ≥ " + (domain.base == any_base ? "B²" : bound_text(domain.first));
  return numbers + bounds + setting_text(contract);
}

}  // namespace fibsqrt::detail
