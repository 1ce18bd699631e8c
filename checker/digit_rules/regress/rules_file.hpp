#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "checker/contract/rule_under_test.hpp"
#include "checker/io/fields.hpp"

namespace fibsqrt::detail {

/// The first line of a rules file that a C++ test has written: now, and before release 1.3.
inline constexpr std::string_view export_heading =
    "# Written by a C++ test of fibsqrt, which replaces it.";
inline constexpr std::string_view first_export_heading =
    "# Written by fibsqrt from a C++ test, which replaces it.";

inline constexpr std::size_t max_rules = 1000;

/// One [[rule]] of a rules file.
struct NamedRule {
  std::string name;
  RuleUnderTest subject;
  std::string place;  ///< "file:line"
};

// Rules files have every field of a contract, and baselines only its settings.

/// `keys`, and those of the contract.
Fields::Keys with_contract_keys(Fields::Keys keys, bool only_settings);
RuleContract contract_in(const Fields& fields, Written written);
/// A line for each field that differs from its default.
std::string contract_lines(const RuleContract& contract);

/// A file with one rule.
std::string rules_text(const std::string& name, const std::string& formula,
                       const RuleContract& contract);

/// Refuses a file with no rule, a name that comes twice, an unknown key or a bad formula. If the
/// file has a rule named `only`, it gives just that one, and compiles no other.
std::vector<NamedRule> parse_rules(std::string_view text, const std::string& file,
                                   const std::string& only = "");

}  // namespace fibsqrt::detail
