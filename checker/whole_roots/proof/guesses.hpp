#pragma once

#include <array>
#include <map>
#include <optional>
#include <vector>

#include "checker/term/program.hpp"

// Guesses, from samples, which values of a loop are the state of the paper's method. Nothing here
// is trusted: lemmas.hpp has each guess proved.
//
// At level k in base B, a is the root of h = ⌊N / B^2k⌋, r = h − a² and l = N mod B^2k. Each round
// of the method goes one level down, and the root of N is the a of level 0.

namespace fibsqrt::detail {

/// 1, a, r, l and h at one level.
template <class Int>
using LevelState = std::array<Int, 5>;

/// B^2k.
BigInt level_unit(int base, int level);

LevelState<BigInt> state_at(const BigInt& n, int base, int level);

/// The level of a guess that a value is α + β·x, with β in the place of h.
inline constexpr int any_level = -1;

/// That divisor·value is the sum of these multiples of a level's state.
struct Guess {
  int level;
  LevelState<BigInt> multiples;
  BigInt divisor;
};

/// The levels of the guesses from which a value is computed.
struct Levels {
  int highest = any_level;
  int lowest = any_level;

  void add(const Levels& more);
};

/// A guess lies at most so many levels below those that it follows from.
inline constexpr int most_steps = 3;

struct Guesses {
  std::vector<std::optional<Guess>> of;  ///< each instruction
  std::vector<Levels> sources;           ///< of each instruction's operands
};

/// `values[i][j]` is that of instruction i at the x `samples[j]`, whose N is x·scale. The first
/// guesses start from level `top`.
Guesses guess_states(const Program& program, const std::vector<std::vector<BigInt>>& values,
                     const std::vector<BigInt>& samples, const BigInt& scale, int base, int top);

}  // namespace fibsqrt::detail
