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

/// A smaller N that fails too, or `n` itself. It is not known to be the smallest.
BigInt shrunk(BigInt n, const std::function<bool(const BigInt&)>& fails);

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
