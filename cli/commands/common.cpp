#include "cli/commands/common.hpp"

#include <algorithm>

#include "harness/text/file.hpp"
#include "harness/text/number.hpp"

namespace fibsqrt::cli {
namespace {

void warn_of(const Subject& subject, const std::string& place) {
  for (const std::string& warning : subject.warnings())
    fmt::print(stderr, "fibsqrt: warning: {}{}\n", place, warning);
}

}  // namespace

void print_json(const Json& json) {
  fmt::print("{}\n", json.dump(-1, ' ', false, Json::error_handler_t::replace));
}

Json json_number(const std::optional<BigInt>& value) {
  return value ? Json(to_decimal(*value)) : Json();
}

BigInt number_option(std::string_view option, const std::string& text) {
  return at_place(option, [&] { return parse_number(text); });
}

int count_option(std::string_view option, const std::string& text, int least, int most) {
  return static_cast<int>(at_place(option, [&] {
    return parse_count(text, static_cast<unsigned>(least), static_cast<unsigned>(most));
  }));
}

std::size_t choice_option(std::string_view option, const std::string& text,
                          const std::vector<std::string_view>& choices) {
  const auto found = std::find(choices.begin(), choices.end(), lower_case(trim(text)));
  if (found == choices.end()) {
    refuse("{}: {} is not one of {}", option, quote(text), fmt::join(choices, ", "));
  }
  return static_cast<std::size_t>(found - choices.begin());
}

std::string text_option(std::string_view option, const Text& text) {
  if (text && text->find_first_not_of(" \t\r\n") == std::string::npos)
    refuse("{} is empty", option);
  return text.value_or("");
}

BigInt base_option(const Text& text, bool allow_any) {
  return at_place("--base", [&] { return parse_base(text.value_or("10"), allow_any); });
}

Assumptions assumptions_of(const RuleArguments& arguments, bool allow_any_base) {
  Assumptions assumptions{text_option("--when", arguments.when), arguments.uncapped};
  if (arguments.type)
    assumptions.type = at_place("--type", [&] { return parse_machine_type(*arguments.type); });
  assumptions.base = base_option(arguments.base, allow_any_base);
  return assumptions;
}

Subject subject_of(const RuleArguments& arguments, const Assumptions& assumptions) {
  Subject subject(parse_rule(arguments.rule, base_term(assumptions.base)), assumptions);
  warn_of(subject, "");
  return subject;
}

std::vector<NamedRule> rules_in(const std::string& file) {
  std::vector<NamedRule> rules = parse_rules(read_text(file), file);
  for (const NamedRule& rule : rules) warn_of(rule.subject, rule.place + ": ");
  return rules;
}

Tolerance tolerance_of(const RuleArguments& arguments, const Assumptions& assumptions) {
  const auto side = [&](std::string_view option, const Text& text) {
    return at_place(
        option, [&] { return require_tolerance(parse_number(text.value_or("0")), assumptions); });
  };
  return {side("--max-over", arguments.max_over), side("--max-under", arguments.max_under)};
}

CheckOptions options_of(const SolverArguments& arguments) {
  CheckOptions options{{}, Settings::from_environment()};
  if (arguments.timeout)
    options.proof.timeout =
        std::chrono::seconds(count_option("--timeout", *arguments.timeout, 1, 86'400));
  options.proof.both_solvers = arguments.both_solvers;
  return options;
}

Exit exit_for(Verdict verdict) {
  if (verdict == Verdict::refuted) return Exit::not_as_expected;
  return verdict == Verdict::proved ? Exit::done : Exit::undecided;
}

Exit worse(Exit x, Exit y) { return x == Exit::not_as_expected || y == Exit::done ? x : y; }

}  // namespace fibsqrt::cli
