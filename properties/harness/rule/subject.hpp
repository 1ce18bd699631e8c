#pragma once

#include <optional>
#include <string>
#include <vector>

#include "harness/formula/program.hpp"
#include "harness/rule/contract.hpp"
#include "harness/rule/intervals.hpp"
#include "harness/rule/oracle.hpp"
#include "harness/rule/rules.hpp"
#include "harness/system/call.hpp"

namespace fibsqrt::detail {

/// "symbols", "BigInt", or the rule's machine type, such as "int64_t".
std::string name_of(Way way, const Rule& rule);

/// A value of a rule that a type does not allow.
struct Overflow {
  std::string expression;
  BigInt value;
  std::string complaint;           ///< as "which int32 cannot hold"
  const Hazard* hazard = nullptr;  ///< of the subject's term, if it is one
};

/// What a rule did at one step.
struct Choice {
  Code code = code_outside;
  Way way = Way::term;
  std::optional<BigInt> value;  ///< before the cap
  BigInt digit;                 ///< the value as it is judged
  std::string fault;            ///< why a callable gave no value

  bool needs_cap() const { return code == code_chosen && digit != *value; }
  bool breaks(const Tolerance& tolerance, const Instance& instance) const {
    return code == code_chosen ? !tolerance.allows(digit - instance.digit) : code != code_outside;
  }
};

/// A rule under the assumptions of its contract. Its domain is the N ≥ B² that meet the rule's own
/// bound on a, the condition `when` and the bound `below`.
class Subject {
 public:
  explicit Subject(Rule rule, Assumptions assumptions = {});

  const Rule& rule() const { return rule_; }
  const Assumptions& assumptions() const { return assumptions_; }
  const BigInt& base() const { return assumptions_.base; }
  /// The first N with a step.
  BigInt first_n() const { return base() * base(); }
  Instance at(const BigInt& n) const { return instance_of(n, base()); }
  bool opaque() const { return !rule_.definition; }
  Subject in_base(const BigInt& base) const;

  /// The condition and the rule's own bound on a, as a formula.
  std::string condition_formula() const;
  /// The same with the bound on N.
  std::string domain_formula() const;

  /// What the rule or the condition says that its writer probably does not mean.
  std::vector<std::string> warnings() const;

  // Terms, for the solvers. Only the first two are known of an opaque rule.

  /// It holds also where `when` is undefined, so that no N escapes a proof.
  const Term& domain() const { return domain_; }
  const Term& condition_defined() const { return condition_.defined; }
  const Partial& term() const { return term_; }
  /// That the step is in the domain, and that the rule gives a value there without overflow.
  Term chooses() const { return domain_ && term_.defined && !overflows_; }
  /// That a value does not fit the type of the contract, or that a hazard happens.
  const Term& overflows() const { return overflows_; }
  /// The value that is judged, less the true digit.
  Term error() const;
  Term breaks(const Tolerance& tolerance) const;
  Term needs_cap() const;
  /// The Code of a step.
  Term code() const;

  // Programs, for the sweep.

  /// Gives the Code of each step. For an opaque rule that is code_chosen wherever it is called.
  const Program& codes() const { return codes_; }
  const Program& values() const { return values_; }

  /// A sweep calls a callable on its machine type below this N, and nowhere if it is 0. That is
  /// 2^64, or less if a generic rule would overflow int64_t; `found` then says whether it does at
  /// just that N. Single calls end there too, unless the user has named the type.
  const FirstStep& machine_end() const { return machine_end_; }
  /// No N from here on is in the domain, or can be given to the rule.
  std::optional<BigInt> reach() const;

  /// An N from which on the domain is plainly empty: by `below`, or by a bound on a or N in `when`.
  std::optional<BigInt> domain_end() const;

  /// Works the rule in each way that it can be worked there, its term first. Refuses a step at
  /// which `when` is undefined.
  std::vector<Choice> choices(const Instance& instance) const;
  /// The first of those alone.
  Choice choose(const Instance& instance) const;
  /// One call of the callable, whether or not the step is in the domain.
  Choice called(Way way, const Instance& instance) const;
  /// The first choice that breaks the contract, if any does.
  std::optional<Choice> breach(const Tolerance& tolerance, const Instance& instance) const;
  /// The first value at that step which `type` cannot hold, if there is any.
  std::optional<Overflow> overflow_at(const Instance& instance, const MachineType& type) const;
  /// Why overflows() holds at that step. A doubt is given only if nothing is certain.
  Overflow overflow_at(const Instance& instance) const;

  [[noreturn]] void refuse_condition(const BigInt& n) const;

 private:
  Term overflows(const MachineType& type) const;
  FirstStep find_machine_end() const;
  Choice with_digit(Choice choice) const;

  Rule rule_;
  Assumptions assumptions_;
  Step<Term> step_;
  Term least_a_;
  Partial condition_;
  Term domain_;
  Partial term_;
  Term overflows_;
  Program codes_;
  Program values_;
  FirstStep machine_end_;
};

}  // namespace fibsqrt::detail
