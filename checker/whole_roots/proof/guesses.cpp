#include "checker/whole_roots/proof/guesses.hpp"

#include <algorithm>
#include <numeric>

#include "checker/contract/oracle.hpp"

namespace fibsqrt::detail {
namespace {

/// Fits values to the state of one level, by Gauss-Jordan elimination without fractions.
class LinearFit {
 public:
  LinearFit(const std::vector<BigInt>& samples, const BigInt& scale, int base, int level)
      : level_(level) {
    for (const BigInt& x : samples)
      states_.push_back(level == any_level ? LevelState<BigInt>{1, 0, 0, 0, x}
                                           : state_at(x * scale, base, level));
    for (std::size_t part = 0; part < LevelState<BigInt>().size(); ++part) add_part(part);
  }

  std::optional<Guess> operator()(const std::vector<BigInt>& values) const {
    Guess guess{level_, {}, divisor_};
    for (const Pivot& it : pivots_) add_multiple(guess.multiples, it.multiples, values[it.sample]);
    for (std::size_t j = values.size(); j-- > 0;) {
      if (value_at(guess.multiples, j) != divisor_ * values[j]) return std::nullopt;
    }
    BigInt common = abs(divisor_);
    for (const BigInt& it : guess.multiples) common = gcd(common, abs(it));
    if (divisor_ < 0) common = -common;
    for (BigInt& it : guess.multiples) it /= common;
    guess.divisor /= common;
    return guess;
  }

 private:
  /// A sum that is divisor_ at its own sample, and 0 at those of the other pivots.
  struct Pivot {
    std::size_t sample;
    LevelState<BigInt> multiples;
  };

  static void add_multiple(LevelState<BigInt>& sum, const LevelState<BigInt>& more,
                           const BigInt& factor) {
    for (std::size_t i = 0; i < sum.size(); ++i) sum.at(i) += factor * more.at(i);
  }

  BigInt value_at(const LevelState<BigInt>& multiples, std::size_t sample) const {
    return std::inner_product(multiples.begin(), multiples.end(), states_[sample].begin(),
                              BigInt(0));
  }

  /// A part of the state that the earlier ones determine is left out.
  void add_part(std::size_t part) {
    Pivot next{0, {}};
    next.multiples.at(part) = divisor_;
    for (const Pivot& it : pivots_)
      add_multiple(next.multiples, it.multiples, -states_[it.sample].at(part));
    while (next.sample < states_.size() && value_at(next.multiples, next.sample) == 0)
      ++next.sample;
    if (next.sample == states_.size()) return;
    const BigInt divisor = value_at(next.multiples, next.sample);
    for (Pivot& it : pivots_) {
      const BigInt there = value_at(it.multiples, next.sample);
      for (std::size_t i = 0; i < it.multiples.size(); ++i)
        it.multiples.at(i) =
            (divisor * it.multiples.at(i) - there * next.multiples.at(i)) / divisor_;
    }
    divisor_ = divisor;
    pivots_.push_back(std::move(next));
  }

  int level_;
  std::vector<LevelState<BigInt>> states_;
  std::vector<Pivot> pivots_;
  BigInt divisor_ = 1;
};

}  // namespace

BigInt level_unit(int base, int level) {
  return pow(BigInt(base), 2 * static_cast<unsigned>(level));
}

LevelState<BigInt> state_at(const BigInt& n, int base, int level) {
  BigInt h;
  BigInt l;
  divide_qr(n, level_unit(base, level), h, l);
  const BigInt a = floor_sqrt(h);
  return {1, a, h - a * a, l, h};
}

void Levels::add(const Levels& more) {
  if (more.highest == any_level) return;
  lowest = highest == any_level ? more.lowest : std::min(lowest, more.lowest);
  highest = std::max(highest, more.highest);
}

Guesses guess_states(const Program& program, const std::vector<std::vector<BigInt>>& values,
                     const std::vector<BigInt>& samples, const BigInt& scale, int base, int top) {
  const std::vector<Instruction>& code = program.code();
  std::map<int, LinearFit> fits;
  Guesses guesses{std::vector<std::optional<Guess>>(code.size()), std::vector<Levels>(code.size())};
  for (std::size_t i = 0; i < code.size(); ++i) {
    if (code[i].is_leaf()) continue;
    Levels& sources = guesses.sources[i];
    for (const std::size_t operand : code[i].operands) {
      const std::optional<Guess>& known = guesses.of[operand];
      sources.add(known ? Levels{known->level, known->level} : guesses.sources[operand]);
    }
    // A condition that no sample meets is usually rare, and not false.
    if (gives_truth(code[i].op) || code[i].op == Op::with_lemma) continue;
    const auto fits_at = [&](int level) {
      guesses.of[i] = fits.try_emplace(level, samples, scale, base, level).first->second(values[i]);
      return guesses.of[i].has_value();
    };
    const int start = sources.highest == any_level ? top : sources.highest;
    if (fits_at(any_level) ||
        start - most_steps > (sources.highest == any_level ? top : sources.lowest))
      continue;
    for (int level = start; level >= std::max(start - most_steps, 0) && !fits_at(level);) --level;
  }
  return guesses;
}

}  // namespace fibsqrt::detail
