#include <algorithm>

#include "checker/io/error.hpp"
#include "checker/manuscript/replay.hpp"
#include "cli/render/html.hpp"
#include "cli/render/table.hpp"
#include "cli/render/worked_lines.hpp"
#include "cli/report/sections.hpp"

namespace fibsqrt::cli {
namespace {

using namespace detail;

std::string tables_html(const Case& example) {
  const Grid computed = computed_grid(example);
  const auto misprinted =
      std::find_if(example.tables.begin(), example.tables.end(),
                   [](const PrintedTable& table) { return table.misprint.has_value(); });
  if (misprinted == example.tables.end()) return grid_html(computed);
  const std::set<Position> marked = differences(misprinted->grid, computed);
  return fmt::format(
      "<div class=\"pair\"><figure>{}<figcaption>As printed</figcaption></figure>\n"
      "<figure>{}<figcaption>Corrected</figcaption></figure></div>\n",
      grid_html(misprinted->grid, marked), grid_html(computed, marked));
}

std::string case_html(const Case& example, const Outcome& outcome,
                      const std::vector<Result>& results) {
  std::string misprints;
  std::string lines;
  int count = 0;
  for (const Result& it : results) {
    if (it.claim.example != example.id) continue;
    if (it.outcome.verdict != Status::erratum) {
      lines += (lines.empty() ? "" : ", ") + claim_link(it.claim);
      continue;
    }
    ++count;
    misprints += fmt::format("<li>{} {} Printed: <q>{}</q>. Correct: <q>{}</q>.</li>\n",
                             claim_link(it.claim), escape_html(it.claim.statement),
                             escape_html(it.claim.printed), escape_html(it.claim.correct));
  }
  const std::string figures =
      example.figures.empty() ? ". The paper prints no table for it."
                              : fmt::format(", Figure{} {}", example.figures.size() > 1 ? "s" : "",
                                            fmt::join(example.figures, ", "));
  const auto is_misprinted = [](const PrintedTable& it) { return it.misprint.has_value(); };
  const bool is_right = outcome.verdict == Status::holds && !example.tables.empty() &&
                        std::ranges::none_of(example.tables, is_misprinted);
  return fmt::format(
      R"(<details class="case" id="case-{}" open>
<summary><h3>{} = {}² + {}</h3> {}{}
<span class="meta words">{}, §{}{}</span></summary>
{}{}{}<p class="meta">Its numbers and lines: {}</p>
</details>
)",
      escape_html(example.id), example.n, example.root, example.remainder,
      badge(name_of(outcome.verdict)),
      count == 0 ? ""
                 : fmt::format(R"( <span class="badge erratum">{} misprint{}</span>)", count,
                               count > 1 ? "s" : ""),
      book_title(example.book), escape_html(example.section), figures, worked_html(example),
      is_right ? "<p class=\"meta\">The paper's table is right: each cell is the engine's.</p>\n"
               : "",
      count == 0 ? ""
                 : "<p class=\"meta\">The lines above are the engine's. The paper has these "
                   "misprints:</p>\n<ul class=\"misprints\">\n" +
                       misprints + "</ul>\n",
      lines);
}

}  // namespace

std::string worked_html(const Case& example) {
  const std::vector<std::string> lines =
      worked_lines(write_table(example.n, example.procedure), example);
  return fmt::format(R"(<div class="steps"><div class="controls stepper" hidden>
<button type="button" data-move="-1" aria-label="Previous step of {0}">◀</button>
<input type="range" min="0" max="{1}" value="{1}" autocomplete="off" aria-label="Step of the table for {0}">
<button type="button" data-move="1" aria-label="Next step of {0}">▶</button>
<output aria-live="polite"></output>
</div>
<div class="worked">
{2}{3}</div></div>
)",
                     example.n, lines.size(), tables_html(example), lines_html(lines));
}

std::string cases_section(const std::vector<Case>& cases, const std::vector<Result>& results) {
  std::string articles;
  for (const auto& [claim, outcome] : results) {
    if (claim.label == "case") articles += case_html(find_case(cases, claim.id), outcome, results);
  }
  return fmt::format(R"(<section id="cases"><h2>The examples</h2>
<p>The engine wrote these tables. A subscript is the step that writes a digit.
<span class="red">Underlined digits</span> are in red in the paper, as its insertions.
<span class="differs">Framed digits</span> are those that the paper misplaces.</p>
<div class="cards">
{}</div>
</section>
)",
                     articles);
}

}  // namespace fibsqrt::cli
