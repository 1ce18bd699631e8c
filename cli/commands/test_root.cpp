#include "checker/io/text.hpp"
#include "checker/property/compiled_calls.hpp"
#include "checker/whole_roots/compiled_root.hpp"
#include "cli/commands/common.hpp"
#include "cli/render/terminal.hpp"

namespace fibsqrt::cli {
namespace {

/// Each round starts the program once.
constexpr int shrinking_rounds = 8;

/// In a domain that cannot be exhausted, a sweep goes so far to show that a failure is the first.
constexpr std::uint64_t sweep_to_a_failure = 1U << 28U;

/// `type` is that of a function's x.
RootSpec root_spec_from(const TestRootArguments& arguments, const RootFunction& type = {}) {
  const auto count = [](const char* option, const Text& text) {
    return text ? count_option(option, *text, 1, 100'000) : 0;
  };
  const RootContract contract{0,
                              0,
                              arguments.from,
                              text_option("--below", arguments.below),
                              arguments.scale,
                              static_cast<Rounding>(choice_option("--rounding", arguments.rounding,
                                                                  {"down", "nearest", "up"})),
                              count("--significant-digits", arguments.significant_digits),
                              count("--significant-bits", arguments.significant_bits)};
  RootSpec spec = root_spec_of(contract, type.most, type.type, true);
  // These may be larger than the fields of a RootContract.
  spec.over = number_option("--max-over", arguments.max_over);
  spec.under = number_option("--max-under", arguments.max_under);
  return spec;
}

Evidence shrunk(const RootUnderTest& root, Evidence all) {
  std::optional<Counterexample>& example = all.counterexample;
  if (!example) return all;
  Progress progress("the shrinker");
  if (!example->smallest && root.is_program()) progress.announce();
  // A later test may have met a smaller N.
  const Counterexample& least = all.failures.front();
  if (least.instance.n < example->instance.n && !least.output.fault.ends_run) example = least;
  example = shrink(root.property, *example, root.settings.limits.timeout, shrinking_rounds);
  return all;
}

Exit test_program(const TestRootArguments& arguments) {
  const RootSpec spec = root_spec_from(arguments);
  const Settings settings = Settings::from_environment();
  const RootUnderTest root{quote(arguments.command[0]), spec,
                           property_of(arguments.command, spec, settings.limits), settings};
  Evidence all;
  for (const RootFamily& family : root_families()) {
    const Evidence evidence = [&] {
      Progress progress{std::string(family.name)};
      progress.announce();
      return try_family(root, family,
                        {false, {}, all, [&](double share) { progress.show(share); }});
    }();
    all = followed_by(all, evidence);
    if (!arguments.json && !all.counterexample) print_report(report_of(root, evidence), false);
    static_cast<void>(std::fflush(stdout));
    // After a wrong value, the other tests still show the worst error and any other fault.
    if (spec.size() <= words_in_a_batch || is_exhausted(spec.domain(), all) || crashed_or_hung(all))
      break;
    if (all.counterexample && settings.deep) break;
  }
  all = shrunk(root, std::move(all));
  const Report whole = report_of(root, all);
  if (arguments.json || all.counterexample) print_report(whole, arguments.json);
  if (arguments.json && all.counterexample && all.counterexample->output.fault)
    fmt::print(stderr, "{}", text_of(whole));
  return exit_for(whole.verdict);
}

/// Goes on with the sweep that is `known`, for up to `count` N of the domain in all.
Evidence swept(const RootUnderTest& root, const Evidence& known, const BigInt& count) {
  Progress progress("every N");
  const SweepOptions options{.progress = [&](double share) { progress.show(share); },
                             .stop_at_violation = count > first_sweep};
  return each_n(root.property, known, root.spec.from + std::min(count, root.spec.size()), options);
}

/// Every test but the sweep of the first numbers.
Evidence searched(const RootUnderTest& root, const Evidence& known) {
  Evidence all;
  const std::vector<RootFamily> families = root_families();
  for (const RootFamily& family : std::span(families).subspan(1)) {
    if (is_exhausted(root.spec.domain(), known) || crashed_or_hung(all)) break;
    all = followed_by(all, try_family(root, family, {false, {}, joined(known, all)}));
  }
  return all;
}

/// The first of `roots` is exhausted, if it can be. The others are builds by other compilers.
Report decided(const std::vector<RootUnderTest>& roots) {
  const RootSpec& spec = roots[0].spec;
  std::vector<Evidence> sweeps;
  std::vector<Evidence> searches;
  for (const RootUnderTest& root : roots) {
    const Evidence& sweep = sweeps.emplace_back(swept(root, {}, first_sweep));
    Evidence all = joined(sweep, searches.emplace_back(searched(root, sweep)));
    if (!all.counterexample) continue;
    all = shrunk(root, std::move(all));
    const BigInt before = all.counterexample->instance.n - spec.from;
    if (!sweep.counterexample && (spec.size() <= most_exhausted || before <= sweep_to_a_failure)) {
      if (before > sweep_to_a_failure) {
        fmt::print(stderr, "{} is wrong at N = {}; each smaller N is now tried\n", root.name,
                   all.counterexample->instance.n);
      }
      const Evidence rest = swept(root, sweep, before + 1);
      all = joined(all, rest);
      if (rest.counterexample) all = shrunk(root, std::move(all));
    }
    return source_report({root}, all);
  }
  const bool is_short = spec.size() <= most_exhausted;
  Evidence all = sweeps[0];
  if (is_short || roots[0].settings.deep) all = joined(all, swept(roots[0], all, most_exhausted));
  if (!is_short) all = joined(all, searches[0]);
  if (all.counterexample) return source_report({roots[0]}, shrunk(roots[0], all));
  return source_report(roots, all);
}

Report test_form(const TestRootArguments& arguments, const Toolchain& toolchain,
                 const RootForm& form) {
  const RootFunction type = type_of(form);
  const RootSpec spec = root_spec_from(arguments, type);
  const Settings settings = Settings::from_environment();
  std::vector<RootUnderTest> roots;
  std::vector<ReportRow> left_out;
  for (const Build& build : root_builds(toolchain, form)) {
    const std::string trouble = load_trouble(build, root_call_symbol, settings.limits);
    if (trouble.empty()) {
      roots.push_back({quote(*arguments.function), spec,
                       property_of(build, form, spec, settings.limits), settings, type.type, true,
                       build.compiler});
    } else {
      left_out.push_back({"not run", fmt::format("{}: {}", build.compiler, trouble)});
    }
  }
  if (roots.empty()) {
    refuse("{} cannot be run, by {}; --cflags may name the flags and the other files that it needs",
           quote(*arguments.function), left_out[0].text);
  }
  Report report = decided(roots);
  report.rows.insert(report.rows.end(), left_out.begin(), left_out.end());
  return report;
}

/// Each form of an overloaded function is tested, and the worst verdict stands.
Exit test_source(const TestRootArguments& arguments) {
  const RootSpec widest = root_spec_from(arguments);
  const Toolchain toolchain(
      text_option("--source", arguments.source),
      at_place("--cflags", [&] { return shell_words(arguments.cflags.value_or("")); }), {});
  std::vector<RootForm> forms = at_place(
      as_text(*arguments.source), [&] { return root_forms(toolchain, *arguments.function); });
  const auto is_narrow = [&](const RootForm& form) {
    return type_of(form).most < (widest.names_end ? widest.last : widest.from);
  };
  if (!std::ranges::all_of(forms, is_narrow)) std::erase_if(forms, is_narrow);
  std::optional<Report> worst;
  for (const RootForm& form : forms) {
    const Report report = test_form(arguments, toolchain, form);
    if (!arguments.json) print_report(report, false);
    static_cast<void>(std::fflush(stdout));
    if (!worst || report.verdict > worst->verdict) worst = report;
  }
  if (arguments.json) print_report(worst.value(), true);
  return exit_for(worst.value().verdict);
}

}  // namespace

Exit run(const TestRootArguments& arguments) {
  const bool has_source = arguments.source || arguments.function || arguments.cflags;
  if (arguments.command.empty() && !has_source)
    refuse(
        "no program is given; it follows --, as in test-root -- ./isqrt, or else --source names a "
        "file");
  if (!has_source) return test_program(arguments);
  if (!arguments.command.empty()) refuse("give either a program or --source, and not both");
  if (!arguments.source || !arguments.function)
    refuse("--source FILE and --function NAME go together");
  return test_source(arguments);
}

}  // namespace fibsqrt::cli
