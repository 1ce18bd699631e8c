#include "cli/commands/common.hpp"
#include "cli/render/terminal.hpp"
#include "harness/roots/root_trials.hpp"

namespace fibsqrt::cli {
namespace {

Promise promise_from(const TestRootArguments& arguments) {
  constexpr int most = std::numeric_limits<int>::max();
  const RootContract contract{count_option("--max-over", arguments.max_over, 0, most),
                              count_option("--max-under", arguments.max_under, 0, most),
                              arguments.from,
                              text_option("--below", arguments.below),
                              arguments.scale,
                              static_cast<Rounding>(choice_option("--rounding", arguments.rounding,
                                                                  {"down", "nearest", "up"}))};
  return promise_of(contract, std::nullopt, "", true);
}

Json counterexample_json(const Promise& promise, const RootOutcome& outcome) {
  const WrongRoot& wrong = outcome.wrong.value();
  return {{"n", to_decimal(wrong.x)},
          {"gave", json_number(wrong.parts.root)},
          {"expected", to_decimal(promise.expected(wrong.x))},
          {"smallest", outcome.from_start},
          {"cause", wrong.fault ? wrong.fault.text : promise.fault_in(wrong.x, wrong.parts)}};
}

}  // namespace

Exit run(const TestRootArguments& arguments) {
  if (arguments.command.empty())
    refuse("no program is given; it follows --, as in test-root -- ./isqrt");
  const Promise promise = promise_from(arguments);
  const Settings settings = Settings::from_environment();
  const RootUnderTest root{quote(arguments.command[0]), promise,
                           caller_of(arguments.command, promise, settings.limits), settings};
  RootOutcome last;
  BigInt tested = 0;
  for (const RootFamily& family : root_families()) {
    {
      Progress progress{std::string(family.name)};
      last = scan_family(root, family, {}, [&](double share) { progress.show(share); });
      narrow(root, last,
             [&](const std::vector<BigInt>& all) { return root.caller->first_wrong(all); });
    }
    tested += last.tested;
    const std::string report = report_of(root, last, "");
    if (!arguments.json) fmt::print("{}", with_coloured_verdict(report));
    if (arguments.json && last.wrong && last.wrong->fault) fmt::print(stderr, "{}", report);
    if (last.wrong || last.exhausted) break;
  }
  if (arguments.json) {
    const char* const passed = last.exhausted ? "proved" : "checked";
    print_json({{"verdict", last.wrong ? "refuted" : passed},
                {"tested", static_cast<std::uint64_t>(tested)},
                {"counterexample", last.wrong ? counterexample_json(promise, last) : Json()}});
  }
  return last.wrong ? Exit::not_as_expected : Exit::done;
}

}  // namespace fibsqrt::cli
