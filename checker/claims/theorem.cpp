#include <algorithm>

#include "checker/claims/evidence.hpp"
#include "checker/io/text.hpp"
#include "checker/property/report.hpp"

namespace fibsqrt::detail {
namespace {

/// Gives values at which a theorem fails and only that premise is not met, or "".
using Witness = std::function<std::string(Premise)>;

Outcome proved_if_needed(std::string evidence, const std::vector<Premise>& needs,
                         const Witness& witness) {
  constexpr std::array<std::string_view, 8> names{
      "its own premise",      "a ≥ 0", "r ≥ 0", "r ≤ 2a", "β₁ and β₀ in 0..9",
      "c = 100r + 10β₁ + β₀", "N > 0", "a > 0"};
  for (const Premise need : needs) {
    const std::string_view name = names.at(static_cast<std::size_t>(need));
    const std::string values = witness(need);
    if (values.empty()) {
      return {Status::undecided, Method::none,
              fmt::format("no failure shows without {}, so the proof may be circular", name)};
    }
    evidence += fmt::format("\nwithout {}, it fails at {}", name, values);
  }
  return {Status::holds, Method::proved, evidence};
}

std::vector<Premise> unmet_at(const Step<BigInt>& s, const Program& stated) {
  std::vector<Premise> unmet;
  const auto require = [&](Premise premise, bool met) {
    if (!met) unmet.push_back(premise);
  };
  require(Premise::stated, stated.evaluate(s) != 0);
  require(Premise::a_not_negative, s.a >= 0);
  require(Premise::r_not_negative, s.r >= 0);
  require(Premise::r_at_most_2a, s.r <= 2 * abs(s.a));  // which else would imply a ≥ 0
  require(Premise::two_digits, s.b1 <= 9 && s.b0 <= 9);
  require(Premise::coupled, s.c == 100 * s.r + 10 * s.b1 + s.b0);
  return unmet;
}

std::string step_witness(const Program& premise, const Program& conclusion, Premise dropped) {
  for (const int a : {1, 0, 2, 5, 50, -1, -5, -50}) {
    for (const int r : {0, 1, 2 * a, 2 * a + 1, -1}) {
      for (const auto& [b1, b0] : {std::pair(0, 0), {2, 0}, {2, 1}, {9, 9}, {9, 10}, {1, 10}}) {
        for (const int slip : {0, 1, -1}) {
          const Step<BigInt> s{a, r, b1, b0, 100 * r + 10 * b1 + b0 + slip};
          if (unmet_at(s, premise) != std::vector{dropped} || conclusion.evaluate(s) != 0) continue;
          return fmt::format("a = {}, r = {}, β₁ = {}, β₀ = {}, c = {}", a, r, b1, b0, s.c);
        }
      }
    }
  }
  return "";
}

/// The values, if `conclusion` is false or undefined at them, and otherwise "".
std::string failure_at(const Real& conclusion, const Rational& n, const Rational& a) {
  std::string values = fmt::format("N = {}, a = {}", n.str(), a.str());
  try {
    return conclusion.value(n, a) == 0 ? values : "";
  } catch (const std::domain_error& error) {
    return fmt::format("{}, where {}", values, error.what());
  }
}

/// A failure at small whole numbers, of which just those named are not positive.
std::string real_witness(const Real& conclusion, const std::optional<Premise>& dropped) {
  for (const int n : {1, 2, 10, 0, -2}) {
    for (const int a : {1, 2, 3, -1, 0}) {
      if ((n <= 0) != (dropped == Premise::n_positive)) continue;
      if ((a <= 0) != (dropped == Premise::a_positive)) continue;
      if (std::string values = failure_at(conclusion, n, a); !values.empty()) return values;
    }
  }
  return "";
}

/// A script that is unsatisfiable just if `conclusion` holds for all values of positive_reals().
std::string negation_of(const Real& conclusion) {
  return fmt::format(
      "(set-logic QF_NRA)\n(declare-const n Real)\n(declare-const a Real)\n"
      "(assert (and (> n 0.0) (> a 0.0)))\n(assert (not {}))\n(check-sat)\n",
      conclusion.text);
}

/// `outcome`, with the names of the questions that the clock ended.
Outcome with_cut_short(Outcome outcome, Prover& prover) {
  outcome.cut_short = prover.deadline().cut_short();
  if (!outcome.cut_short.empty()) outcome.evidence += "\n" + cut_short_text(outcome.cut_short);
  return outcome;
}

Outcome theorem_by(Prover& prover, const Statement<Term>& statement,
                   const std::vector<Premise>& needs) {
  const Program assumed(statement.assumed);
  const Program holds(statement.holds);
  const auto at = [&](const BigInt& n) {
    const Step<BigInt> step = last_step_of(n).step;
    return assumed.evaluate(step) == 0 ? Trial() : Trial{{Output()}, holds.evaluate(step) == 0};
  };
  const Property property{
      {.includes = statement.assumed}, at, statement.assumed && !statement.holds};
  // These steps meet most assumptions, which saves a question.
  Evidence evidence = on_list(property, std::vector<BigInt>{100, 0});
  try {
    evidence = joined(evidence, by_solvers(property, evidence, prover));
  } catch (const std::invalid_argument&) {
    return {Status::undecided, Method::none, "no step meets the premise"};
  }
  evidence = joined(evidence, by_descent(property, evidence, prover));
  const Verdict verdict = verdict_from(property.domain, evidence, standard_of(prover.options()));
  if (verdict == Verdict::refuted) return computed(false, outcome_of(evidence, "").evidence);
  if (verdict != Verdict::proved) return {Status::undecided, Method::none, prover.trouble()};
  return proved_if_needed(
      fmt::format("proved for all N by {}", fmt::join(evidence.unsat.solvers, " and ")), needs,
      [&](Premise need) { return step_witness(assumed, holds, need); });
}

Outcome real_theorem_by(Prover& prover, const Real& conclusion, const std::vector<Premise>& needs) {
  std::string failure = real_witness(conclusion, std::nullopt);
  if (!failure.empty()) return computed(false, "fails at " + failure);
  const auto confirms = [&](const std::string& model) {
    const Rational n = model_value(model, "n").value_or(1);
    const Rational a = model_value(model, "a").value_or(1);
    if (n > 0 && a > 0) failure = failure_at(conclusion, n, a);
    return !failure.empty();
  };
  const Answer failed =
      prover.ask({"theorem",
                  {Encoding::real},
                  [&](Encoding, const BigInt&) { return negation_of(conclusion); },
                  confirms});
  if (failed.found()) return computed(false, "fails at " + failure);
  // N = 100 and a = 1 are both positive, so the domain is not empty.
  const Evidence evidence{.witness = last_step_of(100), .unsat = failed.unsat};
  if (verdict_from({}, evidence, standard_of(prover.options())) != Verdict::proved)
    return {Status::undecided, Method::none, failed.trouble};
  return proved_if_needed(
      fmt::format(
          "proved for all real N > 0 and a > 0 by {}; each iterate is positive, so it holds "
          "at every iteration",
          fmt::join(failed.unsat.solvers, " and ")),
      needs, [&](Premise need) { return real_witness(conclusion, need); });
}

}  // namespace

Outcome prove(const Statement<Term>& statement, const std::vector<Premise>& needs,
              const ProofOptions& options) {
  const Program program(statement.assumed && !statement.holds);
  if (std::any_of(program.code().begin(), program.code().end(), [](const Instruction& it) {
        return it.op == Op::variable && it.variable == Variable::t;
      })) {
    refuse("a theorem may not assume that there is a true digit");
  }
  Prover prover(options);
  return with_cut_short(theorem_by(prover, statement, needs), prover);
}

Outcome prove_for_reals(const Real& conclusion, const std::vector<Premise>& needs,
                        const ProofOptions& options) {
  Prover prover(options);
  return with_cut_short(real_theorem_by(prover, conclusion, needs), prover);
}

}  // namespace fibsqrt::detail
