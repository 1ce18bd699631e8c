#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "checker/contract/functions.hpp"
#include "checker/contract/machine_type.hpp"
#include "checker/io/figures.hpp"

// A rule's contract, and the one table of its fields. Flags, rules files, baselines, shard files,
// JSON and the words of a verdict all follow from that table.

namespace fibsqrt::detail {

/// The base of a rule that is judged in every base at once.
inline constexpr int any_base = 0;

/// A base from 2 to 2^64, in any form that parse_number takes.
BigInt parse_base(std::string_view text);

/// A constant, or the variable B for any_base.
Term base_term(const BigInt& base);

/// How far the value that is judged may lie from the true digit.
struct Tolerance {
  BigInt over = 0;
  BigInt under = 0;

  bool allows(const BigInt& error) const { return error <= over && -error <= under; }
  bool operator==(const Tolerance&) const = default;
};

/// "exact", "at most 3 over and never under" and so on.
std::string describe(const Tolerance& tolerance);

struct RuleContract {
  std::string when;  ///< a formula that limits the domain, or ""
  bool uncapped = false;
  std::optional<BigInt> below;
  std::optional<MachineType> type;
  BigInt base = 10;
  Tolerance tolerance = {};
  std::string remainder = {};   ///< a formula for the new remainder, in which d is the digit; or ""
  bool relaxed_limits = false;  ///< `when` is the domain that a baseline has stored; see Grammar
  std::string source = {};      ///< the name of a file of C or C++, or ""
  std::vector<std::string> cflags = {};
  std::shared_ptr<Functions> functions = {};  ///< of that file, once with_source() has opened it

  bool has_types() const { return type || !source.empty(); }
  bool operator==(const RuleContract&) const = default;
};

/// One side of a tolerance. Refuses a negative one, and one far above any digit.
BigInt require_tolerance(const BigInt& value, const RuleContract& contract);

struct ContractField {
  /// As text, `words` are quoted as for a shell.
  enum class Kind { flag, text, number, words };
  /// A setting says in what arithmetic the rule is judged. Baselines and shards store each one.
  enum class Role { domain, setting, tolerance };

  std::string_view key;  ///< its flag is the same, with hyphens
  Kind kind;
  Role role;
  std::string_view placeholder;
  std::string_view help;
  /// It may use the fields before it in the table. A flag is "true" or "false".
  void (*read)(RuleContract&, const std::string& text);
  Json (*json)(const RuleContract&);
  /// Its words in a verdict, such as " on int32". It is not called for the default.
  std::string (*phrase)(const RuleContract&) = nullptr;
  /// How a setting makes `now` promise less than `before`, or "".
  std::string (*weakening)(const RuleContract& before, const RuleContract& now) = nullptr;

  /// Whether it also goes with a condition that is no rule.
  bool is_for_conditions() const {
    return role == Role::domain || key == "base" || key == "source" || key == "cflags";
  }
  std::string flag() const;
  /// What `read` takes for its value in `contract`. It is empty for the default.
  std::optional<std::string> text_in(const RuleContract& contract) const;
};

std::span<const ContractField> contract_fields();

/// A field's value as the user wrote it, and where, for a refusal.
struct FieldText {
  std::string text;
  std::string place;
};

/// A user who names a source file gets `uncapped` by default. In a shard or a baseline, a field
/// that is left out always has the value that it has in a RuleContract.
enum class Written { by_user, by_fibsqrt };

/// Asks `source` for each field, and leaves at its default one that it lacks.
RuleContract read_contract(
    Written by, const std::function<std::optional<FieldText>(const ContractField&)>& source,
    bool allows_any_base = false);

/// `contract` with the default for each field that is no setting.
RuleContract settings_of(const RuleContract& contract);

Json contract_json(const RuleContract& contract);

/// " in base 16 on int32", for those settings that differ from the default.
std::string setting_text(const RuleContract& contract);

}  // namespace fibsqrt::detail
