#include "checker/whole_roots/root_under_test.hpp"
#include "cli/commands/common.hpp"
#include "cli/render/terminal.hpp"

namespace fibsqrt::cli {
namespace {

/// Each round starts the program once.
constexpr int shrinking_rounds = 8;

RootSpec root_spec_from(const TestRootArguments& arguments) {
  const RootContract contract{0,
                              0,
                              arguments.from,
                              text_option("--below", arguments.below),
                              arguments.scale,
                              static_cast<Rounding>(choice_option("--rounding", arguments.rounding,
                                                                  {"down", "nearest", "up"}))};
  RootSpec spec = root_spec_of(contract, std::nullopt, "", true);
  // These may be larger than the fields of a RootContract.
  spec.over = number_option("--max-over", arguments.max_over);
  spec.under = number_option("--max-under", arguments.max_under);
  return spec;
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
      progress.announce();
      return try_family(root, family, false, {}, [&](double share) { progress.show(share); });
    }();
    all = followed_by(all, evidence);
    if (!arguments.json && !all.counterexample) print_report(report_of(root, evidence), false);
    static_cast<void>(std::fflush(stdout));
    // After a wrong value, the other tests still show the worst error and any other fault.
    const bool is_whole = spec.last - spec.from < words_in_a_batch;
    if (is_whole || is_exhausted(spec.domain(), all) || crashed_or_hung(all)) break;
    if (all.counterexample && settings.deep) break;
  }
  if (std::optional<Counterexample>& example = all.counterexample) {
    Progress progress("the shrinker");
    if (!example->smallest) progress.announce();
    // A later test may have met a smaller N.
    const Counterexample& least = all.failures.front();
    if (least.instance.n < example->instance.n && !least.output.fault.ends_run) example = least;
    example = shrink(root.property, *example, settings.limits.timeout, shrinking_rounds);
  }
  const Report whole = report_of(root, all);
  if (arguments.json || all.counterexample) print_report(whole, arguments.json);
  if (arguments.json && all.counterexample && all.counterexample->output.fault)
    fmt::print(stderr, "{}", text_of(whole));
  return exit_for(whole.verdict);
}

}  // namespace fibsqrt::cli
