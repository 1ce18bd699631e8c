#include <cmath>

#include "checker/io/error.hpp"
#include "checker/io/text.hpp"
#include "cli/render/html.hpp"
#include "cli/report/sections.hpp"

namespace fibsqrt::cli {
namespace {

using namespace detail;

// The plot, in the units of its viewBox.
constexpr int plot_left = 46;
constexpr int plot_top = 10;
constexpr int plot_width = 280;
constexpr int plot_height = 100;

/// The lengths stand on a logarithmic axis.
double x_of(int digits) {
  return plot_left + 10 + (plot_width - 20) * std::log(digits) / std::log(scored_lengths.back());
}

std::string length_axes() {
  std::string axes;
  for (int percent = 0; percent <= 100; percent += 25) {
    const int y = plot_top + plot_height - percent * plot_height / 100;
    axes += fmt::format(
        R"(<path class="grid" d="M{} {}h{}"/><text x="{}" y="{}" text-anchor="end">{}%</text>)",
        plot_left, y, plot_width, plot_left - 5, y + 4, percent);
  }
  const auto tick = [&](int digits, const std::string& label) {
    axes += fmt::format(R"(<text x="{:.1f}" y="{}" text-anchor="middle">{}</text>)", x_of(digits),
                        plot_top + plot_height + 16, label);
  };
  for (const int digits : {1, 2, 3, 5, 10, 20, 40}) tick(digits, std::to_string(digits));
  return axes + fmt::format(R"(<text x="{}" y="{}" text-anchor="middle">digits of a</text>)",
                            plot_left + plot_width / 2, plot_top + plot_height + 32);
}

std::string length_chart(const RegressResult& result) {
  const std::vector<LengthScore>& points = result.score.lengths;
  if (points.empty() || !has_scores(result)) return "";
  std::string line;
  std::string dots;
  for (const LengthScore& point : points) {
    const double x = x_of(point.digits);
    const double y = plot_top + plot_height * (1 - static_cast<double>(point.exact) /
                                                       static_cast<double>(point.sample));
    line += fmt::format("{:.1f},{:.1f} ", x, y);
    dots += fmt::format(
        R"(<circle class="{}" cx="{:.1f}" cy="{:.1f}" r="2.5"><title>{}</title></circle>)",
        point.drawn() ? "dot drawn" : "dot", x, y, share_text(point));
  }
  const std::string summary =
      fmt::format("Exact at {} of N for the shortest a, and at {} for an a of {} digits.",
                  share_text(points.front()), share_text(points.back()), points.back().digits);
  return fmt::format(R"(<figure class="trend"><h3>{0}</h3>
<svg viewBox="0 0 336 148" role="img" aria-label="{0}: {1}">{2}<polyline class="line" points="{3}"/>{4}</svg>
<figcaption>{1}</figcaption></figure>
)",
                     escape_html(result.name), summary, length_axes(), line, dots);
}

}  // namespace

std::string share_text(const Counts& counts) {
  const BigInt misses = counts.sample - counts.exact;
  if (misses == 0 || 10'000 * misses > counts.sample) return exact_share(counts);
  const std::string odds = to_decimal(counts.sample / misses);
  return fmt::format("all but 1 in {}·10{}", odds[0], superscript(std::to_string(odds.size() - 1)));
}

std::string lengths_section(const std::vector<RegressResult>& builtin,
                            const std::vector<RegressResult>& users) {
  std::string charts;
  for (const auto* group : {&builtin, &users}) {
    for (const RegressResult& result : *group) charts += length_chart(result);
  }
  return fmt::format(R"(<section id="lengths"><h2>As the root grows</h2>
<p>The share of N at which a rule's first guess is exact, by the length of the root so far. A hollow
point rests on 12,000 N that are spread over that length. A full one counts every N of a short a,
or of six values of a where misses are too rare for a sample. The rules are capped as in the comparison above.</p>
<div class="cards">
{}</div>
</section>
)",
                     charts);
}

}  // namespace fibsqrt::cli
