#include "cli/commands/common.hpp"

#include <algorithm>

#include "harness/text/number.hpp"

namespace fibsqrt::cli {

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

Subject subject_of(const RuleArguments& arguments) {
  return Subject(parse_rule(arguments.rule), text_option("--when", arguments.when));
}

Tolerance tolerance_of(const RuleArguments& arguments) {
  return {count_option("--max-over", arguments.max_over.value_or("0"), 0, 9),
          count_option("--max-under", arguments.max_under.value_or("0"), 0, 9)};
}

CheckOptions options_of(const SolverArguments& arguments) {
  CheckOptions options{{}, Settings::from_environment()};
  options.proof.timeout =
      std::chrono::seconds(count_option("--timeout", arguments.timeout, 1, 86'400));
  options.proof.both_solvers = arguments.both_solvers;
  return options;
}

Json judgement_json(const Subject& subject, const Tolerance& tolerance,
                    const Judgement& judgement) {
  Json counterexample;
  if (const std::optional<Counterexample>& example = judgement.counterexample) {
    counterexample = {{"n", to_decimal(example->instance.n)},
                      {"chosen", example->choice.code > 9 ? Json() : Json(example->choice.code)},
                      {"expected", example->instance.digit},
                      {"smallest", example->smallest}};
  }
  const auto worst = [](const Worst& side) {
    return Json{{"proved", side.proved},
                {"first", json_number(side.first)},
                {"smallest", side.first_is_smallest}};
  };
  return {
      {"verdict", verdict_name(judgement.verdict)},
      {"max_over", judgement.over.by},
      {"max_under", judgement.under.by},
      {"counterexample", counterexample},
      {"rule", subject.rule().name},
      {"contract",
       {{"when", subject.when()}, {"max_over", tolerance.over}, {"max_under", tolerance.under}}},
      {"over", worst(judgement.over)},
      {"under", worst(judgement.under)},
      {"within_one_from_a", json_number(judgement.settling.from_a)},
      {"solvers", judgement.solvers},
      {"solver_trouble", judgement.trouble},
      {"tested",
       {{"below", to_decimal(judgement.swept_below)},
        {"swept", judgement.swept},
        {"random", judgement.random_cases}}}};
}

Exit exit_for(Verdict verdict) {
  if (verdict == Verdict::refuted) return Exit::not_as_expected;
  return verdict == Verdict::proved ? Exit::done : Exit::undecided;
}

Exit worse(Exit x, Exit y) { return x == Exit::not_as_expected || y == Exit::done ? x : y; }

}  // namespace fibsqrt::cli
