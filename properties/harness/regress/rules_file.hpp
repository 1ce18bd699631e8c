#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "harness/rule/subject.hpp"
#include "harness/text/fields.hpp"

namespace fibsqrt::detail {

inline constexpr std::size_t max_rules = 1000;

/// One [[rule]] of a rules file.
struct NamedRule {
  std::string name;
  Subject subject;
  Tolerance tolerance;
  std::string place;  ///< "file:line"
};

/// The keys `uncapped`, `type` and `base`, which a rules file and a baseline share.
Assumptions read_setting(const Fields& fields);
/// Their lines, for those that differ from the default.
std::string setting_lines(const Assumptions& assumptions);

/// A file with one rule.
std::string rules_text(const std::string& name, const std::string& formula,
                       const Assumptions& assumptions, const Tolerance& tolerance);

/// Refuses a file with no rule, a name that comes twice, an unknown key or a bad formula.
std::vector<NamedRule> parse_rules(std::string_view text, const std::string& file);

}  // namespace fibsqrt::detail
