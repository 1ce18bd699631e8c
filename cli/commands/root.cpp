#include "fibsqrt/root.hpp"

#include <cmath>

#include "checker/io/file.hpp"
#include "checker/io/number_list.hpp"
#include "cli/commands/common.hpp"
#include "cli/render/terminal.hpp"

namespace fibsqrt::cli {
namespace {

/// The work for N grows with the square of its digits.
constexpr std::size_t max_step_digits = 2000;

using Record = StepRecord<BigInt, BigInt>;

std::vector<BigInt> numbers_of(const RootArguments& arguments) {
  if (arguments.numbers.empty() == !arguments.file) refuse("root needs either numbers or --file");
  if (arguments.column && !arguments.file) refuse("--column needs --file");
  std::vector<BigInt> numbers;
  if (arguments.file) {
    const std::string path = text_option("--file", arguments.file);
    NumberList list = parse_number_list(read_bytes(path, max_list_bytes), input_name(path),
                                        text_option("--column", arguments.column));
    for (const std::string& note : list.notes) fmt::print(stderr, "fibsqrt: {}\n", note);
    numbers = std::move(list.numbers);
  }
  for (const std::string& text : arguments.numbers) numbers.push_back(number_option("N", text));
  if (arguments.steps &&
      *std::max_element(numbers.begin(), numbers.end()) >= power_of_ten(max_step_digits)) {
    refuse("--steps takes an N of at most {} digits", max_step_digits);
  }
  return numbers;
}

std::string choice_text(const Record& record) {
  if (record.source == Source::squares) return fmt::format("{}, from the squares", record.digit);
  if (record.source == Source::fallback) {
    return fmt::format("{}, by eq. 1: the rule is undefined here", record.digit);
  }
  std::string text = fmt::format("estimate {}", record.estimate);
  if (record.estimate != record.guess) text += fmt::format(", capped to {}", record.guess);
  const int move = record.guess < record.digit ? 1 : -1;
  const int fails = move < 0 ? 1 : 2;
  if (record.corrections() > max_moves) {
    return fmt::format("{}, by eq. 1: the {} fails eq. {} and is {} off", record.digit, text, fails,
                       record.corrections());
  }
  for (BigInt digit = record.guess; digit != record.digit; digit += move) {
    text += fmt::format("; {} fails eq. {}", digit, fails);
  }
  return fmt::format("{}, from the {}", record.digit, text);
}

std::string step_text(const Record& record, int number) {
  const Step<BigInt>& step = record.step;
  return fmt::format(
      "step {}: a = {}, r = {}, next digits {} {}, coupled {}\n"
      "  digit      {}\n"
      "  remainder  {} − {}·{} − {} = {} ≤ 2·{}\n",
      number, step.a, step.r, step.b1, step.b0, step.c, choice_text(record), step.c,
      record.cross_product(), step.B, record.square(), record.remainder, record.root);
}

Json step_json(const Record& record) {
  constexpr std::array<std::string_view, 3> sources{"squares", "rule", "eq1"};
  const BigInt& B = record.step.B;
  return {{"a", to_decimal(record.step.a)},
          {"r", to_decimal(record.step.r)},
          {"coupled", to_decimal(record.step.c)},
          {"source", sources.at(static_cast<std::size_t>(record.source))},
          {"estimate", to_decimal(record.estimate)},
          {"corrections", digit_json(record.corrections(), B)},
          {"digit", digit_json(record.digit, B)},
          {"product", to_decimal(record.cross_product())},
          {"square", digit_json(record.square(), B * B)},
          {"root", to_decimal(record.root)},
          {"remainder", to_decimal(record.remainder)}};
}

}  // namespace

Exit run(const RootArguments& arguments) {
  const BigInt base = base_option(arguments.base);
  const auto estimator =
      engine_rule(parse_rule(arguments.rule.value_or("eq3"), {.base = base}), base);
  std::size_t fallbacks = 0;
  for (const BigInt& n : numbers_of(arguments)) {
    const std::string digits = to_decimal(n);
    Json steps = Json::array();
    int number = 0;
    const Root<BigInt> found = [&] {
      if (!arguments.rule && !arguments.steps) return root(n);
      Progress progress("root");
      const double pairs =
          static_cast<double>(digits.size()) / std::log10(static_cast<double>(base * base)) + 1;
      return root_in_base(n, base, estimator, [&](const Record& record) {
        fallbacks += record.source == Source::fallback ? 1 : 0;
        progress.show(std::pow(++number / pairs, 2));
        if (arguments.steps && arguments.json) steps.push_back(step_json(record));
        if (arguments.steps && !arguments.json) fmt::print("{}", step_text(record, number));
      });
    }();
    if (!arguments.json) {
      fmt::print("{}: root {}, remainder {}\n", digits, found.root, found.remainder);
      continue;
    }
    Json json{{"n", digits},
              {"root", to_decimal(found.root)},
              {"remainder", to_decimal(found.remainder)}};
    if (arguments.steps) json["steps"] = std::move(steps);
    print_json(json);
  }
  if (fallbacks > 0 && !arguments.steps) {
    fmt::print(stderr,
               "fibsqrt: the rule was undefined at {} step{}, where eq. 1 chose the digit\n",
               fallbacks, fallbacks == 1 ? "" : "s");
  }
  return Exit::done;
}

}  // namespace fibsqrt::cli
