#include <algorithm>
#include <map>

#include "cli/render/errata.hpp"
#include "cli/render/html.hpp"
#include "cli/report/sections.hpp"
#include "harness/rule/rules.hpp"
#include "harness/text/error.hpp"
#include "harness/text/text.hpp"

namespace fibsqrt::cli {
namespace {

using namespace detail;

std::string tile(const std::string& figure, std::string_view caption) {
  return fmt::format("<li><strong>{}</strong> {}</li>\n", figure, caption);
}

std::string claim_link(const Claim& claim) {
  return fmt::format("<a href=\"#claim-{0}\"><code>{0}</code></a>", escape_html(claim.id));
}

std::string select_html(std::string_view name, const std::vector<std::string>& values) {
  std::string options = "<option value=\"\">all</option>";
  for (const std::string& value : values) options += "<option>" + escape_html(value) + "</option>";
  return fmt::format("<label>{0} <select name=\"{0}\">{1}</select></label>\n", name, options);
}

}  // namespace

std::string badge(std::string_view verdict) {
  static const std::map<std::string_view, std::string_view> signs{
      {"holds", "✓"},   {"proved", "✓"},    {"conditional", "△"},  {"erratum", "≠"},
      {"refuted", "✗"}, {"undecided", "?"}, {"not-checkable", "–"}};
  return fmt::format(R"(<span class="badge {0}"><span aria-hidden="true">{1}</span> {0}</span>)",
                     verdict, signs.at(verdict));
}

std::string cut_short_note(const std::vector<std::string>& names) {
  return names.empty() ? "" : fmt::format(" · the clock ended: {}", fmt::join(names, ", "));
}

std::string glance_section(const std::vector<Result>& results, const CaseCounts& counts) {
  const auto count = [&](Status status) {
    return std::to_string(std::count_if(results.begin(), results.end(), [&](const Result& result) {
      return result.outcome.verdict == status;
    }));
  };
  std::string rules;
  std::string surprises;
  for (const auto& [claim, outcome] : results) {
    if (outcome.verdict != claim.expected) {
      surprises += fmt::format("<li>{} {}{}</li>\n", badge(name_of(outcome.verdict)),
                               claim_link(claim), cut_short_note(outcome.cut_short));
    }
    if (claim.brief.empty()) continue;
    rules += fmt::format("<tr><th scope=\"row\">{}</th><td>{} {}</td><td>{}</td></tr>\n",
                         claim_link(claim), badge(name_of(outcome.verdict)),
                         outcome.method == Method::none ? "" : name_of(outcome.method),
                         escape_html(claim.brief));
  }
  std::string formulas;
  for (const Rule& rule : builtin_rules()) {
    formulas += fmt::format("<li>{}: <code>{}</code></li>\n", rule.name,
                            escape_html(builtin_formula(rule.name)));
  }
  const std::string headline =
      surprises.empty()
          ? "<p class=\"lead\">The method holds. Eqs. 1 and 2 give the last digit exactly; eqs. 3 "
            "to 5 are estimates that give it once capped and corrected.</p>\n"
          : "<p class=\"lead alarm\">This run is not as expected:</p>\n<ul>\n" + surprises +
                "</ul>\n";
  std::string errata;
  for (const ErrataGroup& group : errata_groups(results))
    errata += tile(std::to_string(group.errata.size()),
                   group.title == "Errata" ? "plain errata" : lower_case(group.title));
  const std::string tiles =
      tile(count(Status::holds), "claims hold") +
      tile(count(Status::conditional), "need a precondition") + errata +
      tile(count(Status::refuted), "refuted") + tile(count(Status::undecided), "undecided") +
      tile(count(Status::not_checkable), "not checkable") +
      tile(fmt::format("{} of {}", counts.cases_right, counts.cases), "cases reproduce") +
      tile(fmt::format("{} of {}", counts.tables_right, counts.tables), "tables match as printed");
  return fmt::format(R"(<section id="glance"><h2>At a glance</h2>
{}<ul class="tiles">
{}</ul>
<p><em>Proved</em> is for all N, by the solvers that its evidence names. <em>Checked</em> is over a stated range or sample.
<em>Computed</em> is for the numbers given.</p>
<p>{} In these rules, {}</p>
<ul>
{}</ul>
<table class="list"><thead><tr><th>Rule</th><th>Verdict</th><th>Claim</th></tr></thead><tbody>
{}</tbody></table>
</section>
)",
                     headline, tiles, numbering_note, step_note, formulas, rules);
}

std::string errata_section(const std::vector<Result>& results) {
  std::string groups;
  for (const ErrataGroup& group : errata_groups(results)) {
    std::string rows;
    for (const Erratum& erratum : group.errata) {
      const Claim& claim = *erratum.claim;
      rows += fmt::format(
          "<tr><td><strong>§{}</strong> {} {}</td><td data-label=\"Printed\">{}</td>"
          "<td data-label=\"Correct\">{}</td></tr>\n",
          escape_html(claim.section), escape_html(erratum.where()), claim_link(claim),
          escape_html(erratum.printed()), escape_html(claim.correct));
    }
    groups += fmt::format(R"({}<p>{}</p>
<table class="list"><thead><tr><th>Where</th><th>Printed</th><th>Correct</th></tr></thead><tbody>
{}</tbody></table>
)",
                          groups.empty() ? "" : fmt::format("<h3>{}</h3>", group.title),
                          group.summary, rows);
  }
  return "<section id=\"errata\"><h2>Errata</h2>\n" + groups + "</section>\n";
}

std::string ledger_section(const std::vector<Result>& results) {
  std::vector<std::string> sections;
  std::string entries;
  for (const auto& [claim, outcome] : results) {
    if (sections.empty() || sections.back() != claim.section) sections.push_back(claim.section);
    entries += fmt::format(
        "<details class=\"claim\" id=\"claim-{0}\" data-verdict=\"{1}\" data-section=\"{2}\" "
        "data-method=\"{3}\"><summary>{4} <span class=\"meta\">§{2} · <code>{0}</code>{5}</span>"
        "<br>{6}{7}</summary><pre>{8}</pre></details>\n",
        escape_html(claim.id), name_of(outcome.verdict), escape_html(claim.section),
        name_of(outcome.method), badge(name_of(outcome.verdict)),
        outcome.method == Method::none ? "" : fmt::format(" · {}", name_of(outcome.method)),
        escape_html(claim.statement),
        claim.precondition.empty() ? "" : " It needs " + escape_html(claim.precondition) + ".",
        escape_html(outcome.evidence));
  }
  return fmt::format(R"(<section id="ledger"><h2>Ledger</h2>
<p>Every claim of this run. Open one for its evidence.</p>
<form class="controls" id="filter" hidden>
{}{}{}<label>text <input type="search" name="text"></label>
<output name="shown" aria-live="polite"></output>
</form>
{}</section>
)",
                     select_html("verdict", {status_names.begin(), status_names.end()}),
                     select_html("section", sections),
                     select_html("method", {method_names.begin(), method_names.end()}), entries);
}

}  // namespace fibsqrt::cli
