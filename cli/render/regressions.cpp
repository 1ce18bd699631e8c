#include "cli/render/regressions.hpp"

#include <algorithm>
#include <boost/property_tree/ptree.hpp>
#include <boost/property_tree/xml_parser.hpp>
#include <cmath>
#include <sstream>

#include "checker/digit_rules/explain.hpp"
#include "checker/io/error.hpp"
#include "checker/io/figures.hpp"
#include "checker/io/text.hpp"
#include "cli/render/terminal.hpp"

namespace fibsqrt::cli {

using namespace detail;

std::string worst_cell(const Worst& worst, std::string_view sign) {
  return fmt::format("{}{}{}", worst.by == 0 ? "" : sign, worst.by, worst.proved ? "" : "?");
}

std::string complaint(const RegressResult& result) {
  std::string text;
  for (const std::string& change : result.regressions) text += "regressed: " + change + "\n";
  if (result.unconfirmed)
    text += "undecided: it is not shown to be as good as its baseline at every N\n";
  if (result.rule != nullptr && result.score.verdict != Verdict::proved) {
    text += text_of(report_of(result.rule->subject, result.check));
  }
  return text;
}

std::string scope_text(const RegressResult& result) {
  const RuleUnderTest& subject = result.rule->subject;
  const RuleContract& assumed = subject.contract();
  std::string setting = trim(setting_text(assumed));
  if (setting.starts_with(", ")) setting.erase(0, 2);
  std::vector<std::string> parts{one_line(subject.domain().condition),
                                 assumed.below ? "N < " + bound_text(*assumed.below) : "", setting,
                                 trim(cap_text(assumed, result.check.cap))};
  std::erase(parts, "");
  return fmt::format("{}", fmt::join(parts, ", "));
}

namespace {

bool has_first_guesses(const RuleUnderTest& subject, const CheckResult& checked) {
  return !is_proved_exact(subject, checked) && subject.base() != any_base && !checked.is_misread();
}

/// So many lengths stand side by side.
constexpr std::size_t lengths_in_a_table = 7;

/// The table of some lengths, with the rules that have any of them; or "" if none has.
std::string lengths_table(const std::vector<RegressResult>& results, std::span<const int> lengths) {
  std::vector<std::vector<std::string>> rows{{"exact, for an a of"}};
  for (const int digits : lengths)
    rows[0].push_back(fmt::format("{} digit{}", digits, digits == 1 ? "" : "s"));
  for (const RegressResult& result : results) {
    std::vector<std::string> row(lengths.size() + 1, "–");
    for (const LengthScore& length : result.score.lengths) {
      const auto column =
          static_cast<std::size_t>(std::ranges::find(lengths, length.digits) - lengths.begin());
      if (column == lengths.size()) continue;
      constexpr std::array marks{"", "*", "~"};
      row[column + 1] = marks.at(static_cast<std::size_t>(length.scoring)) + exact_share(length);
      row[0] = result.name;
    }
    if (row[0] == result.name) rows.push_back(row);
  }
  return rows.size() == 1 ? "" : "\n" + aligned(rows, "<" + std::string(lengths.size(), '>'), "");
}

std::string lengths_text(const std::vector<RegressResult>& results) {
  std::string text;
  static_assert(scored_lengths.size() % lengths_in_a_table == 0);
  for (std::size_t first = 0; first < scored_lengths.size(); first += lengths_in_a_table)
    text += lengths_table(results, std::span(scored_lengths).subspan(first, lengths_in_a_table));
  std::map<Scoring, double> margins;
  for (const RegressResult& result : results) {
    for (const LengthScore& it : result.score.lengths)
      margins[it.scoring] = std::max(margins[it.scoring], margin_of(it));
  }
  if (margins.contains(Scoring::every_n))
    text += "A share with no mark counts every N of the domain.\n";
  if (margins.contains(Scoring::six_values))
    text +=
        "A share marked * counts every N of six values of a, since its misses are too rare to "
        "draw.\n";
  if (margins.contains(Scoring::drawn)) {
    text += fmt::format(
        "A share marked ~ is of drawn N, and is within {:.1f} points at 95% confidence.\n",
        std::ceil(1000 * margins[Scoring::drawn]) / 10);
  }
  return text;
}

/// What has got better, and how to keep it.
std::string praise(const RegressResult& result) {
  std::string text;
  for (const std::string& change : result.improvements) text += "improved: " + change + "\n";
  const bool is_gain = !text.empty() && result.overall() == Verdict::proved;
  return is_gain ? text + "it is better than its baseline; --update keeps the gain\n" : text;
}

}  // namespace

Json lengths_json(const std::vector<LengthScore>& lengths) {
  Json json = Json::array();
  for (const LengthScore& length : lengths) {
    json.push_back({{"digits", length.digits},
                    {"count", to_decimal(length.sample)},
                    {"exact", to_decimal(length.exact)},
                    {"corrections", to_decimal(length.corrections)},
                    {"drawn", length.drawn()},
                    {"every_n", length.scoring == Scoring::every_n},
                    {"margin", margin_of(length)}});
  }
  return json;
}

std::vector<LengthScore> first_guesses(const RuleUnderTest& subject, CheckResult& checked,
                                       Clock::time_point deadline) {
  if (!has_first_guesses(subject, checked)) return {};
  return lengths_of(subject, checked, std::array{3, 10, 20}, deadline);
}

void add_first_guesses(Report& report, const RuleUnderTest& subject, const CheckResult& checked,
                       const std::vector<LengthScore>& lengths) {
  if (!has_first_guesses(subject, checked)) return;
  std::vector<std::string> shares;
  // Under a refutation, a sample with no miss says only that it has not met the fault.
  const auto add = [&](const Counts& counts, const std::string& where) {
    if (counts.sample > 0 && !(checked.counterexample && counts.exact == counts.sample))
      shares.push_back(fmt::format("exact at {} {}", exact_share(counts), where));
  };
  if (subject.base() == 10 && checked.first_sweep.below == 1'000'000)
    add(counts_of(checked.first_sweep), "of N below 10^6");
  for (const LengthScore& it : lengths) {
    const double margin = std::ceil(1000 * margin_of(it)) / 10;
    add(it, fmt::format("{}for an a of {} digits",
                        margin > 0 ? fmt::format("(± {:.1f}) ", margin) : "", it.digits));
  }
  for (const std::string& share : shares)
    report.add(&share == shares.data() ? "its guess" : "", share);
  report.fields["lengths"] = lengths_json(lengths);
}

std::string regress_text(const std::vector<RegressResult>& results) {
  std::vector<std::vector<std::string>> rows{
      {"rule", "verdict", "over", "under", "exact", "corrections", "assuming"}};
  // Each remark, with the names of the rules that it is about.
  std::vector<std::pair<std::string, std::string>> remarks;
  bool all_decimal = true;
  for (const RegressResult& result : results) {
    const Score& score = result.score;
    all_decimal = all_decimal && score.setting.base == 10;
    if (result.rule == nullptr) {
      rows.push_back({result.name, "missing"});
    } else {
      rows.push_back({result.name,
                      fmt::format("{}{}", verdict_name(score.verdict),
                                  result.regressions.empty() ? "" : ", worse"),
                      worst_cell(result.check.over, "+"), worst_cell(result.check.under, "−"),
                      exact_share(score), mean_corrections(score), scope_text(result)});
    }
    const ReportRow cut_short = cut_short_row(result.check);
    // A rule that is not proved has that line in its complaint.
    const bool shows_it = score.verdict == Verdict::proved && !cut_short.text.empty();
    const std::string text =
        complaint(result) + praise(result) + (shows_it ? rows_text({cut_short}) : "") + result.note;
    const auto same = std::find_if(remarks.begin(), remarks.end(),
                                   [&](const auto& remark) { return remark.first == text; });
    if (same != remarks.end()) {
      same->second += ", " + result.name;
    } else if (!text.empty()) {
      remarks.emplace_back(text, result.name);
    }
  }
  std::string details;
  for (const auto& [text, names] : remarks)
    details += fmt::format("\n{}:\n{}", names, indented(text, 2));
  return aligned(rows, "<<>>>><", "") +
         "Worst errors are for all N, unless marked ?. Shares and means are for N < 10^6" +
         (all_decimal ? ".\n" : ",\nor outside base 10 for a fixed sample of steps.\n") +
         lengths_text(results) + details;
}

std::string regress_junit(const std::vector<RegressResult>& results) {
  using boost::property_tree::ptree;
  ptree suite;
  int failures = 0;
  int errors = 0;
  for (const RegressResult& result : results) {
    ptree& test = suite.add("testcase", "");
    test.put("<xmlattr>.classname", "fibsqrt.regress");
    test.put("<xmlattr>.name", result.name);
    const std::string text = complaint(result);
    if (text.empty()) continue;
    const bool failed = result.overall() == Verdict::refuted;
    ++(failed ? failures : errors);
    test.put(failed ? "failure" : "error", text)
        .put("<xmlattr>.message", text.substr(0, text.find('\n')));
  }
  suite.put("<xmlattr>.name", "fibsqrt regress");
  suite.put("<xmlattr>.tests", results.size());
  suite.put("<xmlattr>.failures", failures);
  suite.put("<xmlattr>.errors", errors);
  ptree document;
  document.add_child("testsuites.testsuite", suite);
  std::ostringstream xml;
  write_xml(xml, document, boost::property_tree::xml_writer_make_settings<std::string>(' ', 2));
  return xml.str();
}

}  // namespace fibsqrt::cli
