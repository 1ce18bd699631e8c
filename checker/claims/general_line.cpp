#include "checker/claims/general_line.hpp"

#include "checker/claims/line_term.hpp"
#include "checker/printed_math/line_text.hpp"
#include "checker/property/strategies.hpp"

namespace fibsqrt::detail {
namespace {

/// So many of the first N are tried before any solver, and at every `compared_stride`-th of them
/// the term must agree with the line itself.
constexpr int first_steps = 1200;
constexpr int compared_stride = 41;

bool is_in(Notation notation, const Syntax& line) {
  return std::ranges::all_of(free_names(line),
                             [&](const std::string& it) { return has_name(notation, it); });
}

bool has_approximation(const Syntax& line) {
  return line.text == "≈" || std::ranges::any_of(line.parts, has_approximation);
}

/// One line in one notation.
struct GeneralClaim {
  const Syntax& line;
  Notation notation;
  bool leaves_out_squares;
  bool lenient = false;

  /// The step that stands for an N is that of N times this.
  int scale() const { return notation == Notation::step ? 1 : 100; }

  std::string scope() const {
    if (notation == Notation::step) return "every N ≥ 100, with a = ⌊√n⌋";
    return fmt::format("every N ≥ 1{}, with a = ⌊√N⌋{}",
                       leaves_out_squares ? " that is no square" : "",
                       notation == Notation::ceiling ? " + 1" : "");
  }

  const char* meaning_of_approximation() const {
    return notation == Notation::step ? "; ≈ is within 1, once capped"
                                      : "; ≈ gives an iterate of §5";
  }

  std::map<std::string, Quantity> names_at(const SolvedStep& at) const {
    const Step<BigInt>& s = at.step;
    if (notation == Notation::step) {
      std::map<std::string, Quantity> names{{"N", Rational(at.n)},
                                            {"n", Rational(at.n / 100)},
                                            {"a", Rational(s.a)},
                                            {"r", Rational(s.r)}};
      for (auto [letter, rest] :
           {std::pair("b", at.n), std::pair("a", extended_root(s, at.digit))}) {
        for (int place = 0; place <= 9; ++place, rest /= 10)
          names[letter + std::to_string(place)] = Rational(rest % 10);
      }
      return names;
    }
    int last = 1;
    for (const std::string& name : free_names(line)) {
      if (name.size() == 3 && name[2] != 'i') last = std::max(last, name[2] - '0');
    }
    auto names = names_of_iterates(Rational(at.n / 100),
                                   Rational(s.a + (notation == Notation::ceiling ? 1 : 0)), last);
    for (const std::string letter : {"a", "r"})
      names.insert(
          {{letter + "_i", names.at(letter + "_0")}, {letter + "_i+1", names.at(letter + "_1")}});
    return names;
  }

  /// The line in exact fractions, with no term. It is empty where that way cannot tell.
  std::optional<LineResult> worked_at(const SolvedStep& at) const {
    try {
      if (has_approximation(line)) return std::nullopt;
      return evaluate_line(line, {.names = names_at(at)});
    } catch (const std::invalid_argument&) {
      return std::nullopt;
    }
  }

  Term includes() const {
    const Step<Term> s = symbolic_step();
    if (notation == Notation::step) return s.a >= 1;
    return s.a >= 1 && s.b1 == 0 && s.b0 == 0 && s.r >= (leaves_out_squares ? 1 : 0);
  }

  Property property() const {
    const Term holds = line_term(line, notation, lenient);
    const auto at = [inside = Program(includes()), truth = Program(holds)](const BigInt& n) {
      const SolvedStep it = last_step_of(n);
      if (inside.evaluate(it.step) == 0) return Trial();
      return Trial{{Output()}, truth.evaluate(it.step, it.digit) == 0};
    };
    return {{.first = 100, .includes = includes()}, at, includes() && !holds};
  }

  void require_agreement(const Property& claim, const BigInt& n) const {
    const Trial trial = claim.at(n);
    const std::optional<LineResult> worked =
        trial.outputs.empty() ? std::nullopt : worked_at(last_step_of(n));
    if (worked && worked->fault.empty() == trial.failed)
      throw std::logic_error(
          fmt::format("the term of '{}' differs from it at the step of {}", line_text(line), n));
  }

  LineResult refutation(const Counterexample& example) const {
    const SolvedStep& at = example.instance;
    const std::optional<LineResult> worked = worked_at(at);
    const bool is_step = notation == Notation::step;
    LineResult result = worked.value_or(LineResult{"it is false"});
    if (!worked && has_approximation(line))
      result.fault =
          is_step ? "the estimate is more than 1 off" : "the last term leads away from the root";
    result.fault = fmt::format("{} N = {}, where a = {}, r = {}{}: {}",
                               example.smallest ? "it first fails at" : "it fails at",
                               BigInt(at.n / scale()), at.step.a, at.step.r,
                               is_step ? fmt::format(" and α₀ = {}", at.digit) : "", result.fault);
    return result;
  }

  /// A line that no term can say may still be false at one of the first N.
  LineResult decided(std::int64_t budget) const {
    try {
      return by_term(budget);
    } catch (const std::invalid_argument&) {
      const Program inside(includes());
      for (int i = 0; i < first_steps / 4; ++i) {
        const SolvedStep at = last_step_of(100 + i * scale());
        if (inside.evaluate(at.step) == 0) continue;
        const std::optional<LineResult> worked = worked_at(at);
        if (!worked) break;
        if (!worked->fault.empty()) return refutation({at, {}, true});
      }
      throw;
    }
  }

  LineResult by_term(std::int64_t budget) const {
    const Property claim = property();
    std::vector<BigInt> numbers;
    for (int i = 0; i < first_steps; ++i) {
      numbers.emplace_back(100 + i * scale());
      if (i % compared_stride == 0) require_agreement(claim, numbers.back());
    }
    Evidence evidence = from_start(on_list(claim, numbers), numbers.back() + 1);
    Prover prover({});
    if (!evidence.counterexample) {
      prover.allow(budget);
      evidence = joined(evidence, by_solvers(claim, evidence, prover));
      evidence = joined(evidence, by_descent(claim, evidence, prover));
    }
    if (evidence.counterexample) {
      require_agreement(claim, evidence.counterexample->instance.n);
      return refutation(*evidence.counterexample);
    }
    if (verdict_from(claim.domain, evidence, Standard::proof) == Verdict::proved)
      return {.proof =
                  fmt::format("{}, by {}{}", scope(), fmt::join(evidence.unsat.solvers, " and "),
                              has_approximation(line) ? meaning_of_approximation() : "")};
    return {.fault =
                fmt::format("no proof and no counterexample for {}: {}", scope(), prover.trouble()),
            .is_undecided = true};
  }
};

/// A line in a, r and N alone may be in either notation. It is false if it is so in both.
LineResult for_every_n(const Syntax& line, bool leaves_out_squares, std::int64_t budget) {
  std::vector<GeneralClaim> claims;
  if (is_in(Notation::whole, line)) claims.push_back({line, Notation::whole, leaves_out_squares});
  if (!claims.empty() && has_approximation(line)) {
    if (LineResult result = claims[0].decided(budget); result.fault.empty() || result.is_undecided)
      return result;
    claims[0].lenient = true;
    if (LineResult result = claims[0].decided(budget); !result.fault.empty()) return result;
    refuse("≈ does not say how near its sides are, unless one is an iterate of §5");
  }
  if (is_in(Notation::step, line) && (claims.empty() || free_names(line).contains("N")))
    claims.push_back({line, Notation::step, false});
  // The engine has a second start, so "a = ⌊√N⌋ + 1" is a choice and no mistake.
  if (line.text == "==" && line.parts[0].text == "a" && is_in(Notation::whole, line))
    claims.push_back({line, Notation::ceiling, true});
  std::optional<LineResult> first;
  for (const GeneralClaim& claim : claims) {
    LineResult result = claim.decided(budget);
    if (result.fault.empty() || result.is_undecided) return result;
    if (!first) first = result;
  }
  return first.value();
}

}  // namespace

bool is_general(const Syntax& line) {
  return !free_names(line).empty() && (is_in(Notation::step, line) || is_in(Notation::whole, line));
}

LineResult LineProver::operator()(const Syntax& line, const LineContext& context) const {
  const auto has_value = [&](const std::string& name) { return context.names.contains(name); };
  if (context.example != nullptr || !is_general(line) ||
      std::ranges::any_of(free_names(line), has_value))
    return evaluate_line(line, context);
  return for_every_n(line, leaves_out_squares, budget);
}

}  // namespace fibsqrt::detail
