#include "checker/io/error.hpp"
#include "checker/io/text.hpp"
#include "checker/property/failures.hpp"
#include "checker/whole_roots/root_under_test.hpp"

namespace fibsqrt::detail {
namespace {

void add_wrong_root(Report& report, const RootSpec& spec, const Counterexample& example) {
  const BigInt& x = example.instance.n;
  const Output& output = example.output;
  const std::string cause = output.fault ? output.fault.text : spec.fault_in(x, output);
  const BigInt scaled = x * spec.scale;
  const BigInt right = spec.expected(x);
  const BigInt rest = scaled - right * right;
  report.fields["counterexample"] = {
      {"n", to_decimal(x)}, {"gave", json_number(output.value)}, {"expected", to_decimal(right)}};
  add_counterexample(report, example);
  report.add("it gave", (output.fault ? "nothing: " : "") + cause);
  report.add("true root", fmt::format("{0}, as {0}² {1} {2} = {3}", right, rest < 0 ? "−" : "+",
                                      abs(rest), scaled));
  const std::string errors = trim(one_line(as_text(output.errors.substr(0, 4000))));
  if (!errors.empty()) report.add("its errors", quote(errors, 600));
  report.fields["counterexample"]["cause"] = cause;
}

}  // namespace

Report report_of(const RootUnderTest& root, const Evidence& evidence) {
  const RootSpec& spec = root.spec;
  const std::string on = root.is_program() ? "" : " on " + root.type;
  Report report{verdict_from(spec.domain(), evidence, Standard::test)};
  const ErrorTally<BigInt>& errors = evidence.errors;
  report.fields = {{"tested", static_cast<std::uint64_t>(evidence.tested)},
                   {"exact", evidence.exact},
                   {"max_over", digit_json(errors.worst[0].size, 10)},
                   {"max_under", digit_json(errors.worst[1].size, 10)}};
  report.by_exhaustion = report.verdict == Verdict::proved;
  report.is_empty = report.verdict == Verdict::undecided;
  if (evidence.counterexample) {
    report.headline =
        fmt::format("{} is not {}{}{}", root.name, spec.result_text(), on, spec.domain_text());
    add_wrong_root(report, spec, *evidence.counterexample);
    add_other_failures(report, *evidence.counterexample, evidence);
    return report;
  }
  const std::string& numbers = evidence.coverage.at(0).what;
  const bool meets_eq2 =
      spec.rounding == Rounding::down && spec.is_strict() && spec.significant == 0;
  std::string remainder = meets_eq2 ? " and a remainder that meets eq. 2" : " and its remainder";
  if (evidence.with_remainder != evidence.tested) remainder = "";
  report.headline = report.is_empty
                        ? "the domain has none of " + numbers
                        : fmt::format("{} gave {}{}{} at {} N: {}", root.name, spec.result_text(),
                                      remainder, on, grouped(evidence.tested), numbers);
  if (remainder.empty() && evidence.with_remainder > 0) {
    report.add("remainders", fmt::format("it gave one at only {} of those N, and each was right",
                                         grouped(evidence.with_remainder)));
  }
  if (!spec.is_strict() || !root.compiler.empty()) add_errors(report, errors);
  if (report.verdict == Verdict::checked && evidence.clear_below > spec.from &&
      spec.size() <= most_exhausted) {
    report.add(
        "to prove it",
        fmt::format("FIBSQRT_DEEP=1 tries all {} N{}", bound_text(spec.size()),
                    root.is_program() ? "; for C or C++, --source does that far quicker" : ""));
  }
  return report;
}

}  // namespace fibsqrt::detail
