#include "checker/contract/contract.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "checker/io/error.hpp"
#include "checker/io/number.hpp"
#include "checker/io/text.hpp"
#include "checker/term/node.hpp"

namespace fibsqrt::detail {
namespace {

std::string weaker_cap(const RuleContract& before, const RuleContract& now) {
  return before.uncapped && !now.uncapped ? "it was judged uncapped, and now only once capped" : "";
}

std::string weaker_type(const RuleContract& before, const RuleContract& now) {
  const std::optional<MachineType>& old = before.type;
  if (!old || (now.type && old->holds(now.type->least) && old->holds(now.type->most))) return "";
  return fmt::format("it had to fit {}, and now {}", old->name,
                     now.type ? "only " + now.type->name : "no type");
}

std::string lost_remainder(const RuleContract& before, const RuleContract& now) {
  return !before.remainder.empty() && now.remainder.empty() ? "its remainder is no longer judged"
                                                            : "";
}

std::string lost_source(const RuleContract& before, const RuleContract& now) {
  return !before.source.empty() && now.source.empty() ? "its source file is no longer judged" : "";
}

std::string other_base(const RuleContract& before, const RuleContract& now) {
  if (before.base == now.base) return "";
  return fmt::format("it was judged in base {}, and now in base {}", before.base, now.base);
}

std::string base_phrase(const RuleContract& it) {
  if (it.base == any_base) return " in every base B from 2 to 2^64";
  return " in base " + bound_text(it.base);
}

}  // namespace

std::span<const ContractField> contract_fields() {
  using Role = ContractField::Role;
  static const auto fields = std::to_array<ContractField>({
      {"when", ContractField::Kind::text, Role::domain, "COND",
       "Judge only the steps that meet this formula",
       [](auto& it, const auto& text) { it.when = text; },
       [](const auto& it) -> Json { return it.when; }},
      {"below", ContractField::Kind::number, Role::domain, "N",
       "Judge only the N below this one, such as 2^64",
       [](auto& it, const auto& text) { it.below = parse_number(text); },
       [](const auto& it) { return json_number(it.below); }},
      {"remainder", ContractField::Kind::text, Role::setting, "FORMULA",
       "The new remainder, where d is the rule's digit; it must be c - (2*B*a + d)*d",
       [](auto& it, const auto& text) { it.remainder = trim(text); },
       [](const auto& it) { return it.remainder.empty() ? Json() : Json(it.remainder); },
       [](const auto& /*it*/) -> std::string { return ", with its remainder"; }, lost_remainder},
      {"source", ContractField::Kind::text, Role::setting, "FILE",
       "A file of C or C++, whose functions a formula may call",
       [](auto& it, const auto& text) { it.source = text; },
       [](const auto& it) { return it.source.empty() ? Json() : Json(it.source); }, nullptr,
       lost_source},
      {"cflags", ContractField::Kind::words, Role::setting, "FLAGS",
       "Flags for its compilers, such as '-DLIMB=64 -Iinclude'",
       [](auto& it, const auto& text) { it.cflags = shell_words(text); },
       [](const auto& it) { return it.cflags.empty() ? Json() : Json(shell_line(it.cflags)); }},
      {"uncapped", ContractField::Kind::flag, Role::setting, "",
       "Judge the rule's own value (default with --source), or that capped to a digit",
       [](auto& it, const auto& text) { it.uncapped = text == "true"; },
       [](const auto& it) -> Json { return it.uncapped; }, nullptr, weaker_cap},
      {"type", ContractField::Kind::text, Role::setting, "T",
       "Each value must fit T: int8 to int128, uint8 to uint128",
       [](auto& it, const auto& text) { it.type = parse_machine_type(text); },
       [](const auto& it) { return it.type ? Json(it.type->name) : Json(); },
       [](const auto& it) { return " on " + it.type->name; }, weaker_type},
      {"base", ContractField::Kind::number, Role::setting, "B",
       "The base, from 2 to 2^64 (default 10); a proof also takes any",
       [](auto& it, const auto& text) {
         it.base = lower_case(trim(text)) == "any" ? any_base : parse_base(text);
       },
       [](const auto& it) { return it.base == any_base ? Json("any") : json_number(it.base); },
       base_phrase, other_base},
      {"max_over", ContractField::Kind::number, Role::tolerance, "K",
       "The digit may be up to K too large",
       [](auto& it, const auto& text) {
         it.tolerance.over = require_tolerance(parse_number(text), it);
       },
       [](const auto& it) { return digit_json(it.tolerance.over, it.base); }},
      {"max_under", ContractField::Kind::number, Role::tolerance, "K",
       "The digit may be up to K too small",
       [](auto& it, const auto& text) {
         it.tolerance.under = require_tolerance(parse_number(text), it);
       },
       [](const auto& it) { return digit_json(it.tolerance.under, it.base); }},
  });
  return fields;
}

std::string ContractField::flag() const {
  std::string name = fmt::format("--{}", key);
  std::ranges::replace(name, '_', '-');
  return name;
}

std::optional<std::string> ContractField::text_in(const RuleContract& contract) const {
  const auto text = [&](const RuleContract& it) {
    const Json value = json(it);
    return value.is_string() ? value.get<std::string>() : value.dump();
  };
  return text(contract) == text({}) ? std::nullopt : std::optional(text(contract));
}

RuleContract read_contract(
    Written by, const std::function<std::optional<FieldText>(const ContractField&)>& source,
    bool allows_any_base) {
  RuleContract contract;
  for (const ContractField& field : contract_fields()) {
    const std::optional<FieldText> written = source(field);
    if (field.key == "uncapped" && by == Written::by_user)
      contract.uncapped = !contract.source.empty();
    if (!written) continue;
    at_place(written->place, [&] {
      field.read(contract, written->text);
      if (contract.base == any_base && !allows_any_base) parse_base("any");
    });
  }
  return contract;
}

RuleContract settings_of(const RuleContract& contract) {
  RuleContract settings;
  for (const ContractField& field : contract_fields()) {
    const std::optional<std::string> text = field.text_in(contract);
    if (text && field.role == ContractField::Role::setting) field.read(settings, *text);
  }
  return settings;
}

Json contract_json(const RuleContract& contract) {
  Json json;
  for (const ContractField& field : contract_fields()) json[field.key] = field.json(contract);
  return json;
}

std::string setting_text(const RuleContract& contract) {
  std::string text;
  for (const ContractField& field : contract_fields()) {
    if (field.phrase != nullptr && field.text_in(contract)) text.insert(0, field.phrase(contract));
  }
  return text;
}

std::string describe(const Tolerance& tolerance) {
  if (tolerance.over == 0 && tolerance.under == 0) return "exact";
  const auto side = [](const BigInt& by, std::string_view way) {
    return by == 0 ? fmt::format("never {}", way) : fmt::format("at most {} {}", by, way);
  };
  return side(tolerance.over, "over") + " and " + side(tolerance.under, "under");
}

BigInt parse_base(std::string_view text) {
  if (lower_case(trim(text)) == "any")
    refuse("only `fibsqrt check` and `prove` take any base; give one from 2 to 2^64");
  BigInt base = parse_number(text);
  if (base < 2 || base > max_base) refuse("{} is not from 2 to 2^64", quote(text));
  return base;
}

Term base_term(const BigInt& base) { return base == any_base ? variable(Variable::B) : Term(base); }

BigInt require_tolerance(const BigInt& value, const RuleContract& contract) {
  const BigInt highest_digit = base_term(contract.base).value_or_limit() - 1;
  const BigInt most = std::max<BigInt>(highest_digit, contract.uncapped ? 999 : 9);
  if (value < 0 || value > most) refuse("must be from 0 to {}", most);
  return value;
}

}  // namespace fibsqrt::detail
