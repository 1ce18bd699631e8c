#pragma once

#include <limits>
#include <map>
#include <vector>

#include "harness/formula/program.hpp"

namespace fibsqrt::detail {

/// A sum of multiples of instructions, by their index.
using Sum = std::map<std::size_t, BigInt>;

/// The index that stands for the number 1.
inline constexpr std::size_t index_of_one = std::numeric_limits<std::size_t>::max();

/// Each instruction as a short sum of instructions that are no sums.
std::vector<Sum> sums_of(const std::vector<Instruction>& code);

}  // namespace fibsqrt::detail
