#include <algorithm>
#include <cmath>

#include "checker/digit_rules/explain.hpp"
#include "checker/io/error.hpp"
#include "checker/io/text.hpp"
#include "checker/search/sweep/sweep.hpp"
#include "cli/render/html.hpp"
#include "cli/render/regressions.hpp"
#include "cli/report/sections.hpp"

namespace fibsqrt::cli {
namespace {

using namespace detail;

// The error map, in the units of its viewBox.
constexpr int map_columns = 50;
constexpr int column_width = 6;
constexpr int digit_height = 18;
constexpr int map_left = 38;
constexpr int map_top = 8;
constexpr int map_bottom = map_top + 10 * digit_height;

int least_a(const Rule& rule) { return static_cast<int>(rule.least_a(10).node().value); }

/// All N with this true digit and an a in first_a..first_a + span − 1.
Tally tally_of_cell(const RuleUnderTest& subject, int first_a, int span, int digit) {
  Tally tally;
  for (int a = first_a; a < first_a + span; ++a) {
    const BigInt root = 10 * a + digit;
    tally.merge(sweep(subject, root * root, (root + 1) * (root + 1)));
  }
  return tally;
}

/// A cell is filled from below with each error in proportion to its count.
void draw_cell(const Tally& tally, int column, int digit,
               std::map<std::string, std::string>& paths) {
  const auto total = static_cast<double>(tally.checked() + tally.outside);
  double y = map_bottom - digit * digit_height;
  const auto band = [&](const std::string& style, const BigInt& count) {
    const double height = digit_height * static_cast<double>(count) / total;
    y -= height;
    if (style == "e0" || count == 0) return;
    paths[style] += fmt::format("M{0} {1:.2f}h{2}v{3:.2f}h-{2}z", map_left + column * column_width,
                                y, column_width, height);
  };
  band("outside", tally.outside);
  for (const auto& [error, seen] : tally.errors) band(fmt::format("e{}", error), seen.count);
}

std::string map_axes(int span) {
  std::string axes;
  for (int digit = 0; digit <= 9; ++digit) {
    const int y = map_bottom - digit * digit_height;
    axes += fmt::format(
        R"(<path class="grid" d="M{} {}h{}"/><text x="{}" y="{}" text-anchor="end">{}</text>)",
        map_left, y, map_columns * column_width, map_left - 5, y - 5, digit);
  }
  for (int column = 0; column < map_columns; column += 10) {
    const int x = map_left + column * column_width;
    axes += fmt::format(
        R"(<path class="axis" d="M{0} {1}v4"/><text x="{0}" y="{2}" text-anchor="middle">{3}</text>)",
        x, map_bottom, map_bottom + 16, column * span);
  }
  return axes + fmt::format(
                    R"svg(<rect class="axis" x="{0}" y="{1}" width="{2}" height="{3}"/>
<text x="{4}" y="{5}" text-anchor="middle">a, the root so far</text>
<text transform="translate(12 {6}) rotate(-90)" text-anchor="middle">true digit</text>)svg",
                    map_left, map_top, map_columns * column_width, map_bottom - map_top,
                    map_left + map_columns * column_width / 2, map_bottom + 32,
                    (map_top + map_bottom) / 2);
}

std::string error_map(const Rule& rule) {
  const RuleUnderTest subject(rule);
  const int span = std::max(1, least_a(rule) / 5);
  std::map<std::string, std::string> paths;
  Tally all;
  for (int column = 0; column < map_columns; ++column) {
    for (int digit = 0; digit <= 9; ++digit) {
      const Tally tally = tally_of_cell(subject, column * span, span, digit);
      draw_cell(tally, column, digit, paths);
      all.merge(tally);
    }
  }
  std::string shapes;
  for (const auto& [style, path] : paths)
    shapes += fmt::format("<path class=\"{}\" d=\"{}\"/>\n", style, path);
  std::string legend;
  const auto key = [&](const std::string& style, const std::string& label) {
    legend += fmt::format(
        R"(<li><svg viewBox="0 0 12 12" aria-hidden="true"><rect class="{}" width="12" height="12"/></svg> {}</li>)",
        style, label);
  };
  for (const auto& [error, seen] : all.errors) {
    key(fmt::format("e{}", error), error == 0 ? "exact" : fmt::format("{:+}", error));
  }
  key("outside", "undefined");
  const auto& [worst, seen] = *all.errors.rbegin();
  const std::string summary = fmt::format(
      "For a &lt; {}, {} is up to {} over, first at N = {}, once capped (first needed at N = {}).",
      map_columns * span, rule.name, worst, seen.first, all.cap_needed_at.value());
  return fmt::format(R"(<figure class="map"><h3>{0}{5}</h3>
<svg viewBox="0 0 346 226" role="img" aria-label="Errors of {0} by a and true digit. {1}">
{2}{3}</svg>
<ul class="legend">{4}</ul><figcaption>{1}</figcaption></figure>
)",
                     rule.name, summary, shapes, map_axes(span), legend,
                     fmt::format(", for a from 0 to {}{}", map_columns * span,
                                 span > 1 ? ": an axis ten times as long" : ""));
}

/// The mean corrections that step down (`sign` 1) or up (−1).
double mean_steps(const RegressResult& result, int sign) {
  double sum = 0;
  for (const auto& [error, seen] : result.sample.errors) {
    sum += std::max(0, sign * error) * static_cast<double>(seen.count);
  }
  return sum / static_cast<double>(std::max<BigInt>(result.score.sample, 1));
}

std::string comparison_row(const RegressResult& result, double scale) {
  const NamedRule& rule = *result.rule;
  const CheckResult& checked = result.check;
  std::string more;
  if (rule.subject.rule().name != rule.name)
    more += " <code>" + escape_html(rule.subject.rule().name) + "</code>";
  const std::string scope = scope_text(result);
  const bool is_scored = has_scores(result);
  const std::string scores = fmt::format(
      " · worst {} / {} · {} exact · {} corrections", worst_cell(checked.over, "+"),
      worst_cell(checked.under, "−"), share_text(result.score), mean_corrections(result.score));
  return fmt::format(
      R"(<tr><td><strong class="name">{}</strong>{}
<div class="bar" aria-hidden="true"><span class="over" style="width:{:.2f}%"></span><span class="under" style="width:{:.2f}%"></span></div>
<span class="meta">{} contract: {}{}{}{}{}</span></td></tr>
)",
      escape_html(rule.name), more, is_scored ? 100 * mean_steps(result, 1) / scale : 0,
      is_scored ? 100 * mean_steps(result, -1) / scale : 0, badge(verdict_name(checked.verdict)),
      describe(rule.subject.tolerance()), scope.empty() ? "" : "; " + escape_html(scope),
      failure_note(result), is_scored ? scores : "", cut_short_note(checked.cut_short));
}

}  // namespace

bool has_scores(const RegressResult& result) {
  const std::optional<Counterexample>& example = result.check.counterexample;
  return !example || example->output.code == status_chosen;
}

std::string failure_note(const RegressResult& result) {
  if (!result.check.counterexample) return "";
  std::vector<std::string> causes;
  for (const ReportRow& it : report_of(result.rule->subject, result.check).rows) {
    if (it.label == "overflow" || it.label == "undefined" || it.label == "remainder" ||
        (it.label == "rule chose" && has_scores(result)))
      causes.push_back(it.label + " " + one_line(it.text));
  }
  return fmt::format("; fails at N = {} ({})", result.check.counterexample->instance.n,
                     escape_html(fmt::format("{}", fmt::join(causes, "; "))));
}

std::string estimates_section() {
  std::string maps;
  for (const Rule& rule : builtin_rules()) {
    if (least_a(rule) > 0) maps += error_map(rule);
  }
  return fmt::format(R"(<section id="estimates"><h2>Where the estimates are wrong</h2>
<p>Each cell holds the N with one true digit and one a, or ten values of a for eq5-short. It is
shaded in proportion to how many of them get each error, once capped but before correction. A stronger blue is further off.</p>
<svg class="defs" aria-hidden="true"><pattern id="hatch" width="4" height="4" patternUnits="userSpaceOnUse">
<path d="M0 4L4 0" stroke="#777" stroke-width="0.6"/></pattern></svg>
<div class="cards">
{}</div>
</section>
)",
                     maps);
}

std::string comparison_section(const std::vector<RegressResult>& builtin,
                               const std::vector<RegressResult>& users) {
  double scale = 0.2;
  for (const auto* group : {&builtin, &users}) {
    for (const RegressResult& result : *group) {
      scale = std::max(scale, std::ceil(5 * (mean_steps(result, 1) + mean_steps(result, -1))) / 5);
    }
  }
  std::string ticks;
  for (int tick = 0; tick <= 4; ++tick)
    ticks += fmt::format("<span>{:.2f}</span>", scale * tick / 4);
  const auto chart = [&](std::string_view title, const std::vector<RegressResult>& results) {
    std::string rows;
    for (const RegressResult& result : results) rows += comparison_row(result, scale);
    return rows.empty() ? rows
                        : fmt::format(
                              "<h3>{}</h3>\n<table class=\"chart\"><thead><tr><td><div "
                              "class=\"ticks\" aria-hidden=\"true\">{}</div></td></tr></thead>\n"
                              "<tbody>\n{}</tbody></table>\n",
                              title, ticks, rows);
  };
  return fmt::format(R"(<section id="comparison"><h2>The rules compared</h2>
<p>A bar is the mean count of corrections for a digit, over the rule's domain below 10<sup>6</sup>,
or outside base 10 over a fixed sample of steps.
Shorter is better. Worst errors are for all N, unless marked “?”.</p>
<ul class="legend"><li><span class="over"></span> down, from a guess too large</li>
<li><span class="under"></span> up, from a guess too small</li></ul>
{}{}</section>
)",
                     chart("The paper's rules", builtin), chart("Your rules", users));
}

}  // namespace fibsqrt::cli
