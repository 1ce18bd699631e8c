#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "fibsqrt/detail/rule.hpp"
#include "harness/formula/program.hpp"
#include "harness/rule/oracle.hpp"

namespace fibsqrt::detail {

std::vector<Rule> builtin_rules();

/// A built-in's name, in any case, or a formula.
Rule parse_rule(std::string_view text);

/// A rule with a term, in the form that the engine takes.
std::function<std::optional<BigInt>(const Step<BigInt>&)> engine_rule(const Rule& rule);

/// The largest a that a rule on machine integers is given: that of the largest 64-bit N.
inline constexpr std::int64_t largest_machine_a = 429'496'729;

/// Whether an opaque rule is called on machine integers at this a.
template <class Int>
bool runs_on_machine(const Rule& rule, const Int& a) {
  return rule.on_machine && (!rule.on_big || a <= largest_machine_a);
}

/// What a rule did at one step.
struct Choice {
  Code code = code_outside;
  BigInt value;        ///< before the cap
  std::string thrown;  ///< what an opaque rule threw
};

/// One call of an opaque rule. If it throws or traps, it is undefined there.
Choice opaque_choice(const Rule& rule, const Step<BigInt>& step);

/// How far a capped digit may lie from the true one.
struct Tolerance {
  int over = 0;
  int under = 0;

  bool allows(int error) const { return error <= over && -error <= under; }
  bool broken_by(const Choice& choice, const Instance& instance) const {
    return choice.code == code_undefined ||
           (choice.code <= 9 && !allows(choice.code - instance.digit));
  }
};

/// A rule on its domain: the N ≥ 100 that meet the rule's own bound on a and the condition `when`.
class Subject {
 public:
  explicit Subject(Rule rule, std::string_view when = "");

  const Rule& rule() const { return rule_; }
  const std::string& when() const { return when_; }
  bool opaque() const { return !rule_.term; }

  /// It holds also where `when` is undefined, so that no N escapes a proof.
  const Term& domain() const { return domain_; }
  const Term& condition_defined() const { return condition_.defined; }
  /// The whole domain as a formula.
  std::string domain_formula() const;

  /// Gives the Code of each step; for an opaque rule, 0 wherever the rule is to be called.
  const Program& codes() const { return codes_; }
  /// Gives 0 within the domain, for any rule.
  const Program& mask() const { return mask_; }

  /// No N from here on can be given to the rule. Empty if there is no such bound.
  std::optional<BigInt> reach() const;

  /// The exact evaluator. Refuses a step at which `when` is undefined.
  Choice choose(const Instance& instance) const;

  [[noreturn]] void refuse_condition(const BigInt& n) const;

 private:
  Term with_domain(const Term& code) const;

  Rule rule_;
  std::string when_;
  Partial condition_;
  Term domain_;
  Program codes_;
  Program mask_;
  Program value_;
};

}  // namespace fibsqrt::detail
