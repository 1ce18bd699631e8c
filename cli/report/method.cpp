#include <algorithm>

#include "checker/io/error.hpp"
#include "cli/render/html.hpp"
#include "cli/report/sections.hpp"

namespace fibsqrt::cli {
namespace {

using namespace detail;

std::string stacked(std::string_view top, std::string_view bottom) {
  return fmt::format(
      R"(<span class="fraction"><span>{}</span><span class="unseen"> over </span><span>{}</span></span>)",
      top, bottom);
}

/// An equation, and the claims whose IDs start with the name of its rule and that say most.
std::string equation_row(std::string_view rule, std::string_view number, const std::string& formula,
                         const std::vector<Result>& results) {
  std::string verdicts;
  for (const auto& [claim, outcome] : results) {
    const bool is_shown = !claim.brief.empty() || !claim.precondition.empty();
    if (!is_shown || claim.id.substr(0, claim.id.rfind('-')) != rule) continue;
    verdicts += fmt::format(
        "<li>{} {} {} {}</li>\n", badge(name_of(outcome.verdict)),
        outcome.method == Method::none ? "" : fmt::format("{}:", name_of(outcome.method)),
        escape_html(claim.brief.empty() ? "It needs " + claim.precondition + "." : claim.brief),
        claim_link(claim));
  }
  return fmt::format(
      "<div class=\"equation\"><p><strong>{}</strong> <span "
      "class=\"math\">{}</span></p><ul>\n{}</ul></div>\n",
      number, formula, verdicts);
}

}  // namespace

std::string method_section(const std::vector<Case>& cases, const std::vector<Result>& results) {
  const std::string joined = "(n − a²)10² + β₁10 + β₀";
  const std::string left = joined + " − 2·10aα₀ − α₀²";
  const std::string equations =
      equation_row("eq1", "(1)", "the largest α₀ with " + left + " ≥ 0", results) +
      equation_row("eq2", "(2)", "the smallest α₀ with " + left + " ≤ 2(10a + α₀)", results) +
      equation_row("eq3", "(3)", "α₀ ≤ " + stacked(joined, "2·10a"), results) +
      equation_row("eq4", "(4)", "α₀ ≈ " + stacked("(n − a²)10 + β₁", "2a"), results) +
      equation_row("eq5", "(5)", "α₀ ≈ " + stacked("n − a²", "⌊2a/10⌋"), results) +
      equation_row("eq5-short", "(5), shortened", "α₀ ≈ " + stacked("⌊(n − a²)/10⌋", "⌊2a/100⌋"),
                   results);
  return fmt::format(R"(<section id="method"><h2>The method</h2>
<p>Cut the last two digits, β₁ and β₀, off N, and call the rest n. If a is the root of n, then the root
of N is 10a + α₀ for one digit α₀. So only that last digit has to be found. For 743, n is 7 and a is 2.
The root stands under N, and remainders over it. A subscript is the step that writes a digit.</p>
{}<h3>The rules for the last digit</h3>
<p>Eqs. 1 and 2 give the digit. Eqs. 3 to 5 estimate it, and each division there rounds down. An
estimate is <em>capped</em>: one above 9 counts as 9. It is then <em>corrected</em>: lowered by 1 until it meets eq. 1.</p>
{}</section>
)",
                     worked_html(find_case(cases, "liber-abaci-743")), equations);
}

}  // namespace fibsqrt::cli
