#pragma once

#include <functional>
#include <optional>
#include <random>
#include <vector>

#include "harness/generators/settings.hpp"
#include "harness/rule/oracle.hpp"

namespace fibsqrt::detail {

enum class Trial { passed, failed, skipped };

inline Trial trial_of(bool holds) { return holds ? Trial::passed : Trial::failed; }

template <class Value>
struct Search {
  int cases = 0;                 ///< those that were not skipped
  std::optional<Value> failure;  ///< shrunk, but not known to be the smallest

  /// A property that ran no case has not passed.
  bool passed() const { return cases > 0 && !failure; }
};

/// falsify() on gen::boundary_numbers(limit, B), for callers that need no RapidCheck header.
Search<BigInt> search_numbers(const BigInt& limit, const Settings& settings,
                              const std::function<Trial(const BigInt&)>& property,
                              const BigInt& B = 10);

/// The numbers that gen::boundary_numbers gives with these settings.
std::vector<BigInt> drawn_numbers(const BigInt& limit, const BigInt& scale,
                                  const Settings& settings);

struct Failure {
  BigInt n;
  bool timed_out = false;
};

/// Gives the first of some numbers that fails, if any does.
using FirstFailure = std::function<std::optional<Failure>(std::vector<BigInt>)>;

/// Offers numbers below that of `failure`, and goes on from each that fails too. They keep the
/// distance of n·`scale` from a square or a halfway point. A hang takes the whole `timeout`, so it
/// stops after as many hangs as fit in half a minute.
void shrink(const Failure& failure, const BigInt& scale, std::chrono::milliseconds timeout,
            const FirstFailure& first_failure);

/// Numbers that look random, but are the same in every run and on every machine.
class FixedDraws {
 public:
  explicit FixedDraws(std::uint64_t seed) : engine_(seed) {}
  /// One of 0..bound − 1.
  BigInt below(const BigInt& bound);

 private:
  std::mt19937_64 engine_;  // its sequence is fixed by the standard
};

/// A fixed sample of steps in base B, the same on every machine. Its a are spread evenly over the
/// lengths from 1 bit to 4 digits, or to 24 bits if that is more, and each c is drawn evenly.
std::vector<Instance> spread_steps(const BigInt& B, int count, std::uint64_t seed = 1);

}  // namespace fibsqrt::detail
