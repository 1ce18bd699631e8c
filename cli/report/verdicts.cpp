#include <algorithm>
#include <map>
#include <nlohmann/json.hpp>

#include "checker/claims/lookup.hpp"
#include "checker/io/error.hpp"
#include "checker/io/text.hpp"
#include "cli/render/errata.hpp"
#include "cli/render/html.hpp"
#include "cli/render/summary.hpp"
#include "cli/report/sections.hpp"

namespace fibsqrt::cli {
namespace {

using namespace detail;

std::string select_html(std::string_view name, const std::vector<std::string>& values) {
  std::string options = "<option value=\"\">all</option>";
  for (const std::string& value : values) options += "<option>" + escape_html(value) + "</option>";
  return fmt::format("<label>{0} <select name=\"{0}\">{1}</select></label>\n", name, options);
}

std::string claim_html(const Claim& claim, const Outcome& outcome) {
  std::string tags =
      outcome.method == Method::none ? "" : fmt::format(" · {}", name_of(outcome.method));
  if (claim.slip || !claim.arguable.empty()) tags += claim.slip ? " · slip" : " · arguable";
  for (const BigInt& figure : claim.figures) tags += fmt::format(" · Figure {}", figure);
  std::string words = claim.statement;
  if (!claim.precondition.empty()) words += " It needs " + claim.precondition + ".";
  if (!claim.printed.empty())
    words += fmt::format(" Printed: {}. Correct: {}. {}", Erratum{&claim}.printed(), claim.correct,
                         claim.arguable);
  const std::string example =
      claim.example.empty()
          ? ""
          : fmt::format(R"( · <a href="#case-{}">Its example</a>)", escape_html(claim.example));
  return fmt::format(
      R"(<details class="claim" id="claim-{0}" data-verdict="{1}" data-section="{2}" data-method="{3}" data-words="{4}">
<summary>{5} <span class="meta">§{2} · <code>{0}</code>{6}</span><span class="words">{7}</span></summary>
<pre>{8}</pre><p class="meta links"><a class="own" href="#claim-{0}">Link to this claim</a>{9} <output aria-live="polite"></output></p></details>
)",
      escape_html(claim.id), name_of(outcome.verdict), escape_html(claim.section),
      name_of(outcome.method), fmt::join(words_of(claim, outcome.evidence), " "),
      badge(name_of(outcome.verdict)), tags, escape_html(words), escape_html(outcome.evidence),
      example);
}

}  // namespace

std::string badge(std::string_view verdict) {
  static const std::map<std::string_view, std::string_view> signs{
      {"holds", "✓"},   {"proved", "✓"},    {"conditional", "△"},  {"erratum", "≠"},
      {"refuted", "✗"}, {"undecided", "?"}, {"not-checkable", "–"}};
  return fmt::format(R"(<span class="badge {0}"><span aria-hidden="true">{1}</span> {0}</span>)",
                     verdict, signs.at(verdict));
}

std::string claim_link(const Claim& claim) {
  return fmt::format("<a href=\"#claim-{0}\"><code>{0}</code></a>", escape_html(claim.id));
}

std::string cut_short_note(const std::vector<std::string>& names) {
  return names.empty() ? "" : fmt::format(" · the clock ended: {}", fmt::join(names, ", "));
}

std::string glance_section(const std::vector<Result>& results,
                           const std::vector<detail::RegressResult>& users,
                           const ClaimContext& context) {
  std::string promises;
  for (const Promise& promise : promises_in(results, context)) {
    promises += fmt::format("<li><h3>{} {}</h3><dl>\n", badge(name_of(promise.verdict)),
                            escape_html(promise.words));
    for (const auto& [method, evidence] : promise.evidence)
      promises += fmt::format("<dt>{}</dt><dd>{}</dd>\n", method, escape_html(evidence));
    promises += "</dl></li>\n";
  }
  std::string surprises;
  for (const auto& [claim, outcome] : results) {
    if (outcome.verdict == claim.expected) continue;
    surprises += fmt::format("<li>{} {}{}</li>\n", badge(name_of(outcome.verdict)),
                             claim_link(claim), cut_short_note(outcome.cut_short));
  }
  std::string rules;
  for (const RegressResult& it : users) {
    if (it.check.verdict == Verdict::proved) continue;
    rules +=
        fmt::format("<li>{} <a href=\"#comparison\">{}</a>{}</li>\n",
                    badge(verdict_name(it.check.verdict)), escape_html(it.name), failure_note(it));
  }
  if (!rules.empty())
    rules = "<p class=\"lead alarm\">Not all your rules are proved:</p>\n<ul id=\"unproved\">\n" +
            rules + "</ul>\n";
  return fmt::format(
      R"(<section id="glance"><h2>The answer</h2>
{}{}<ul class="promises">
{}</ul>
<p>{} See <a href="#errata">the errata</a>.</p>
<p>{} See <a href="#ledger">the claims</a>.</p>
<p class="meta"><em>Proved</em> is for all N, by the solvers that a claim's evidence names. <em>Checked</em> is over a stated
range or sample. <em>Computed</em> is for the numbers given.</p>
</section>
)",
      rules,
      surprises.empty()
          ? "<p class=\"lead\">The method holds. It finds ⌊√N⌋ one digit at a time, and "
            "<a href=\"#method\">one table</a> shows how.</p>\n"
          : "<p class=\"lead alarm\">This run is not as expected:</p>\n<ul>\n" + surprises +
                "</ul>\n",
      promises, errata_sentence(results), claims_sentence(results));
}

std::string errata_section(const std::vector<Result>& results) {
  std::string groups;
  for (const ErrataGroup& group : errata_groups(results)) {
    std::string rows;
    for (const Erratum& erratum : group.errata) {
      const Claim& claim = *erratum.claim;
      rows += fmt::format(
          "<tr><td><strong>§{}, {}</strong> {} {}</td><td data-label=\"Printed\">{}</td>"
          "<td data-label=\"Correct\">{}</td></tr>\n",
          escape_html(claim.section), erratum.beside(), escape_html(erratum.where()),
          claim_link(claim), escape_html(erratum.printed()), escape_html(claim.correct));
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
    entries += claim_html(claim, outcome);
  }
  return fmt::format(R"(<section id="ledger"><h2>The claims</h2>
<p>Every claim of this run. Open one for its evidence.</p>
<form class="controls" id="filter" autocomplete="off" data-pattern="{}" data-spellings="{}" hidden>
{}{}{}<label>text <input type="search" name="text"></label>
</form>
<p class="meta" id="shown" aria-live="polite"></p>
{}</section>
)",
                     escape_html(word_pattern), escape_html(Json(other_spellings()).dump()),
                     select_html("verdict", {status_names.begin(), status_names.end()}),
                     select_html("section", sections),
                     select_html("method", {method_names.begin(), method_names.end()}), entries);
}

}  // namespace fibsqrt::cli
