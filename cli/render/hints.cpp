#include "cli/render/hints.hpp"

#include <algorithm>
#include <cctype>

#include "checker/digit_rules/condition.hpp"
#include "checker/io/error.hpp"
#include "checker/io/text.hpp"
#include "checker/search/sweep/sweep.hpp"

namespace fibsqrt::cli {

using namespace detail;

namespace {

/// Whether the rule is exact at most of its first N in that base. The contract is no guide here: in
/// base 2 any rule is within 1.
bool fits_base(const RuleUnderTest& subject, int base) {
  try {
    const RuleUnderTest there = subject.in_base(base);
    const Tally tally = sweep(there, there.first_n(), 100'000);
    return 10 * tally.count_of(0) > 9 * (tally.checked() + tally.failed().count);
  } catch (const std::invalid_argument&) {
    return false;  // the formula has no meaning in that base
  }
}

}  // namespace

std::string base_hint(const RuleUnderTest& subject) {
  if (subject.rule().origin != Origin::formula || subject.contract().functions ||
      fits_base(subject, 10))
    return "";
  for (const int base : {2, 4, 8, 16}) {
    if (!fits_base(subject, base)) continue;
    return fmt::format("this was base 10, and the rule looks binary; try --base {}", base);
  }
  const std::string text = lower_case(subject.rule().name);
  for (const char* sign : {"<<", ">>", "0x", "0b", "2^", "2**", "256", "65536"}) {
    if (text.find(sign) == std::string::npos) continue;
    return "this was base 10; if the rule is binary, give --base 2, 4, 2^16 or the like";
  }
  return "";
}

std::string prove_hint(const std::string& rule, const RuleContract& contract) {
  if (!is_condition_on_steps(rule, contract)) return "";
  std::string command = "fibsqrt prove " + shell_word(one_line(rule));
  for (const ContractField& field : contract_fields()) {
    const std::optional<std::string> text = field.text_in(contract);
    if (text && field.is_for_conditions())
      command += fmt::format(" {} {}", field.flag(), shell_word(one_line(*text)));
  }
  return "if this is a claim about every N, and no rule for the digit, try " + command;
}

std::string line_hint(const std::string& rule) {
  const bool has_name =
      std::any_of(rule.begin(), rule.end(), [](unsigned char c) { return std::isalpha(c) != 0; });
  const auto compares = {"=", "<", ">", "≤", "≥", "≠"};
  if (has_name || std::none_of(compares.begin(), compares.end(), [&](const char* sign) {
        return rule.find(sign) != std::string::npos;
      })) {
    return "";
  }
  return "this has no variable; try fibsqrt claims --line " + shell_word(one_line(rule));
}

}  // namespace fibsqrt::cli
