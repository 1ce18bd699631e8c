#include "fibsqrt/detail/fraction.hpp"

#include "cli/commands/common.hpp"

namespace fibsqrt::cli {
namespace {

/// "3 1/6", "−1/36" or "3".
std::string mixed(const Rational& value) {
  if (value < 0) return "−" + mixed(-value);
  const BigInt whole = floor_of(value);
  const Rational part = value - Rational(whole);
  if (part == 0) return to_decimal(whole);
  return whole == 0 ? part.str() : fmt::format("{} {}", whole, part.str());
}

std::string accuracy(const std::optional<std::size_t>& decimals) {
  if (!decimals) return "exact";
  return fmt::format("{} correct decimal{}", *decimals, *decimals == 1 ? "" : "s");
}

}  // namespace

Exit run(const FractionArguments& arguments) {
  const BigInt n = number_option("N", arguments.number);
  const FractionOptions options{
      count_option("--iterations", arguments.iterations, 0, max_iterations),
      static_cast<Start>(choice_option("--start", arguments.start, {"floor", "ceiling"})),
      count_option("--scale", arguments.scale, 0, max_fraction_digits / 2)};
  const std::vector<Iterate<Rational>> iterates = approximate(n, options);

  Json json{{"n", to_decimal(n)}};
  std::string text;
  for (std::size_t i = 0; i < iterates.size(); ++i) {
    const Iterate<Rational>& iterate = iterates[i];
    const std::optional<std::size_t> decimals = correct_decimals(n, iterate.value);
    json["iterates"].push_back(iterate.value.str());
    json["residuals"].push_back(iterate.residual.str());
    json["correct_decimals"].push_back(decimals ? Json(*decimals) : Json());
    std::string working;
    if (i > 0) {
      const Rational correction = iterate.value - iterates[i - 1].value;
      if (correction == 0) continue;
      working =
          fmt::format("a{} {} {} = ", i - 1, correction < 0 ? "−" : "+", mixed(abs(correction)));
    }
    text += fmt::format("a{} = {}{}\n     residual {}, {}\n", i, working, mixed(iterate.value),
                        mixed(iterate.residual), accuracy(decimals));
  }
  if (arguments.json) {
    print_json(json);
  } else {
    fmt::print("{}", text);
  }
  return Exit::done;
}

}  // namespace fibsqrt::cli
