#include <map>
#include <nlohmann/json.hpp>

#include "checker/digit_rules/regress/rules_file.hpp"
#include "checker/testing/support.hpp"

// The table of a contract's fields, and what follows from it.

namespace fibsqrt::detail {
namespace {

using FieldTexts = std::map<std::string_view, std::string>;

RuleContract contract_from(const FieldTexts& texts) {
  return read_contract(Written::by_fibsqrt,
                       [&](const ContractField& field) -> std::optional<FieldText> {
                         if (!texts.contains(field.key)) return std::nullopt;
                         return FieldText{texts.at(field.key), field.flag()};
                       });
}

/// Each field has a value that no other has.
const FieldTexts every_field{{"when", "a >= 4"}, {"remainder", "c - d"},
                             {"below", "2^70"},  {"uncapped", "true"},
                             {"type", "int32"},  {"base", "16"},
                             {"max_over", "20"}, {"max_under", "3"},
                             {"source", "f.c"},  {"cflags", "-Ix '-DY=1 + 1'"}};

TEST(ContractFields, EachReadAndWriteTheirOwnMember) {
  ASSERT_EQ(every_field.size(), contract_fields().size());
  RuleContract contract = contract_from(every_field);
  EXPECT_EQ(contract, (RuleContract{"a >= 4",
                                    true,
                                    BigInt(1) << 70,
                                    parse_machine_type("int32"),
                                    16,
                                    {20, 3},
                                    "c - d",
                                    false,
                                    "f.c",
                                    {"-Ix", "-DY=1 + 1"}}));
  EXPECT_EQ(nlohmann::json(contract_json(contract)), nlohmann::json::parse(R"({"when": "a >= 4",
    "below": "1180591620717411303424", "uncapped": true, "type": "int32", "base": "16",
    "max_over": 20, "max_under": 3, "remainder": "c - d", "source": "f.c",
    "cflags": "-Ix '-DY=1 + 1'"})"));
  EXPECT_EQ(
      contract_in(Fields::parse(contract_lines(contract), "file", 1, with_contract_keys({}, false)),
                  Written::by_fibsqrt),
      contract);
  contract.source.clear();
  contract.cflags.clear();
  EXPECT_EQ(parse_rules(rules_text("x", "c", contract), "file").at(0).subject.contract(), contract);
  EXPECT_EQ(setting_text(contract), " in base 16 on int32, with its remainder");
  EXPECT_EQ(contract_lines({}), "");
}

TEST(ContractFields, ThatAreSettingsAreKeptAndMayNotBeDropped) {
  const RuleContract settings = settings_of(contract_from(every_field));
  EXPECT_EQ(settings, (RuleContract{.uncapped = true,
                                    .type = parse_machine_type("int32"),
                                    .base = 16,
                                    .remainder = "c - d",
                                    .source = "f.c",
                                    .cflags = {"-Ix", "-DY=1 + 1"}}));
  for (const ContractField& field : contract_fields()) {
    if (field.role != ContractField::Role::setting || field.key == "cflags") continue;
    ASSERT_NE(field.weakening, nullptr) << field.key;
    EXPECT_NE(field.weakening(settings, {}), "") << field.key;
    EXPECT_EQ(field.weakening(settings, settings), "") << field.key;
  }
}

TEST(ContractFields, AreRefusedWithTheirPlace) {
  EXPECT_TRUE(refuses(
      [] {
        contract_from({{"max_under", "10"}});
      },
      "--max-under: must be from 0 to 9"));
  EXPECT_TRUE(refuses([] { contract_from({{"base", "any"}}); }, "--base: only"));
}

}  // namespace
}  // namespace fibsqrt::detail
