#include "cli/commands/common.hpp"

#include <algorithm>

#include "checker/frontend/llvm/source.hpp"
#include "checker/io/file.hpp"
#include "checker/io/number.hpp"
#include "cli/render/terminal.hpp"

namespace fibsqrt::cli {
namespace {

void warn_of(const RuleUnderTest& subject, const std::string& place) {
  for (const std::string& warning : subject.warnings())
    fmt::print(stderr, "fibsqrt: warning: {}{}\n", place, warning);
}

}  // namespace

void print_json(const Json& json) {
  fmt::print("{}\n", json.dump(-1, ' ', false, Json::error_handler_t::replace));
}

void print_report(const Report& report, bool as_json) {
  if (as_json) return print_json(json_of(report));
  fmt::print("{}", with_coloured_verdict(text_of(report)));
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

BigInt base_option(const Text& text) {
  return at_place("--base", [&] { return parse_base(text.value_or("10")); });
}

RuleContract contract_of(const RuleArguments& arguments, bool allow_any_base) {
  const auto source = [&](const ContractField& field) -> std::optional<FieldText> {
    const auto given = arguments.contract.find(std::string(field.key));
    if (given == arguments.contract.end()) return std::nullopt;
    // A list of words may have none.
    if (field.kind == ContractField::Kind::words) return FieldText{given->second, field.flag()};
    return FieldText{text_option(field.flag(), given->second), field.flag()};
  };
  return with_source(read_contract(Written::by_user, source, allow_any_base));
}

RuleUnderTest subject_of(const RuleArguments& arguments, const RuleContract& contract) {
  RuleUnderTest subject(parse_rule(arguments.rule, contract), contract);
  warn_of(subject, "");
  return subject;
}

std::vector<NamedRule> rules_in(const std::string& file, const std::string& only) {
  std::vector<NamedRule> rules = parse_rules(read_text(file), file, only);
  for (const NamedRule& rule : rules) warn_of(rule.subject, rule.place + ": ");
  return rules;
}

CheckOptions options_of(const SolverArguments& arguments) {
  CheckOptions options{{}, Settings::from_environment()};
  if (arguments.timeout)
    options.proof.timeout =
        std::chrono::seconds(count_option("--timeout", *arguments.timeout, 1, 86'400));
  options.proof.both_solvers = arguments.both_solvers;
  options.proof.started = Clock::now();
  return options;
}

CheckOptions options_for_one(const SolverArguments& arguments) {
  CheckOptions options = options_of(arguments);
  if (!arguments.timeout && !arguments.both_solvers) options.detail_budget = brief_budget;
  return options;
}

void emit_queries(ProofOptions& options, const Text& folder, const std::string& title) {
  if (!folder) return;
  options.emit_to = text_option("--emit-smt", folder);
  options.subject = title;
  std::error_code error;
  std::filesystem::create_directories(options.emit_to, error);
  if (error) refuse("cannot make the folder {}: {}", *folder, error.message());
}

Settings settings_for_a_reader() {
  return Settings::from_environment(
      {.depth = 100, .sweep_below = 100'000'000, .runs_below = 100'000'000'000'000});
}

Exit exit_for(Verdict verdict) {
  if (verdict == Verdict::refuted) return Exit::not_as_expected;
  return verdict <= Verdict::checked ? Exit::done : Exit::undecided;
}

Exit worse(Exit x, Exit y) { return x == Exit::not_as_expected || y == Exit::done ? x : y; }

}  // namespace fibsqrt::cli
