#include "cli/render/regressions.hpp"

#include <algorithm>
#include <boost/property_tree/ptree.hpp>
#include <boost/property_tree/xml_parser.hpp>
#include <cmath>
#include <sstream>

#include "cli/render/terminal.hpp"
#include "harness/check/explain.hpp"
#include "harness/text/error.hpp"
#include "harness/text/figures.hpp"
#include "harness/text/text.hpp"

namespace fibsqrt::cli {

using namespace detail;

std::string worst_cell(const Worst& worst, std::string_view sign) {
  return fmt::format("{}{}{}", worst.by == 0 ? "" : sign, worst.by, worst.proved ? "" : "?");
}

std::string complaint(const RegressResult& result) {
  std::string text;
  for (const std::string& change : result.regressions) text += "regressed: " + change + "\n";
  if (result.unconfirmed)
    text += "undecided: no solver ruled out an error worse than the baseline's\n";
  if (result.rule != nullptr && result.score.verdict != Verdict::proved) {
    text += text_of(report_of(result.rule->subject, result.check));
  }
  return text;
}

std::string scope_text(const RegressResult& result) {
  const RuleUnderTest& subject = result.rule->subject;
  const RuleContract& assumed = subject.contract();
  std::vector<std::string> parts{one_line(subject.domain().condition),
                                 assumed.below ? "N < " + bound_text(*assumed.below) : "",
                                 trim(setting_text(assumed)),
                                 trim(cap_text(assumed, result.check.cap))};
  std::erase(parts, "");
  return fmt::format("{}", fmt::join(parts, ", "));
}

namespace {

std::string lengths_text(const std::vector<RegressResult>& results) {
  std::vector<std::vector<std::string>> rows{{"exact, for an a of"}};
  for (const int digits : scored_lengths) rows[0].push_back(fmt::format("{} digits", digits));
  double margin = 0;
  for (const RegressResult& result : results) {
    if (result.rule == nullptr) continue;
    rows.push_back({result.name});
    for (const int digits : scored_lengths) {
      std::string& cell = rows.back().emplace_back("–");
      for (const LengthScore& length : result.score.lengths) {
        if (length.digits == digits) cell = (length.drawn ? "~" : "") + exact_share(length);
        if (length.drawn) margin = std::max(margin, margin_of(length));
      }
    }
  }
  if (rows.size() == 1) return "";
  return "\n" + aligned(rows, "<" + std::string(scored_lengths.size(), '>'), "") +
         (margin > 0
              ? fmt::format("A share marked ~ is of drawn N, and is within {:.1f} points at 95% "
                            "confidence.\nThe others count every N of six values of a.\n",
                            std::ceil(1000 * margin) / 10)
              : "");
}

}  // namespace

Json lengths_json(const std::vector<LengthScore>& lengths) {
  Json json = Json::array();
  for (const LengthScore& length : lengths) {
    json.push_back({{"digits", length.digits},
                    {"count", to_decimal(length.sample)},
                    {"exact", to_decimal(length.exact)},
                    {"corrections", to_decimal(length.corrections)},
                    {"drawn", length.drawn},
                    {"margin", margin_of(length)}});
  }
  return json;
}

void add_first_guesses(Report& report, const RuleUnderTest& subject, const CheckResult& checked) {
  const bool is_exact = checked.verdict == Verdict::proved && subject.tolerance() == Tolerance();
  if (is_exact || subject.base() == any_base || checked.is_misread()) return;
  std::vector<LengthScore> lengths;
  std::vector<std::string> shares;
  const Counts small = counts_of(checked.first_sweep);
  if (subject.base() == 10 && small.sample > 0 && checked.first_sweep.below == 1'000'000)
    shares.push_back(fmt::format("at {} of N below 10^6", exact_share(small)));
  for (const int digits : {3, 10, 20}) {
    const LengthScore score = score_length(subject, digits);
    if (score.sample == 0) continue;
    lengths.push_back(score);
    shares.push_back(fmt::format("at {} (± {:.1f}) for an a of {} digits", exact_share(score),
                                 std::ceil(1000 * margin_of(score)) / 10, digits));
  }
  for (const std::string& share : shares) report.add(&share == shares.data() ? "exact" : "", share);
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
    const std::string cut_short = cut_short_text(result.check.cut_short);
    // A rule that is not proved has that line in its complaint.
    const std::string text =
        complaint(result) +
        (score.verdict == Verdict::proved && !cut_short.empty() ? row("cut short", cut_short)
                                                                : "") +
        result.note;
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
