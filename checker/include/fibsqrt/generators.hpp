#pragma once

#include <rapidcheck.h>

#include <cstddef>
#include <ostream>

#include "fibsqrt/step.hpp"

// RapidCheck generators that aim at the places where square roots go wrong. RapidCheck's own
// integers almost never land there.

namespace fibsqrt::gen {

/// The largest number of `count` decimal digits, as a limit for the generators below.
BigInt digits(std::size_t count);

/// Integers in 0..`limit`: squares and halfway points k² + k with their neighbours, runs of the
/// lowest and the highest digit of `base`, powers of 2, of 10 and of `base`, the ends of the
/// machine types, and the limit. They ignore RapidCheck's size, and shrink within their kind.
/// Throws std::invalid_argument if `limit` is negative.
rc::Gen<BigInt> boundary_numbers(const BigInt& limit, const BigInt& base = 10);

/// The same for a fixed-point root: half of the x have an x·`scale` that lies just beside a square
/// or a halfway point. Throws std::invalid_argument also if `scale` is not positive.
rc::Gen<BigInt> boundary_numbers(const BigInt& limit, const BigInt& base, const BigInt& scale);

/// The last steps of such N in base²..`limit`, so that a ≥ 1. Throws std::invalid_argument if
/// `limit` is below base².
rc::Gen<Step<BigInt>> boundary_steps(const BigInt& limit, const BigInt& base = 10);

}  // namespace fibsqrt::gen

namespace fibsqrt {

/// How RapidCheck shows a step in a counterexample.
template <Integer Int>
void showValue(const Step<Int>& step, std::ostream& out) {
  out << "N = " << BigInt(step.B) * step.B * step.a * step.a + step.c << " (a = " << step.a
      << ", r = " << step.r << ", next digits " << step.b1 << ' ' << step.b0 << ", c = " << step.c
      << ')';
}

}  // namespace fibsqrt
