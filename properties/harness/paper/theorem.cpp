#include "harness/paper/theorem.hpp"

#include <algorithm>
#include <regex>

#include "harness/proof/extremes.hpp"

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

/// The positive fraction that a solver's model gives `name`, or 1 if it gives none.
Rational model_fraction(const std::string& model, const std::string& name) {
  const std::regex form("define-fun " + name +
                        R"( \(\) Real\s+(?:\(/ )?([1-9]\d{0,99})(?:\.0)?(?: ([1-9]\d{0,99}))?)");
  std::smatch parts;
  if (!std::regex_search(model, parts, form)) return 1;
  return ratio(from_decimal(parts.str(1)), parts[2].matched ? from_decimal(parts.str(2)) : 1);
}

/// A script that is unsatisfiable just if `conclusion` holds for all values of positive_reals().
std::string denial_of(const Real& conclusion) {
  return fmt::format(
      "(set-logic QF_NRA)\n(declare-const n Real)\n(declare-const a Real)\n"
      "(assert (and (> n 0.0) (> a 0.0)))\n(assert (not {}))\n(check-sat)\n",
      conclusion.text);
}

}  // namespace

Outcome prove(const Term& premise, const Term& conclusion, const std::vector<Premise>& needs,
              const ProofOptions& options) {
  const Term goal = premise && !conclusion;
  const Program program(goal);
  if (std::any_of(program.code().begin(), program.code().end(), [](const Instruction& it) {
        return it.op == Op::variable && it.variable == Variable::t;
      })) {
    refuse("a theorem may not assume that there is a true digit");
  }
  Prover prover(options);
  Finding finding = prover.find(premise, "premise", "");
  if (finding.none()) return {Status::undecided, Method::none, "no step meets the premise"};
  if (finding.found()) {
    finding = prover.find(goal, "theorem", "");
    if (finding.found()) {
      const Instance at = smallest_step(prover, goal, *finding.instance, "smallest").instance;
      return computed(false, fmt::format("fails at N = {}", at.n));
    }
  }
  if (!finding.none()) return {Status::undecided, Method::none, finding.trouble};
  return proved_if_needed(
      fmt::format("proved for all N by {}", fmt::join(finding.solvers, " and ")), needs,
      [&](Premise need) { return step_witness(Program(premise), Program(conclusion), need); });
}

Outcome prove_for_reals(const Real& conclusion, const std::vector<Premise>& needs,
                        const ProofOptions& options) {
  std::string failure = real_witness(conclusion, std::nullopt);
  if (!failure.empty()) return computed(false, "fails at " + failure);
  Prover prover(options);
  // First a question whose answer is known, to expose a solver that says unsat to everything.
  Finding finding = prover.find(symbolic_step().a >= 1, "premise", "");
  if (!finding.found()) return {Status::undecided, Method::none, finding.trouble};
  std::vector<std::string> models;
  finding = prover.refute(denial_of(conclusion), models);
  for (const std::string& model : models) {
    failure = failure_at(conclusion, model_fraction(model, "n"), model_fraction(model, "a"));
    if (!failure.empty()) return computed(false, "fails at " + failure);
  }
  if (!finding.none()) return {Status::undecided, Method::none, finding.trouble};
  return proved_if_needed(
      fmt::format(
          "proved for all real N > 0 and a > 0 by {}; each iterate is positive, so it holds "
          "at every iteration",
          fmt::join(finding.solvers, " and ")),
      needs, [&](Premise need) { return real_witness(conclusion, need); });
}

}  // namespace fibsqrt::detail
