#pragma once

#include <optional>
#include <string>
#include <vector>

#include "checker/contract/domain.hpp"
#include "checker/contract/intervals.hpp"
#include "checker/contract/oracle.hpp"
#include "checker/contract/rules.hpp"
#include "checker/process/call.hpp"
#include "checker/process/watchdog.hpp"
#include "checker/term/program.hpp"

namespace fibsqrt::detail {

/// "symbols", "BigInt", or the rule's machine type, such as "int64_t".
std::string name_of(Backend backend, const Rule& rule);

/// A value of a rule that a type does not allow.
struct Overflow {
  std::string expression;
  BigInt value;
  std::string complaint;           ///< as "which int32 cannot hold"
  const Hazard* hazard = nullptr;  ///< of the subject's term, if it is one
};

/// What the code under test gave at one N. It is a rule's digit, or a whole root.
struct Output {
  StepStatus code = status_outside;
  Backend backend = Backend::term;
  std::optional<BigInt> value = {};  ///< before the cap
  BigInt digit = 0;                  ///< a rule's value as it is judged
  bool is_capped = false;            ///< the cap has changed that
  std::optional<BigInt> remainder = {};
  Fault fault = {};         ///< why there is no value
  std::string errors = {};  ///< a program's standard error
  BigInt error = 0;         ///< of a value that is wrong: how far it is above the right one

  bool breaks(const Tolerance& tolerance, const SolvedStep& instance) const {
    return code == status_chosen ? !tolerance.allows(digit - instance.digit)
                                 : code != status_outside;
  }
};

/// A rule under its contract: as terms for the solvers, as programs for the sweep, and at one N.
class RuleUnderTest {
 public:
  explicit RuleUnderTest(Rule rule, RuleContract contract = {});

  const Rule& rule() const { return rule_; }
  const RuleContract& contract() const { return contract_; }
  const Tolerance& tolerance() const { return contract_.tolerance; }
  const Domain& domain() const { return domain_; }
  const BigInt& base() const { return contract_.base; }
  /// The first N with a step.
  const BigInt& first_n() const { return domain_.first; }
  SolvedStep at(const BigInt& n) const { return last_step_of(n, base()); }
  bool opaque() const { return !rule_.definition; }
  bool has_remainder() const { return !contract_.remainder.empty(); }
  RuleUnderTest in_base(const BigInt& base) const;
  RuleUnderTest without_remainder() const;

  /// What the rule or the condition says that its writer probably does not mean.
  std::vector<std::string> warnings() const;

  // Terms, for the solvers. An opaque rule has none.

  const GuardedTerm& term() const { return term_; }
  /// That the step is in the domain, and that the rule gives a value there without overflow.
  Term chooses() const { return domain_.includes && term_.defined && !overflows_; }
  /// That a value does not fit the type of the contract, or that a hazard happens.
  const Term& overflows() const { return overflows_; }
  /// That the remainder is not the one that its digit leaves.
  Term wrong_remainder() const;
  /// The value that is judged, less the true digit.
  Term error() const;
  Term breaks(const Tolerance& tolerance) const;
  Term needs_cap() const;
  /// The status of a step.
  Term code() const;

  // Programs, for the sweep.

  /// Gives the status of each step. For an opaque rule that is status_chosen wherever it is called.
  const Program& codes() const { return codes_; }
  const Program& values() const { return values_; }

  /// A callable is run on its machine type only below this N. It is 2^64, or 0 if the rule takes no
  /// such type, or else the N from which a generic rule may overflow int64_t. `found` says that it
  /// does at just that N. If the user has named the type, only sweeps end here.
  const FirstStep& machine_end() const { return machine_end_; }

  /// Works the rule on each backend that it has there, its term first. Refuses a step at which
  /// `when` is undefined.
  std::vector<Output> outputs(const SolvedStep& instance) const;
  /// The first of those alone.
  Output choose(const SolvedStep& instance) const;
  /// One call of the callable, whether or not the step is in the domain.
  Output called(Backend backend, const SolvedStep& instance) const;
  /// The first value at that step which `type` cannot hold, if there is any.
  std::optional<Overflow> overflow_at(const SolvedStep& instance, const MachineType& type) const;
  /// Why overflows() holds at that step. A doubt is given only if nothing is certain.
  Overflow overflow_at(const SolvedStep& instance) const;

 private:
  Term overflows(const MachineType& type) const;
  FirstStep find_machine_end() const;
  Output with_digit(Output output) const;

  Rule rule_;
  RuleContract contract_;
  Domain domain_;
  GuardedTerm term_;
  Term overflows_;
  Program codes_;
  Program values_;
  Program remainders_;
  FirstStep machine_end_;
};

}  // namespace fibsqrt::detail
