#include "checker/digit_rules/worked.hpp"

#include "checker/io/error.hpp"
#include "checker/io/text.hpp"
#include "checker/property/failures.hpp"

namespace fibsqrt::detail {
namespace {

void add_wrong_digit(Report& report, const Counterexample& example) {
  const Output& output = example.output;
  const SolvedStep& at = example.instance;
  const BigInt root = at.step.B * at.step.a + output.digit;
  std::string working = error_text(output.digit - at.digit) + ": " + broken_equation(at.n, root);
  if (output.digit < 0) working = "which is no digit";
  if (output.is_capped) working += fmt::format(" ({} before the cap)", *output.value);
  report.add("rule chose", to_decimal(output.digit), working);
  report.fields["counterexample"].update(
      {{"cause", "digit"}, {"chosen", digit_json(output.digit, at.step.B)}});
}

void add_wrong_remainder(Report& report, const Counterexample& example) {
  const Output& output = example.output;
  const Step<BigInt>& step = example.instance.step;
  const BigInt right = residual(step, output.digit);
  report.add("rule chose", to_decimal(output.digit),
             output.is_capped ? fmt::format("({} before the cap)", *output.value) : "");
  report.add("remainder", to_decimal(*output.remainder),
             fmt::format("but {0} − ({1} + {2})·{2} = {3}", step.c, 2 * step.B * step.a,
                         output.digit, right));
  report.fields["counterexample"].update(
      {{"cause", "remainder"},
       {"chosen", digit_json(output.digit, step.B)},
       {"remainder", {{"gave", to_decimal(*output.remainder)}, {"expected", to_decimal(right)}}}});
}

void add_overflow(Report& report, const Overflow& overflow) {
  report.add("overflow", overflow_text(overflow));
  report.fields["counterexample"].update(
      {{"cause", "overflow"},
       {"overflow", {{"expression", overflow.expression}, {"value", to_decimal(overflow.value)}}}});
}

std::string undefined_text(const RuleUnderTest& subject) {
  return fmt::format("it{} is undefined: it divides by zero, {}",
                     subject.has_remainder() ? " or its remainder" : "",
                     subject.rule().origin == Origin::callable
                         ? "leaves a table or gives no value"
                         : "finds no digit or leaves a table");
}

/// `subject` is in the base of the counterexample.
void add_output(Report& report, const RuleUnderTest& subject, const Counterexample& example) {
  const Output& output = example.output;
  const bool was_called = output.backend != Backend::term;
  report.fields["counterexample"].update({{"cause", "undefined"}, {"chosen", nullptr}});
  if (was_called && example.compiler.empty() && subject.rule().compiler.empty())
    report.add("called on", name_of(output.backend, subject.rule()));
  if (output.code == status_chosen) return add_wrong_digit(report, example);
  if (output.code == status_wrong_remainder) return add_wrong_remainder(report, example);
  if (!was_called && add_fault_in_source(report, subject.term(), example.instance)) return;
  if (output.code == status_overflow)
    return add_overflow(report, subject.overflow_at(example.instance));
  if (output.code == status_undefined)
    return report.add("rule chose", "nothing",
                      was_called ? output.fault.text : undefined_text(subject));
  report.add("it gave", output.value ? to_decimal(*output.value) : "nothing", output.fault.text);
  report.add("its term", to_decimal(*subject.choose(example.instance).value),
             "it is one rule on integers and another as a term, so no proof is about it");
}

}  // namespace

std::string overflow_text(const Overflow& overflow) {
  const std::string value = to_decimal(overflow.value);
  return fmt::format(
      "{}, {}",
      overflow.expression == value ? "the constant " + value : overflow.expression + " is " + value,
      overflow.complaint);
}

bool add_fault_in_source(Report& report, const GuardedTerm& term, const SolvedStep& at) {
  Evaluator step(at.step, at.digit);
  const auto fault = std::ranges::find_if(term.hazards, [&](const Hazard& it) {
    return !it.place.empty() && step.value_of(it.happens) != 0;
  });
  if (fault == term.hazards.end()) return false;
  const std::string cause = fault->cause == Hazard::Cause::overflow ? "overflow" : "undefined";
  const std::string value = to_decimal(step.value_of(fault->value));
  report.add(cause,
             fmt::format("{}: {}{}", fault->place,
                         fault->expression.empty() ? "" : fault->expression + " is " + value + ", ",
                         fault->complaint));
  Json& json = report.fields["counterexample"];
  json.update({{"cause", cause}, {"place", fault->place}});
  if (cause == "overflow") json["overflow"] = {{"expression", fault->expression}, {"value", value}};
  return true;
}

void add_worked(Report& report, const RuleUnderTest& subject, const Counterexample& example) {
  const SolvedStep& at = example.instance;
  const BigInt& B = at.step.B;
  add_failing_step(report, subject.domain(), example);
  add_output(report, subject.base() == any_base ? subject.in_base(B) : subject, example);
  add_true_digit(report, at);
  const Rule& rule = subject.rule();
  const bool is_typed = rule.origin != Origin::callable && !subject.contract().functions;
  report.add("see it", fmt::format("fibsqrt root {}{}{} --steps", at.n,
                                   B == 10 ? "" : " --base " + to_decimal(B),
                                   is_typed ? " --rule " + shell_word(one_line(rule.name)) : ""));
}

}  // namespace fibsqrt::detail
