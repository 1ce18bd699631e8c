#include "harness/regress/rules_file.hpp"

#include <algorithm>

#include "harness/text/error.hpp"
#include "harness/text/fields.hpp"
#include "harness/text/text.hpp"

namespace fibsqrt::detail {
namespace {

constexpr int rules_version = 1;

std::string read_name(const Fields& fields) {
  std::string name = trim(fields.text("name"));
  const std::u32string points = code_points(name);
  const auto unprintable = [](char32_t c) { return is_control(c) || c == 0xFFFE || c == 0xFFFF; };
  if (points.empty() || points.size() > 100 ||
      std::any_of(points.begin(), points.end(), unprintable)) {
    refuse("{}: a name is one line of 1 to 100 characters", fields.place("name"));
  }
  return name;
}

NamedRule read_rule(const Fields& fields) {
  std::string name = read_name(fields);
  const auto place = [&](std::string_view key) { return fields.place(key) + ": " + quote(name); };
  Assumptions assumptions = read_setting(fields);
  assumptions.when = fields.text_or("when", "");
  if (fields.has("below")) assumptions.below = fields.number("below");
  const auto bound = [&](std::string_view key) {
    const BigInt value = fields.has(key) ? fields.number(key) : BigInt(0);
    try {
      return require_tolerance(value, assumptions);
    } catch (const std::invalid_argument& error) {
      refuse("{}: '{}' {}", fields.place(key), key, error.what());
    }
  };
  const std::string formula = fields.text("formula");
  const Rule rule =
      at_place(place("formula"), [&] { return parse_rule(formula, assumptions.base); });
  Subject subject = at_place(place("when"), [&] { return Subject(rule, assumptions); });
  return {name, std::move(subject), {bound("max_over"), bound("max_under")}, fields.place()};
}

}  // namespace

Assumptions read_setting(const Fields& fields) {
  Assumptions assumptions;
  assumptions.uncapped = fields.has("uncapped") && fields.flag("uncapped");
  if (fields.has("type")) {
    const std::string type = fields.text("type");
    assumptions.type = at_place(fields.place("type"), [&] { return parse_machine_type(type); });
  }
  if (fields.has("base")) {
    const std::string base = fields.number_text("base");
    assumptions.base = at_place(fields.place("base") + ": base", [&] { return parse_base(base); });
  }
  return assumptions;
}

std::string setting_lines(const Assumptions& assumptions) {
  return fmt::format(
      "{}{}{}", assumptions.uncapped ? "uncapped = true\n" : "",
      assumptions.type ? "type = " + toml_string(assumptions.type->name) + "\n" : "",
      assumptions.base != 10 ? "base = " + toml_number(assumptions.base) + "\n" : "");
}

std::string rules_text(const std::string& name, const std::string& formula,
                       const Assumptions& assumptions, const Tolerance& tolerance) {
  const auto is_plain = [](char c) { return c == '\n' || (c >= ' ' && c <= '~' && c != '\''); };
  const bool as_lines = formula.find('\n') != std::string::npos &&
                        std::all_of(formula.begin(), formula.end(), is_plain);
  std::string text =
      fmt::format("version = {}\n\n[[rule]]\nname = {}\nformula = {}\n", rules_version,
                  toml_string(name), as_lines ? "'''\n" + formula + "\n'''" : toml_string(formula));
  if (!assumptions.when.empty()) text += "when = " + toml_string(assumptions.when) + "\n";
  if (assumptions.below) text += "below = " + toml_number(*assumptions.below) + "\n";
  return text + setting_lines(assumptions) +
         fmt::format("max_over = {}\nmax_under = {}\n", toml_number(tolerance.over),
                     toml_number(tolerance.under));
}

std::vector<NamedRule> parse_rules(std::string_view text, const std::string& file) {
  const std::vector<Fields> tables =
      Fields::parse(text, file, rules_version, {"rule"})
          .tables("rule", {"name", "formula", "when", "max_over", "max_under", "uncapped", "below",
                           "type", "base"});
  if (tables.empty()) refuse("{}: no rules; each starts with [[rule]]", file);
  if (tables.size() > max_rules) refuse("{}: more than {} rules", file, max_rules);
  std::vector<NamedRule> rules;
  std::size_t operations = 0;
  for (const Fields& fields : tables) {
    NamedRule rule = read_rule(fields);
    for (const NamedRule& earlier : rules) {
      if (earlier.name != rule.name) continue;
      refuse("{}: two rules are named {}; the first is at {}", rule.place, quote(rule.name),
             earlier.place);
    }
    operations += rule.subject.values().code().size();
    if (operations > 200'000) refuse("{}: the rules pass 200,000 operations in all", rule.place);
    rules.push_back(std::move(rule));
  }
  return rules;
}

}  // namespace fibsqrt::detail
