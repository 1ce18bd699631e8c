#pragma once

#include <array>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "manuscript_cases/src/case.hpp"
#include "properties/proof/prover.hpp"
#include "properties/rule/settings.hpp"

namespace fibsqrt::detail {

enum class Status { holds, conditional, erratum, refuted, undecided, not_checkable };
inline constexpr std::array<std::string_view, 6> status_names{
    "holds", "conditional", "erratum", "refuted", "undecided", "not-checkable"};

/// How a verdict was reached: for all N, over a stated range or sample, or for given numbers.
enum class Method { proved, checked, computed, none };
inline constexpr std::array<std::string_view, 4> method_names{"proved", "checked", "computed",
                                                              "none"};

inline std::string_view name_of(Status status) {
  return status_names.at(static_cast<std::size_t>(status));
}
inline std::string_view name_of(Method method) {
  return method_names.at(static_cast<std::size_t>(method));
}

struct Outcome {
  Status verdict;
  Method method;
  std::string evidence;
};

inline Outcome holds_if(bool holds, Method method, std::string evidence) {
  return {holds ? Status::holds : Status::refuted, method, std::move(evidence)};
}

struct Claim {
  std::string id;
  std::string section;
  std::string label;  ///< for ctest: exhaustive, random, proof, case or paper
  std::string statement;
  std::function<Outcome()> check;
  Status expected = Status::holds;
  std::string printed;  ///< of an erratum
  std::string correct;
  std::string precondition;  ///< of a conditional claim
  std::string brief;         ///< a few words for the summary's table of rules
};

struct ClaimContext {
  std::vector<Case> cases;
  Settings settings;
  /// The paper's theorems need both solvers.
  ProofOptions proof{std::chrono::seconds(30), true, {}, {}};
};

/// The one list that ctest, `fibsqrt claims` and the report share, in the order of the sections.
/// The claims refer to `context`, which must outlive them.
std::vector<Claim> all_claims(const ClaimContext& context);

// Its parts.
void add_rule_claims(std::vector<Claim>& claims, const ClaimContext& context);
void add_theorems(std::vector<Claim>& claims, const ClaimContext& context);
void add_case_claims(std::vector<Claim>& claims, const ClaimContext& context);
void add_fraction_claims(std::vector<Claim>& claims, const ClaimContext& context);

/// A claim about random N of up to `digits` digits. `fault` says what is wrong at an N, or gives
/// "".
Claim random_claim(const std::string& id, const std::string& section, const std::string& statement,
                   std::size_t digits, const Settings& settings,
                   const std::function<std::string(const BigInt&)>& fault);

/// That `conclusion` holds at every step, from a = 0, where `premise` does. A premise that no step
/// meets proves nothing.
Outcome prove(const Term& premise, const Term& conclusion, const ProofOptions& options);

}  // namespace fibsqrt::detail
