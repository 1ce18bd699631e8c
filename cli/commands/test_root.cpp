#include "checker/io/text.hpp"
#include "checker/whole_roots/source/source_check.hpp"
#include "cli/commands/common.hpp"
#include "cli/render/terminal.hpp"

namespace fibsqrt::cli {
namespace {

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
  if (all.counterexample) {
    Progress progress("the shrinker");
    if (!all.counterexample->smallest) progress.announce();
    all = shrunk(root, std::move(all));
  }
  const Report whole = report_of(root, all);
  if (arguments.json || all.counterexample) print_report(whole, arguments.json);
  if (arguments.json && all.counterexample && all.counterexample->output.fault)
    fmt::print(stderr, "{}", text_of(whole));
  return exit_for(whole.verdict);
}

Report test_form(const TestRootArguments& arguments, const Toolchain& toolchain,
                 const RootForm& form) {
  const std::string name = quote(arguments.function.value());
  ProofOptions proof;
  emit_queries(proof, arguments.emit_smt, *arguments.function + " of " + *arguments.source);
  Progress progress("every N");
  return check_source(
      toolchain, form, root_spec_from(arguments, type_of(form)),
      {name, Settings::from_environment(), proof, [&](double share) { progress.show(share); },
       [&](const BigInt& n) {
         fmt::print(stderr, "{} is wrong at N = {}; each smaller N is now tried\n", name, n);
       }});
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
  const bool has_source =
      arguments.source || arguments.function || arguments.cflags || arguments.emit_smt;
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
