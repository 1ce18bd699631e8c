#pragma once

#include <random>
#include <vector>

#include "checker/contract/oracle.hpp"
#include "checker/search/random/settings.hpp"

namespace fibsqrt::detail {

/// The numbers that gen::boundary_numbers gives with these settings. They are for users' code,
/// which gets them in batches in a child process, where RapidCheck cannot call it.
std::vector<BigInt> drawn_numbers(const BigInt& limit, const BigInt& B, const BigInt& scale,
                                  const Settings& settings);

/// Numbers below `value`, the smallest first. But for the last, they differ from it within its
/// `leading_bits`.
std::vector<BigInt> smaller_values(const BigInt& value, std::size_t leading_bits = 256);

/// Numbers that look random, but are the same in every run and on every machine.
class SeededRandom {
 public:
  explicit SeededRandom(std::uint64_t seed) : engine_(seed) {}
  /// One of 0..bound − 1.
  BigInt below(const BigInt& bound);

 private:
  std::mt19937_64 engine_;  // its sequence is fixed by the standard
};

/// A fixed sample of steps in base B, the same on every machine. Its a are spread evenly over the
/// lengths from 1 bit to 4 digits, or to 24 bits if that is more, and each c is drawn evenly.
std::vector<SolvedStep> spread_steps(const BigInt& B, int count, std::uint64_t seed = 1);

}  // namespace fibsqrt::detail
