#pragma once

#include <cstdint>
#include <nlohmann/json.hpp>
#include <string>
#include <string_view>

#include "checker/digit_rules/explain.hpp"
#include "checker/digit_rules/regress/rules_file.hpp"
#include "checker/io/error.hpp"
#include "checker/io/text.hpp"
#include "cli/commands/commands.hpp"

namespace fibsqrt::cli {

using namespace detail;

void print_json(const Json& json);

/// As JSON, or as text with its verdict in colour.
void print_report(const Report& report, bool as_json);

// Each of these names `option` in a refusal.
BigInt number_option(std::string_view option, const std::string& text);
int count_option(std::string_view option, const std::string& text, int least, int most);
/// The index of `text` among `choices`, in any case.
std::size_t choice_option(std::string_view option, const std::string& text,
                          const std::vector<std::string_view>& choices);
/// Refuses an empty value, which an unset shell variable would otherwise turn into a default.
std::string text_option(std::string_view option, const Text& text);
BigInt base_option(const Text& text);

RuleContract contract_of(const RuleArguments& arguments, bool allow_any_base);
// These two print the warnings on what they read.
RuleUnderTest subject_of(const RuleArguments& arguments, const RuleContract& contract);
std::vector<NamedRule> rules_in(const std::string& file, const std::string& only = "");

/// The clock of a check starts here.
CheckOptions options_of(const SolverArguments& arguments);
/// The same for a user who waits for one verdict, so that by default its details get little work.
CheckOptions options_for_one(const SolverArguments& arguments);
/// With --emit-smt, makes its folder, and has each query written there under `title`.
void emit_queries(ProofOptions& options, const Text& folder, const std::string& title);

/// `claims` and `report` sweep less far by default than ctest does, and say how far.
Settings settings_for_a_reader();

Exit exit_for(Verdict verdict);

/// A failure outranks an undecided result.
Exit worse(Exit x, Exit y);

}  // namespace fibsqrt::cli
