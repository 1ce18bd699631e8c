#include "checker/digit_rules/regress/rules_file.hpp"

#include <algorithm>
#include <map>

#include "checker/frontend/llvm/source.hpp"
#include "checker/io/error.hpp"
#include "checker/io/fields.hpp"
#include "checker/io/text.hpp"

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

/// `binds_as_c` is for a file that a C++ test has written before release 1.3.
NamedRule read_rule(const Fields& fields, const std::filesystem::path& folder, bool binds_as_c) {
  std::string name = read_name(fields);
  const auto place = [&](std::string_view key) { return fields.place(key) + ": " + quote(name); };
  RuleContract written = contract_in(fields, Written::by_user);
  std::string formula = fields.text("formula");
  for (std::string* text : {&formula, &written.when, &written.remainder}) {
    if (binds_as_c) *text = at_place(place("formula"), [&] { return with_brackets_of_c(*text); });
  }
  const RuleContract contract =
      at_place(place("source"), [&] { return with_source(written, folder); });
  const Rule rule = at_place(place("formula"), [&] { return parse_rule(formula, contract); });
  RuleUnderTest subject = at_place(place("when"), [&] { return RuleUnderTest(rule, contract); });
  return {name, std::move(subject), fields.place()};
}

}  // namespace

Fields::Keys with_contract_keys(Fields::Keys keys, bool only_settings) {
  for (const ContractField& field : contract_fields()) {
    if (!only_settings || field.role == ContractField::Role::setting) keys.emplace_back(field.key);
  }
  return keys;
}

RuleContract contract_in(const Fields& fields, Written written) {
  return read_contract(written, [&](const ContractField& field) -> std::optional<FieldText> {
    const std::string_view key = field.key;
    if (!fields.has(key)) return std::nullopt;
    const std::string place = fmt::format("{}: {}", fields.place(key), key);
    if (field.kind == ContractField::Kind::flag)
      return FieldText{fields.flag(key) ? "true" : "false", place};
    if (field.kind == ContractField::Kind::words)
      return FieldText{shell_line(fields.texts(key)), place};
    return FieldText{
        field.kind == ContractField::Kind::text ? fields.text(key) : fields.number_text(key),
        place};
  });
}

std::string contract_lines(const RuleContract& contract) {
  std::string lines;
  for (const ContractField& field : contract_fields()) {
    std::optional<std::string> value = field.text_in(contract);
    if (!value) continue;
    if (field.kind == ContractField::Kind::text) value = toml_string(*value);
    if (field.kind == ContractField::Kind::number) value = toml_number(from_decimal(*value));
    if (field.kind == ContractField::Kind::words) {
      std::vector<std::string> words = shell_words(*value);
      for (std::string& word : words) word = toml_string(word);
      value = fmt::format("[{}]", fmt::join(words, ", "));
    }
    lines += fmt::format("{} = {}\n", field.key, *value);
  }
  return lines;
}

std::string rules_text(const std::string& name, const std::string& formula,
                       const RuleContract& contract) {
  const auto is_plain = [](char c) { return c == '\n' || (c >= ' ' && c <= '~' && c != '\''); };
  const bool as_lines = formula.find('\n') != std::string::npos &&
                        std::all_of(formula.begin(), formula.end(), is_plain);
  return fmt::format(
      "version = {}\n\n[[rule]]\nname = {}\nformula = {}\n{}", rules_version, toml_string(name),
      as_lines ? "'''\n" + formula + "\n'''" : toml_string(formula), contract_lines(contract));
}

std::vector<NamedRule> parse_rules(std::string_view text, const std::string& file,
                                   const std::string& only) {
  const std::vector<Fields> tables =
      Fields::parse(text, file, rules_version, {"rule"})
          .tables("rule", with_contract_keys({"name", "formula"}, false));
  if (tables.empty()) refuse("{}: no rules; each starts with [[rule]]", file);
  if (tables.size() > max_rules) refuse("{}: more than {} rules", file, max_rules);
  std::map<std::string, std::string> named;
  for (const Fields& fields : tables) {
    const auto [first, is_new] = named.emplace(read_name(fields), fields.place());
    if (is_new) continue;
    refuse("{}: two rules are named {}; the first is at {}", fields.place(), quote(first->first),
           first->second);
  }
  std::vector<NamedRule> rules;
  std::size_t operations = 0;
  for (const Fields& fields : tables) {
    if (named.contains(only) && read_name(fields) != only) continue;
    NamedRule rule = read_rule(fields, std::filesystem::path(file).parent_path(),
                               text.starts_with(first_export_heading));
    operations += rule.subject.values().code().size();
    if (operations > 200'000) refuse("{}: the rules pass 200,000 operations in all", rule.place);
    rules.push_back(std::move(rule));
  }
  return rules;
}

}  // namespace fibsqrt::detail
