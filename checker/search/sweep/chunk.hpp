#pragma once

#include "checker/search/sweep/batch.hpp"
#include "checker/search/sweep/isa.hpp"
#include "checker/search/sweep/tally.hpp"
#include "checker/search/sweep/width.hpp"

namespace fibsqrt::detail {

/// A program as the interpreter takes it: simplified for `box`, with nothing that is only for
/// solvers, and outside base 10 with r, b1 and b0 computed from c.
Program for_lanes(const Program& whole, const Box& box);

/// The first of `length` ≥ 1 numbers from `from` at which `goal` is 1. It runs on this thread.
std::optional<BigInt> first_in_chunk(const Program& goal, const BigInt& B, const BigInt& from,
                                     std::uint64_t length, Isa isa);

/// The low 128 bits of a number, in two's complement.
template <class Int>
UInt128 low_bits(const Int& x) {
  if constexpr (MachineInteger<Int>) {
    return static_cast<UInt128>(x);
  } else {
    return static_cast<UInt128>(x >= 0 && x <= ~UInt128{0} ? x : x & ~UInt128{0});
  }
}

/// Those of a program's value at each of `length` ≥ 1 numbers from `from`.
std::vector<UInt128> low_bits_in_chunk(const Program& program, const BigInt& B, const BigInt& from,
                                       std::uint64_t length);

/// How the N of a range are swept: the rule's programs as they are there, and a width for them.
struct Plan {
  Program codes;
  Program values;
  Width width;
  bool native;  ///< the values come from a built-in's own compiled loop

  Plan(const RuleUnderTest& subject, const Box& box);
};

/// Sweeps `length` ≥ 1 numbers from `from` on this thread. `far` becomes the tally's far_tolerance.
Tally sweep_chunk(const RuleUnderTest& subject, const BigInt& from, std::uint64_t length, Isa isa,
                  const std::optional<Tolerance>& far);

/// Stores a built-in rule's value at each N of a batch. Needs base 10 and Width::bits32.
using NativeKernel = void (*)(const Batch<std::int32_t>& batch, std::int32_t* values, Isa isa);

/// The rule's own definition compiled for vector lanes, or null if it is no built-in.
NativeKernel native_kernel(const Rule& rule);

}  // namespace fibsqrt::detail
