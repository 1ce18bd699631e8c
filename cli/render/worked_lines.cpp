#include "cli/render/worked_lines.hpp"

#include "checker/contract/oracle.hpp"
#include "checker/contract/rules.hpp"
#include "checker/io/error.hpp"
#include "fibsqrt/root.hpp"

namespace fibsqrt::cli {
namespace {

using namespace detail;

/// "(40 + 7)·7 = 329".
std::string cost_text(const Step<BigInt>& s, const BigInt& d) {
  return fmt::format("({} + {})·{} = {}", 20 * s.a, d, d, s.c - residual(s, d));
}

std::string by_eq1(const Step<BigInt>& s, int digit) {
  return fmt::format("Eq. 1 takes the largest digit d with ({} + d)·d ≤ {}.\n{} fits{}.", 20 * s.a,
                     s.c, cost_text(s, digit),
                     digit == 9 ? "" : fmt::format(", and {} does not", cost_text(s, digit + 1)));
}

std::string by_eq2(const Step<BigInt>& s, int digit) {
  const auto test = [&](int d, std::string_view sign) {
    return fmt::format("{} − ({} + {})·{} = {} {} 2·{}", s.c, 20 * s.a, d, d,
                       residual(s, BigInt(d)), sign, 10 * s.a + d);
  };
  return fmt::format(
      "Eq. 2 takes the smallest digit that leaves at most twice the new root.\n{}{}.",
      test(digit, "≤"), digit == 0 ? "" : ", but " + test(digit - 1, ">"));
}

std::string by_estimate(const std::string& rule, const Step<BigInt>& s, int digit) {
  const std::optional<BigInt> estimate = engine_rule(parse_rule(rule))(s);
  if (!estimate) return by_eq1(s, digit);
  // Each estimate is that of eq. 3, with so many last digits dropped from both its numbers.
  const std::size_t dropped = rule == "eq5-short" ? 3 : static_cast<std::size_t>(rule.at(2) - '3');
  const BigInt unit = power_of_ten(dropped);
  std::string text = fmt::format("Eq. {}{} estimates {} ÷ {} ", rule.at(2),
                                 dropped == 3 ? ", shortened," : "", s.c, 20 * s.a);
  if (dropped > 0) text += fmt::format("by {} ÷ {}, which gives ", s.c / unit, 20 * s.a / unit);
  text += fmt::format("{}{}{}.\n", dropped > 0 ? "" : "as ", *estimate,
                      *estimate > 9 ? ". A digit is at most 9" : "");
  for (BigInt d = std::min<BigInt>(*estimate, 9); d > digit; --d)
    text += fmt::format("{} is more than {}.\n", cost_text(s, d), s.c);
  return text + fmt::format("{} fits into {}.", cost_text(s, digit), s.c);
}

std::string digit_line(const Act& act, const std::string& rule) {
  if (act.known == 0)
    return fmt::format("The root of {0} is {1}, since {1}² ≤ {0} < {2}².", act.rest, act.digit,
                       act.digit + 1);
  const Step<BigInt> s = solved_step(act.known, act.rest, 10).step;
  const std::string test = rule == "eq1"   ? by_eq1(s, act.digit)
                           : rule == "eq2" ? by_eq2(s, act.digit)
                                           : by_estimate(rule, s, act.digit);
  return fmt::format(
      "The remainder {} and the next two digits make {}, and 20·{} is {}.\n{}\nThe next digit is "
      "{}.",
      s.r, s.c, s.a, 20 * s.a, test, act.digit);
}

std::string product_line(const Act& act) {
  std::string text;
  for (const Act& part : act.unwritten) text += product_line(part) + "\n";
  const std::string factor = act.factor == 2 * act.known
                                 ? fmt::format("twice {}", act.known)
                                 : fmt::format("a digit of the double, {}", 2 * act.known);
  return text + fmt::format("{} is {} without its last {}, and {} is {}.\n{} − {}·{} leaves {}.",
                            act.from, act.rest,
                            act.shift == 1 ? "digit" : fmt::format("{} digits", act.shift),
                            act.factor, factor, act.from, act.factor, act.digit, act.result);
}

std::string square_line(const Act& act, bool follows_product) {
  std::string source;
  if (follows_product) {
    source = fmt::format("What is left and the digits after it make {}. ", act.from);
  } else if (act.from != act.rest) {
    source = fmt::format("{} − {}·{} is {}. ", act.rest, 20 * act.known, act.digit, act.from);
  }
  return fmt::format("{}{} − {}² leaves {}.", source, act.from, act.digit, act.result);
}

std::string worked_line(const Act& act, const std::string& rule, bool follows_product) {
  switch (act.kind) {
    case ActKind::root:
      return fmt::format("N starts with {0}, whose root is {1}, since {1}² ≤ {0} < {2}².", act.from,
                         act.result, act.result + 1);
    case ActKind::remainder:
      return fmt::format("{} − {}² leaves the remainder {}.", act.from, act.factor, act.result);
    case ActKind::double_root: return fmt::format("Twice {} is {}.", act.from, act.result);
    case ActKind::join:
      return fmt::format("{} and the next two digits make {}.", act.from, act.result);
    case ActKind::digit: return digit_line(act, rule);
    case ActKind::product:
      return (follows_product
                  ? fmt::format("What is left and the digits after it make {}. ", act.rest)
                  : "") +
             product_line(act);
    case ActKind::square: break;
  }
  return square_line(act, follows_product);
}

}  // namespace

std::vector<std::string> worked_lines(const Table& table, const Case& example) {
  std::vector<std::string> lines;
  // The case's steps are for the last digits of the root.
  auto digits_left = static_cast<std::size_t>(example.procedure.digits);
  for (const Act& act : table.acts) {
    std::string rule = example.rule.empty() ? "eq1" : example.rule;
    if (act.kind == ActKind::digit && --digits_left < example.steps.size())
      rule = example.steps[example.steps.size() - 1 - digits_left].rule;
    const bool follows_product =
        !lines.empty() && table.acts[lines.size() - 1].kind == ActKind::product;
    lines.push_back(worked_line(act, rule, follows_product));
  }
  if (!lines.empty() && table.acts.size() == write_table(table.n, example.procedure).acts.size()) {
    const Root<BigInt> found = root(table.n);
    lines.back() +=
        fmt::format("\nSo the root is {}, and the remainder {}.", found.root, found.remainder);
  }
  return lines;
}

}  // namespace fibsqrt::cli
