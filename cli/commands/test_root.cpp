#include "cli/commands/common.hpp"
#include "cli/render/terminal.hpp"
#include "harness/roots/root_under_test.hpp"

namespace fibsqrt::cli {
namespace {

RootSpec root_spec_from(const TestRootArguments& arguments) {
  constexpr int most = std::numeric_limits<int>::max();
  const RootContract contract{count_option("--max-over", arguments.max_over, 0, most),
                              count_option("--max-under", arguments.max_under, 0, most),
                              arguments.from,
                              text_option("--below", arguments.below),
                              arguments.scale,
                              static_cast<Rounding>(choice_option("--rounding", arguments.rounding,
                                                                  {"down", "nearest", "up"}))};
  return root_spec_of(contract, std::nullopt, "", true);
}

}  // namespace

Exit run(const TestRootArguments& arguments) {
  if (arguments.command.empty())
    refuse("no program is given; it follows --, as in test-root -- ./isqrt");
  const RootSpec spec = root_spec_from(arguments);
  const Settings settings = Settings::from_environment();
  const RootUnderTest root{quote(arguments.command[0]), spec,
                           property_of(arguments.command, spec, settings.limits), settings};
  Evidence all;
  for (const RootFamily& family : root_families()) {
    const Evidence evidence = [&] {
      Progress progress{std::string(family.name)};
      Evidence found = try_family(root, family, {}, [&](double share) { progress.show(share); });
      if (std::optional<Counterexample>& example = found.counterexample)
        example = shrink(root.property, *example, settings.limits.timeout);
      return found;
    }();
    all = joined(all, evidence);
    const Report report = report_of(root, evidence);
    if (!arguments.json) print_report(report, false);
    if (arguments.json && all.counterexample && all.counterexample->output.fault)
      fmt::print(stderr, "{}", text_of(report));
    if (report.verdict == Verdict::refuted || report.verdict == Verdict::proved) break;
  }
  const Report whole = report_of(root, all);
  if (arguments.json) print_report(whole, true);
  return exit_for(whole.verdict);
}

}  // namespace fibsqrt::cli
