#include "checker/whole_roots/proof/lemmas.hpp"

#include <algorithm>

#include "checker/search/smt/solvers.hpp"
#include "checker/term/derived.hpp"

namespace fibsqrt::detail {
namespace {

/// The digits below the next two. Solvers take this variable for any integer.
Term lower_digits() { return variable(Variable::result); }

/// The state of one level in free variables, and those of the levels below by the paper's step.
class LevelTerms {
 public:
  LevelTerms(int base, int level) : level_(level) {
    const Step<Term> step = symbolic_step(base);
    const Term h = step.a * step.a + step.r;
    const Term couple = base * step.b1 + step.b0;
    const Term l = level == 0 ? Term(0) : couple * level_unit(base, level - 1) + lower_digits();
    states_.push_back({1, step.a, step.r, l, h});
    n_ = h * level_unit(base, level) + l;
    if (level > 0) add_step(base, couple, true_digit(), lower_digits());
    for (int below = level - 2; below >= std::max(level - most_steps, 0); --below) {
      const auto [one, a, r, rest, high] = states_.back();
      const Term next = floor_divide(rest, level_unit(base, below));
      Term digit = 0;
      for (int d = 1; d < base; ++d) digit += (2 * base * a + d) * d <= base * base * r + next;
      add_step(base, next, digit, rest - next * level_unit(base, below));
    }
  }

  const Term& n() const { return n_; }
  const LevelState<Term>& at(int level) const {
    return states_.at(static_cast<std::size_t>(level_ - level));
  }

 private:
  void add_step(int base, const Term& couple, const Term& digit, const Term& rest) {
    const auto [one, a, r, l, h] = states_.back();
    states_.push_back({1, base * a + digit,
                       base * base * r + couple - (2 * base * a + digit) * digit, rest,
                       base * base * h + couple});
  }

  int level_;
  Term n_;
  std::vector<LevelState<Term>> states_;
};

Term exact_quotient(const Term& x, const BigInt& divisor) {
  return divisor == 1 ? x : floor_divide(x, divisor);
}

/// Writes the instructions of a function in the state of one level.
class LemmaWriter {
 public:
  LemmaWriter(const RootProgram& function, const Guesses& guesses, const RootSpec& spec, int base,
              int level)
      : code_(function.program().code()),
        guesses_(guesses),
        spec_(spec),
        state_(base, level),
        terms_(code_.size(), Term(0)),
        is_written_(code_.size()) {}

  /// The value of instruction i, by its guess if it has one.
  const Term& value(std::size_t i) {
    if (is_written_[i]) return terms_[i];
    is_written_[i] = true;
    const std::optional<Guess>& guess = guesses_.of[i];
    return terms_[i] = guess ? exact_quotient(sum_of(*guess), guess->divisor) : computed(i);
  }

  Term guess_fails(std::size_t i) {
    const Guess& guess = guesses_.of[i].value();
    return guess.divisor * computed(i) != sum_of(guess);
  }

  /// The root rounds up from the a of level 0 by what its r is.
  Term result_fails(const RootProgram& function) {
    const Term& a = state_.at(0)[1];
    const Term& r = state_.at(0)[2];
    const Term rises = spec_.rounding == Rounding::down
                           ? Term(0)
                           : r > (spec_.rounding == Rounding::up ? Term(0) : a);
    Term fails = value(function.root()) != a + rises;
    if (const std::optional<std::size_t> remainder = function.remainder())
      fails = fails || value(*remainder) != rises.choose(r - 2 * a - 1, r);
    return fails;
  }

 private:
  Term x() const { return exact_quotient(state_.n(), spec_.scale); }

  /// The guess's divisor times its value.
  Term sum_of(const Guess& guess) const {
    const LevelState<Term> state =
        guess.level == any_level ? LevelState<Term>{1, 0, 0, 0, x()} : state_.at(guess.level);
    Term sum = 0;
    for (std::size_t i = 0; i < state.size(); ++i) {
      if (guess.multiples.at(i) != 0) sum += guess.multiples.at(i) * state.at(i);
    }
    return sum;
  }

  /// The value of instruction i by its own operation.
  Term computed(std::size_t i) {
    if (code_[i].op == Op::variable) return x();
    for (std::size_t k = 0; k < arity_of(code_[i].op); ++k) value(code_[i].operands.at(k));
    return term_of(code_[i], terms_);
  }

  const std::vector<Instruction>& code_;
  const Guesses& guesses_;
  const RootSpec& spec_;
  LevelTerms state_;
  std::vector<Term> terms_;
  std::vector<bool> is_written_;
};

/// One term that holds them all. No function's own term has this operation.
Term linked(const GuardedTerm& root, const std::optional<Term>& remainder) {
  Term chain = with_lemma(with_lemma(variable(Variable::c), root.value), remainder.value_or(0));
  for (const Hazard& it : root.hazards) chain = with_lemma(chain, it.happens);
  return chain;
}

}  // namespace

RootProgram::RootProgram(const GuardedTerm& root, const std::optional<Term>& remainder)
    : program_(linked(root, remainder)), has_remainder_(remainder.has_value()) {
  const std::vector<Instruction>& code = program_.code();
  for (const Instruction* it = &code.back(); !it->is_leaf(); it = &code[it->operands[0]])
    outputs_.insert(outputs_.begin(), it->operands[1]);
}

std::optional<std::size_t> RootProgram::remainder() const {
  return has_remainder_ ? std::optional(outputs_[1]) : std::nullopt;
}

int top_level(const RootSpec& spec, const Interval& range, int base) {
  int level = 0;
  while (state_at(range.low * spec.scale, base, level)[1] !=
         state_at(range.high * spec.scale, base, level)[1])
    ++level;
  return level;
}

Lemmas lemmas_of(const RootProgram& function, const Guesses& guesses, const RootSpec& spec,
                 const Interval& range, int base) {
  const int top = top_level(spec, range, base);
  std::map<int, LemmaWriter> writers;
  std::map<int, std::vector<Term>, std::greater<>> failures;
  std::optional<int> gap;
  // `goal` is the level that the statement itself is about.
  const auto add = [&](Levels levels, int goal, const auto& fails) {
    if (levels.highest == any_level) levels = {top, top};
    levels.add({goal, goal});
    const int level = levels.highest;
    if (level - levels.lowest > most_steps) {
      gap = std::max(gap.value_or(0), level);
    } else {
      failures[level].push_back(
          fails(writers.try_emplace(level, function, guesses, spec, base, level).first->second));
    }
  };
  const auto levels_of = [&](std::size_t i) {
    const std::optional<Guess>& guess = guesses.of[i];
    return guess ? Levels{guess->level, guess->level} : guesses.sources[i];
  };
  Levels results = levels_of(function.root());
  if (function.remainder()) results.add(levels_of(*function.remainder()));
  add(results, 0, [&](LemmaWriter& writer) { return writer.result_fails(function); });
  for (std::size_t i = 0; i < guesses.of.size() && !gap; ++i) {
    if (!guesses.of[i]) continue;
    add(guesses.sources[i], guesses.of[i]->level,
        [&](LemmaWriter& writer) { return writer.guess_fails(i); });
  }
  for (const std::size_t i : function.faults())
    add(levels_of(i), any_level, [&](LemmaWriter& writer) { return writer.value(i) != 0; });
  if (gap) return {{}, gap};
  Lemmas lemmas;
  for (const auto& [level, ways] : failures) lemmas.all.push_back({level, any_of(ways)});
  return lemmas;
}

std::string query_of(const Lemma& lemma, const RootSpec& spec, const Interval& range, int base) {
  const LevelTerms state(base, lemma.level);
  const Term& a = state.at(lemma.level)[1];
  const Term& l = state.at(lemma.level)[3];
  const BigInt first = range.low * spec.scale;
  const BigInt last = range.high * spec.scale;
  const BigInt least = state_at(first, base, lemma.level)[1];
  const BigInt most = state_at(last, base, lemma.level)[1];
  // Each line holds at every x of the range.
  Term known = least <= a && a <= most && first <= state.n() && state.n() <= last;
  // A solver takes a² for any number. So it is told the squares at the ends, or all of a few.
  for (BigInt root = least; root <= most;
       root += most - least <= 2 * base * base ? BigInt(1) : BigInt(most - least))
    known = known && (a != root || a * a == BigInt(root * root));
  if (lemma.level > 0)
    known = known && 0 <= lower_digits() && lower_digits() < level_unit(base, lemma.level - 1);
  if (const BigInt factor = gcd(spec.scale, level_unit(base, lemma.level)); factor > 1)
    known = known && l == floor_divide(l, factor) * factor;
  CallResults samples;  // for the choice of cases, which any value serves
  samples.values = {0};
  const Program goal(
      split_into_cases(Program(with_sums_collected(Program(known && lemma.fails))), base));
  return smt_query(Program(with_facts(goal)), base, Encoding::linear);
}

std::vector<BigInt> numbers_of(const std::string& model, const Lemma& lemma, const RootSpec& spec,
                               int base) {
  const std::optional<SolvedStep> step = step_of(model, base);
  if (!step) return {};
  if (lemma.level == 0) return {step->n / (base * base) / spec.scale};
  const BigInt unit = level_unit(base, lemma.level - 1);
  const BigInt lower = numerator(model_value(model, "result").value_or(0));
  const BigInt start = step->n * unit;
  return {(start + lower) / spec.scale, (start + spec.scale - 1) / spec.scale,
          (start + unit - 1) / spec.scale};
}

}  // namespace fibsqrt::detail
