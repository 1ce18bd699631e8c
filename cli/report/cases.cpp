#include <algorithm>

#include "cli/render/html.hpp"
#include "cli/render/table.hpp"
#include "cli/report/sections.hpp"
#include "harness/cases/replay.hpp"
#include "harness/cases/survey.hpp"
#include "harness/text/error.hpp"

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

std::string case_html(const Case& example, const Outcome& outcome) {
  const std::vector<std::string> lines = worked_lines(write_table(example.n, example.procedure));
  return fmt::format(R"(<article class="case" id="case-{0}">
<h3>{1} = {2}² + {3}</h3>
<p class="meta">{4} {5}, §{6}, {7}{8}</p>
<div class="worked">
{9}{10}</div>
<div class="controls stepper" hidden>
<button type="button" data-move="-1" aria-label="Previous step of {1}">◀</button>
<input type="range" min="0" max="{11}" value="{11}" aria-label="Step of the table for {1}">
<button type="button" data-move="1" aria-label="Next step of {1}">▶</button>
<output aria-live="polite"></output>
</div>
</article>
)",
                     escape_html(example.id), example.n, example.root, example.remainder,
                     badge(name_of(outcome.verdict)), book_title(example.book),
                     escape_html(example.section),
                     (shows_its_rule(example) ? "by " : "attributed to ") + example.rule,
                     example.tables.empty() ? ". The paper prints no table for it." : "",
                     tables_html(example), lines_html(lines), lines.size());
}

}  // namespace

std::string cases_section(const std::vector<Case>& cases, const std::vector<Result>& results) {
  std::string articles;
  for (const auto& [claim, outcome] : results) {
    if (claim.label == "case") articles += case_html(find_case(cases, claim.id), outcome);
  }
  return fmt::format(R"(<section id="cases"><h2>The manuscript cases</h2>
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
