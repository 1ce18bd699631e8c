#include "checker/search/sweep/width.hpp"

#include <algorithm>
#include <limits>

namespace fibsqrt::detail {
namespace {

/// Floating point holds every integer of so many bits exactly.
constexpr unsigned float_bits = std::numeric_limits<float>::digits;
constexpr unsigned double_bits = std::numeric_limits<double>::digits;

/// The largest value that a sweep of `program` holds, and the largest that it divides or divides
/// by.
std::pair<BigInt, BigInt> largest_values(const Program& program, const Box& box) {
  const std::vector<Interval> intervals = intervals_of(program, box);
  // This covers the correction and the walk, and leaves room for errors far beyond any contract.
  BigInt largest = std::max<BigInt>(max_c(box.a.high, box.B) + box.B * box.B, 8 * box.B + 8000);
  BigInt largest_divided = 0;
  for (std::size_t i = 0; i < intervals.size(); ++i) {
    const Instruction& instruction = program.code()[i];
    largest = std::max(largest, intervals[i].size());
    if (instruction.op != Op::divide) continue;
    largest_divided = std::max({largest_divided, intervals[instruction.operands[0]].size(),
                                intervals[instruction.operands[1]].size()});
  }
  return {largest, largest_divided};
}

}  // namespace

Width width_for(const Program& program, const Box& box) {
  const auto fits = [largest = largest_values(program, box)](unsigned bits, unsigned divided_bits) {
    return (largest.first >> bits) == 0 && (largest.second >> divided_bits) == 0;
  };
  if (fits(31, float_bits)) return Width::bits32;
  if (fits(63, double_bits)) return Width::bits64;
  return fits(127, 127) ? Width::bits128 : Width::unbounded;
}

bool fits_doubles(const Program& program, const Box& box) {
  return (largest_values(program, box).first >> double_bits) == 0;
}

}  // namespace fibsqrt::detail
