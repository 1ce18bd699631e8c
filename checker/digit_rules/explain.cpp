#include "checker/digit_rules/explain.hpp"

#include "checker/digit_rules/worked.hpp"
#include "checker/frontend/formula/term_text.hpp"
#include "checker/io/error.hpp"
#include "checker/io/text.hpp"
#include "checker/search/smt/encodings.hpp"

namespace fibsqrt::detail {
namespace {

/// A rule's name on one line.
std::string display_name(const RuleUnderTest& subject) {
  const std::string name = one_line(subject.rule().name);
  return name.find_first_of(" /*?([<>&|") == std::string::npos ? name : "'" + name + "'";
}

std::string worst_text(const Worst& worst, std::string_view way) {
  if (worst.by == 0) return fmt::format("{} {}", worst.proved ? "never" : "none", way);
  std::string text = fmt::format("{}{} {}", worst.proved ? "at most " : "", worst.by, way);
  if (!worst.first) return text;
  return fmt::format("{}, {}at N = {}", text, worst.first_is_smallest ? "first " : "",
                     *worst.first);
}

void add_details(Report& report, const RuleContract& contract, const CheckResult& result) {
  const bool is_proved = result.verdict == Verdict::proved;
  const auto add = [&](const Worst& worst, const std::string& text) {
    if (!worst.proved) return report.add("worst seen", text);
    if (is_proved || !contract.has_types()) return report.add("for all N", text);
    report.add("worst error", text + ", leaving out each N at which it overflows or is undefined");
  };
  const std::string under = worst_text(result.under, "under");
  const std::string over = worst_text(result.over, "over");
  const bool are_alike = result.under.proved == result.over.proved;
  if (!are_alike) add(result.under, under);
  if (!result.is_misread()) add(result.over, are_alike ? under + "; " + over : over);
  const WithinOneThreshold& within_one = result.within_one;
  if (within_one.from_a > 1) {
    report.add("within 1", fmt::format("from a = {} on, and not at a = {}", *within_one.from_a,
                                       BigInt(*within_one.from_a - 1)));
  } else if (within_one.from_a && result.over.by + result.under.by > 0) {
    report.add("within 1", "on the whole domain");
  } else if (within_one.last_far) {
    report.add("large a",
               fmt::format("it is still 2 or more off at a = {}, the largest such a that was found",
                           bound_text(within_one.last_far->step.a)));
  }

  const auto worst = [](const Worst& side) {
    return Json{{"proved", side.proved},
                {"first", json_number(side.first)},
                {"smallest", side.first_is_smallest}};
  };
  const CapUse& cap = result.cap;
  report.fields.update({{"max_over", digit_json(result.over.by, contract.base)},
                        {"max_under", digit_json(result.under.by, contract.base)},
                        {"over", worst(result.over)},
                        {"under", worst(result.under)},
                        {"within_one_from_a", json_number(within_one.from_a)},
                        {"cap_needed_at", cap.first ? json_number(cap.first->n) : Json()},
                        {"cap",
                         {{"ruled_out", cap.ruled_out},
                          {"smallest", cap.smallest},
                          {"base", cap.first ? json_number(cap.first->step.B) : Json()}}}});
}

std::string headline(const RuleUnderTest& subject, Verdict verdict,
                     const std::optional<Counterexample>& example, const CapUse& cap) {
  const RuleContract& contract = subject.contract();
  const std::string name = display_name(subject);
  const std::string bounds = describe(contract.tolerance);
  // A refutation rests on its N alone, so it mentions the cap only if that is known to act.
  const std::string capped =
      example && !cap.first && !contract.uncapped ? "" : cap_text(contract, cap);
  const std::string tail = (capped.empty() ? "" : ",") + capped;
  const std::string scope = scope_of(subject.domain(), contract, verdict, example) + tail;
  if (verdict == Verdict::proved) return fmt::format("{} is {}{}", name, bounds, scope);
  if (verdict == Verdict::checked)
    return fmt::format("{} was {} at each N listed{}{}", name, bounds, setting_text(contract),
                       tail);
  if (!example)
    return fmt::format("no proof and no counterexample that {} is {}{}", name, bounds, scope);
  const StepStatus code = example->output.code;
  if (code == status_wrong_remainder) return fmt::format("{} is wrong{}", name, scope);
  if (code == status_disagrees)
    return fmt::format("{} does not agree with its own term{}", name, scope);
  if (bounds == "exact" && code <= status_undefined && !subject.has_remainder())
    return fmt::format("{} is not exact{}", name, scope);
  return fmt::format("{} breaks its contract ({}){}", name, bounds, scope);
}

/// What a proof assumes that its headline leaves unsaid.
std::string assumptions_text(const RuleContract& contract, const CapUse& cap) {
  std::vector<std::string> parts;
  if (contract.base == 10) parts.emplace_back("base 10");
  if (!contract.type) parts.push_back(integers_text(contract));
  std::string list = fmt::format("{}", fmt::join(parts, " and "));
  if (!cap.ruled_out || contract.uncapped) return list;
  return list.empty() ? "no cap" : list + "; it needs no cap";
}

/// Adds from which N a generic callable is not run on int64_t, because it would overflow.
void add_machine_limit(Report& report, const RuleUnderTest& subject) {
  const BigInt& end = subject.machine_end().none_below;
  if (!subject.rule().on_machine || !subject.rule().compiler.empty() ||
      !subject.rule().named_type.empty() || end == BigInt(1) << 64)
    return;
  if (end == 0) return report.add("on int64_t", "not run: it holds a base of at most 2^29");
  if (!subject.machine_end().found) {
    return report.add(
        "on int64_t",
        fmt::format("not run from N = {} on, where an overflow is not ruled out", end));
  }
  report.add("on int64_t",
             fmt::format("it overflows at N = {}, and is not run from there on", end));
  report.add(
      "", overflow_text(subject.overflow_at(subject.at(end), parse_machine_type("int64")).value()));
}

std::string coverage_text(const Coverage& it) {
  return it.count == 0 ? it.what : fmt::format("{} N of {}", grouped(it.count), it.what);
}

}  // namespace

void add_ways_out(Report& report, const GuardedTerm& term, const Domain& domain,
                  const Decision& decision, bool is_rule) {
  if (decision.verdict != Verdict::undecided || decision.is_misread() ||
      installed_solvers().empty())
    return;
  if (const std::optional<Term> hard = hardest_operation(Program(term.value), domain.base)) {
    Evaluator compares(Step<BigInt>{});
    const auto written = std::ranges::find_if(term.computed, [&](const Computed& it) {
      return !it.text.empty() && compares.are_equal(it.value, *hard);
    });
    const std::string text = written != term.computed.end() ? written->text : term_text(*hard);
    report.add("blocked by",
               fmt::format("{}: solvers seldom decide a {} of two values that both vary widely",
                           text, hard->node().op == Op::multiply ? "product" : "quotient"));
    report.fields["blocked_by"] = text;
  }
  std::vector<std::string> ways;
  if (is_rule)
    ways.emplace_back("a contract that allows an error of 1 more, which is often proved at once");
  if (domain.base == any_base) ways.emplace_back("one base, such as --base 10");
  // Runs judge about 2^32 roots.
  const BigInt reach = pow(floor_sqrt(domain.start()) + (BigInt(1) << 32), 2);
  if (domain.base != any_base && domain.end.value_or(reach + 1) > reach)
    ways.emplace_back("a smaller domain, by --below, which can be exhausted without a solver");
  ways.emplace_back("more work, such as --timeout 100");
  for (const std::string& way : ways) report.add(&way == ways.data() ? "try" : "or", way);
}

void add_source(Report& report, const RuleContract& contract) {
  if (contract.functions) report.add("source", contract.functions->description());
}

std::string integers_text(const RuleContract& contract) {
  return contract.functions ? "that the formula around the calls has unbounded integers"
                            : "unbounded integers";
}

std::string cap_text(const RuleContract& contract, const CapUse& cap) {
  if (contract.uncapped) return " uncapped";
  if (cap.ruled_out) return "";
  if (!cap.first) return " once capped";
  const std::string base =
      contract.base == any_base ? " in base " + bound_text(cap.first->step.B) : "";
  return fmt::format(" once capped ({}needed{} at N = {})", cap.smallest ? "first " : "", base,
                     cap.first->n);
}

std::string judged_text(const RuleUnderTest& subject) {
  if (subject.has_remainder()) return "the digit and the remainder of one step";
  return "only the digit, and not how a remainder or a whole root is computed";
}

void add_called(Report& report, const RuleUnderTest& subject, const Evidence& evidence) {
  for (const Coverage& it : evidence.coverage) {
    if (it.backend != Backend::term)
      report.add("on " + name_of(it.backend, subject.rule()), coverage_text(it));
  }
}

Report report_of(const RuleUnderTest& subject, const CheckResult& result) {
  const RuleContract& contract = subject.contract();
  const Rule& rule = subject.rule();
  const std::optional<Counterexample>& example = result.counterexample;
  Report report{result.verdict, headline(subject, result.verdict, example, result.cap)};
  report.fields = {
      {"rule", rule.name}, {"contract", contract_json(contract)}, {"warnings", subject.warnings()}};
  if (rule.origin == Origin::builtin)
    report.add("formula", std::string(builtin_formula(rule.name)));
  if (example) add_worked(report, subject, *example);
  if (example && example->smallest && contract.type && subject.base() != any_base) {
    report.add("right for",
               example->instance.n == subject.first_n()
                   ? "no N: it fails at the first"
                   : fmt::format("every N of the domain below {}", example->instance.n));
  }
  if (result.verdict == Verdict::proved && subject.has_remainder() &&
      contract.tolerance == Tolerance()) {
    report.add("so", "the remainder meets eq. 2, and a loop of such steps gives the root,");
    report.add("", "if it starts from a right root and remainder, and each step is in the domain");
  }
  if (result.verdict == Verdict::proved) {
    report.add("assumes", assumptions_text(contract, result.cap));
    // The tests of a C++ rule say this of every verdict.
    if (rule.origin != Origin::callable) report.add("judged", judged_text(subject));
  }
  add_source(report, contract);
  report.add("compiled by", rule.compiler);
  add_machine_limit(report, subject);
  add_details(report, contract, result);
  add_decision(report, subject.domain(), result);
  if (!subject.opaque()) add_ways_out(report, subject.term(), subject.domain(), result, true);
  return report;
}

Report test_report_of(const RuleUnderTest& subject, const Evidence& evidence, bool proves) {
  Domain domain = subject.domain();
  if (!proves) domain.end.reset();
  const Verdict verdict = verdict_from(domain, evidence, Standard::test);
  if (verdict == Verdict::undecided)
    return {.headline = "the domain has none of this test's N", .is_empty = true};
  const std::optional<SolvedStep>& capped = evidence.capped;
  const CapUse cap{capped, capped && capped->n <= evidence.clear_below, !capped};
  Report report{.verdict = verdict,
                .headline = headline(subject, verdict, evidence.counterexample, cap),
                .by_exhaustion = verdict == Verdict::proved};
  if (evidence.counterexample) add_worked(report, subject, *evidence.counterexample);
  if (evidence.counterexample) return report;
  for (const Coverage& it : evidence.coverage) {
    if (it.backend == Backend::term) report.add("as a term", coverage_text(it));
  }
  add_called(report, subject, evidence);
  add_machine_limit(report, subject);
  if (subject.rule().origin != Origin::callable) report.add("judged", judged_text(subject));
  return report;
}

}  // namespace fibsqrt::detail
