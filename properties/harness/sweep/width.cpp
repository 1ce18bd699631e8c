#include "harness/sweep/width.hpp"

#include <algorithm>

namespace fibsqrt::detail {

Width width_for(const Program& program, const Box& box) {
  const std::vector<Interval> intervals = intervals_of(program, box);
  // This covers the correction and the walk, and leaves room for errors far beyond any contract.
  BigInt largest =
      std::max<BigInt>(last_couple(box.a.high, box.B) + box.B * box.B, 8 * box.B + 8000);
  BigInt largest_divided = 0;
  for (std::size_t i = 0; i < intervals.size(); ++i) {
    const Instruction& instruction = program.code()[i];
    largest = std::max(largest, intervals[i].size());
    if (instruction.op != Op::divide) continue;
    largest_divided = std::max({largest_divided, intervals[instruction.operands[0]].size(),
                                intervals[instruction.operands[1]].size()});
  }
  const auto fits = [&](unsigned bits, unsigned divided_bits) {
    return (largest >> bits) == 0 && (largest_divided >> divided_bits) == 0;
  };
  if (fits(31, 24)) return Width::bits32;
  if (fits(63, 53)) return Width::bits64;
  return fits(127, 127) ? Width::bits128 : Width::unbounded;
}

}  // namespace fibsqrt::detail
