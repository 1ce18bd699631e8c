#include "checker/contract/rule_under_test.hpp"

#include <algorithm>

#include "checker/contract/thrown.hpp"
#include "checker/frontend/formula/formula.hpp"
#include "checker/frontend/formula/term_text.hpp"
#include "checker/io/error.hpp"
#include "checker/io/text.hpp"
#include "checker/term/derived.hpp"
#include "fibsqrt/root.hpp"

namespace fibsqrt::detail {
namespace {

RuleContract normalized(RuleContract contract, const Rule& rule) {
  contract.when = trim(contract.when);
  if (rule.gives_remainder) contract.remainder = "as its C++ gives it";
  if (contract.type && !rule.definition)
    refuse("the values inside an opaque rule cannot be seen, so its contract cannot name a type");
  return contract;
}

Term judged_value(const Term& value, const RuleContract& contract) {
  return contract.uncapped ? value : cap(value, base_term(contract.base));
}

/// The rule's term, joined with the contract's formula for its remainder.
GuardedTerm term_for(const Rule& rule, const RuleContract& contract, const Domain& domain) {
  const Term B = base_term(contract.base);
  GuardedTerm term = rule.definition(B);
  if (contract.remainder.empty()) term.remainder.reset();
  if (contract.remainder.empty() || rule.gives_remainder) return term;
  const Dialect with_digit{
      {}, {{"d", [&] { return GuardedTerm{judged_value(term.value, contract)}; }}}};
  const GuardedTerm remainder = at_place("in the remainder", [&] {
    return parse_formula(contract.remainder, B, with_calls(with_digit, contract, domain));
  });
  term.remainder = remainder.value;
  term.defined = term.defined && remainder.defined;
  term.computed.insert(term.computed.end(), remainder.computed.begin(), remainder.computed.end());
  term.hazards.insert(term.hazards.end(), remainder.hazards.begin(), remainder.hazards.end());
  return term;
}

/// The condition that `type` does not allow a value that a rule computes.
Term is_disallowed(const Computed& part, const MachineType& type) {
  if (part.is_shift_count) return part.reached && part.value >= std::max(type.bits(), int_bits);
  const Term too_low = part.value.node().never_negative ? Term(0) : part.value < type.least;
  return part.reached && (too_low || part.value > type.most);
}

}  // namespace

std::string name_of(Backend backend, const Rule& rule) {
  if (backend == Backend::term) return "symbols";
  return backend == Backend::machine ? rule.machine_type() + "_t" : "BigInt";
}

RuleUnderTest::RuleUnderTest(Rule rule, RuleContract contract)
    : rule_(std::move(rule)),
      contract_(normalized(std::move(contract), rule_)),
      domain_(domain_of(contract_, rule_.least_a ? rule_.least_a(base_term(base())) : Term(0))),
      term_(opaque() ? GuardedTerm{} : term_for(rule_, contract_, domain_)),
      overflows_(any_hazard(term_) || (contract_.type ? overflows(*contract_.type) : Term(0))),
      codes_(code()),
      values_(term_.value),
      remainders_(term_.remainder.value_or(0)),
      machine_end_(find_machine_end()) {
  if (!rule_.on_machine || !opaque() || rule_.on_big) return;
  if (machine_end_.none_below == 0)
    refuse("a Step<std::int64_t> holds a base of at most 2^29; take a Step<BigInt>");
  domain_.testable_below = least_of(domain_.testable_below, machine_end_.none_below);
}

RuleUnderTest RuleUnderTest::in_base(const BigInt& base) const {
  RuleContract contract = contract_;
  contract.base = base;
  return RuleUnderTest(rule_, contract);
}

RuleUnderTest RuleUnderTest::without_remainder() const {
  Rule rule = rule_;
  RuleContract contract = contract_;
  rule.gives_remainder = false;
  contract.remainder.clear();
  return RuleUnderTest(rule, contract);
}

std::vector<std::string> RuleUnderTest::warnings() const {
  std::vector<std::string> all = domain_.warnings();
  if (contract_.functions && contract_.functions->description().empty())
    all.push_back(fmt::format("no formula calls a function of {}", quote(contract_.source)));
  return all;
}

Term RuleUnderTest::wrong_remainder() const {
  if (!term_.remainder) return 0;
  const Step<Term> step = symbolic_step(base_term(base()));
  const Term& value = term_.value;
  // Both sides are the same where the cap does not act, but solvers are far quicker without it.
  const Term is_as_judged = contract_.uncapped ? Term(1) : 0 <= value && value < step.B;
  return *term_.remainder !=
         is_as_judged.choose(residual(step, value), residual(step, cap(value, step.B)));
}

Term RuleUnderTest::error() const { return judged_value(term_.value, contract_) - true_digit(); }

Term RuleUnderTest::breaks(const Tolerance& tolerance) const {
  return domain_.includes && (!term_.defined || overflows_ || wrong_remainder() ||
                              error() > tolerance.over || error() < BigInt(-tolerance.under));
}

Term RuleUnderTest::needs_cap() const {
  if (contract_.uncapped) return 0;
  return chooses() && (term_.value < 0 || term_.value >= base_term(base()));
}

Term RuleUnderTest::code() const {
  const Term within = term_.defined.choose(
      overflows_.choose(status_overflow,
                        wrong_remainder().choose(status_wrong_remainder, status_chosen)),
      status_undefined);
  return domain_.includes.choose(domain_.is_defined.choose(within, status_bad_condition),
                                 status_outside);
}

Term RuleUnderTest::overflows(const MachineType& type) const {
  std::vector<Term> ways;
  for (const Computed& part : term_.computed) {
    const Term overflow = is_disallowed(part, type);
    if (!is_constant(overflow, 0)) ways.push_back(overflow);
  }
  return any_of(ways);
}

std::optional<Overflow> RuleUnderTest::overflow_at(const SolvedStep& instance,
                                                   const MachineType& type) const {
  Evaluator step(instance.step);
  for (const Computed& part : term_.computed) {
    if (step.value_of(is_disallowed(part, type)) == 0) continue;
    const BigInt value = step.value_of(part.value);
    if (part.is_shift_count)
      return Overflow{to_decimal(value), value, "but " + too_long_a_shift(type)};
    return Overflow{part.text.empty() ? term_text(part.value) : part.text, value,
                    fmt::format("which {} cannot hold", type.name)};
  }
  return std::nullopt;
}

Overflow RuleUnderTest::overflow_at(const SolvedStep& instance) const {
  if (contract_.type) {
    if (std::optional<Overflow> found = overflow_at(instance, *contract_.type)) return *found;
  }
  Evaluator step(instance.step);
  for (const bool certain : {true, false}) {
    for (const Hazard& it : term_.hazards) {
      if (it.is_certain == certain && step.value_of(it.happens) != 0)
        return {term_text(it.value), step.value_of(it.value), "but " + it.complaint, &it};
    }
  }
  throw std::logic_error(fmt::format("nothing overflows at N = {}", instance.n));
}

FirstStep RuleUnderTest::find_machine_end() const {
  if (!rule_.on_machine || base() == any_base || base() > largest_base<std::int64_t>()) return {0};
  const BigInt end = BigInt(1) << 64;
  if (opaque()) return {end};
  // On a type of the user's, only the result passes through an int64_t.
  const MachineType int64 = parse_machine_type("int64");
  const Program goal(domain_.includes && term_.defined &&
                     (rule_.named_type.empty()
                          ? overflows(int64)
                          : is_disallowed({term_.value}, int64) ||
                                is_disallowed({term_.remainder.value_or(0)}, int64)));
  const FirstStep first = first_step_where(goal, Box::between(first_n(), end, base()), 500'000);
  return first.none_below < end ? first : FirstStep{end};
}

Output RuleUnderTest::with_digit(Output output) const {
  if (!output.value) return output;
  output.digit = contract_.uncapped ? *output.value : cap(*output.value, base());
  output.is_capped = output.digit != *output.value;
  return output;
}

Output RuleUnderTest::called(Backend backend, const SolvedStep& instance) const {
  RuleResult<BigInt> result;
  const Call announced(instance.n, backend);
  const std::string thrown = thrown_by(
      [&] { result = (backend == Backend::big ? rule_.on_big : rule_.on_machine)(instance.step); });
  Output output =
      with_digit({result.digit ? status_chosen : status_undefined, backend, result.digit});
  if (!result.digit)
    output.fault = {thrown.empty() ? "it gave an empty optional, a NaN or an infinity" : thrown};
  if (has_remainder()) output.remainder = result.remainder;
  if (output.remainder && *output.remainder != residual(instance.step, output.digit))
    output.code = status_wrong_remainder;
  return output;
}

Output RuleUnderTest::choose(const SolvedStep& instance) const {
  Output output{static_cast<StepStatus>(codes_.evaluate(instance.step))};
  if (output.code == status_bad_condition) domain_.refuse_undefined(instance.n);
  if (output.code != status_chosen && output.code != status_wrong_remainder) return output;
  if (opaque()) {
    const bool machine = !rule_.on_big || instance.n < machine_end_.none_below;
    return called(machine ? Backend::machine : Backend::big, instance);
  }
  output.value = values_.evaluate(instance.step);
  if (term_.remainder) output.remainder = remainders_.evaluate(instance.step);
  return with_digit(std::move(output));
}

std::vector<Output> RuleUnderTest::outputs(const SolvedStep& instance) const {
  std::vector<Output> all{choose(instance)};
  if (all[0].code != status_chosen) return all;
  for (const Backend backend : {Backend::machine, Backend::big}) {
    const bool runs = backend == Backend::big
                          ? bool(rule_.on_big)
                          : instance.n < machine_end_.none_below || !rule_.named_type.empty();
    if (!runs || backend == all[0].backend) continue;
    all.push_back(called(backend, instance));
    if (!opaque() && all.back().value != all[0].value) all.back().code = status_disagrees;
  }
  return all;
}

}  // namespace fibsqrt::detail
