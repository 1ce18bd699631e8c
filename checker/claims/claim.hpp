#pragma once

#include <array>
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "checker/digit_rules/check.hpp"
#include "checker/manuscript/case.hpp"
#include "checker/search/random/settings.hpp"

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
  std::vector<std::string> cut_short = {};  ///< the questions that the clock ended
};

inline Outcome holds_if(bool holds, Method method, std::string evidence) {
  return {holds ? Status::holds : Status::refuted, method, std::move(evidence)};
}

inline Outcome checked(bool holds, std::string evidence) {
  return holds_if(holds, Method::checked, std::move(evidence));
}

inline Outcome computed(bool holds, std::string evidence) {
  return holds_if(holds, Method::computed, std::move(evidence));
}

/// What a claim says.
struct ClaimMetadata {
  std::string id;
  std::string section;
  std::string statement;
  std::string brief;  ///< a sentence that stands under its equation in the report
  Status expected = Status::holds;
  std::string precondition;  ///< of a conditional claim
  std::string printed;       ///< of an erratum
  std::string correct;
  bool paraphrase = false;  ///< `printed` is not the paper's own wording
  std::string repeats;      ///< the ID of an erratum that makes the same mistake
  std::string arguable;     ///< how what is printed can be read as right
  bool slip = false;        ///< it is loosely put, in work that is right
  std::string lines;        ///< its lines of arithmetic, to be searched
  std::string example;      ///< the ID of the case that it is about
  std::vector<BigInt> figures;
  std::string promise = {};  ///< last-digit, remainder or case, if it is evidence for one of those
  std::vector<BigInt> equations = {};  ///< the paper's, beside which it stands
  std::vector<std::string> labels =
      {};  ///< of the lines and comments that it covers, as L:3 or C:1
};

/// A claim that is evidence for a promise. That is its second label in ctest.
inline ClaimMetadata labelled(std::string promise, ClaimMetadata heading) {
  heading.promise = std::move(promise);
  return heading;
}

struct Claim : ClaimMetadata {
  std::string label;  ///< for ctest: exhaustive, random, proof, case or paper
  std::function<Outcome()> check;
  /// It starts no solver and draws nothing from RapidCheck, so it may run beside the others.
  bool for_any_thread = false;

  /// Whether it is computed for given numbers, which takes next to no time.
  bool is_quick() const { return label == "paper" || label == "case"; }
};

struct ClaimContext {
  std::vector<Case> cases;
  Settings settings;
  /// The paper's theorems need every solver that is installed.
  ProofOptions proof{.both_solvers = installed_solvers().size() == solver_names.size()};
  /// What the claims have found of each built-in's bounds, by its name, for the report.
  mutable std::map<std::string, std::pair<RuleContract, CheckResult>> bounds = {};

  BigInt sweep_below() const { return settings.sweep_below.value_or(BigInt(1) << 32); }
  /// A whole root costs some hundred times as much as a step of a sweep.
  std::int64_t engine_below() const {
    return static_cast<std::int64_t>(std::min<BigInt>(sweep_below() / 100, 10'000'000));
  }
};

/// The one list that ctest, `fibsqrt claims` and the report share, in the order of the sections.
/// The claims refer to `context`, which must outlive them.
std::vector<Claim> all_claims(const ClaimContext& context);

/// Adds some claims of the specification to that list.
using Declaration = void (*)(std::vector<Claim>&, const ClaimContext&);

/// The macros of spec.hpp call this when the program starts.
bool declare(std::string_view file, Declaration declaration);

/// Refuses an id that comes twice, and a claim with no statement.
void require_distinct_ids(const std::vector<Claim>& claims);

}  // namespace fibsqrt::detail
