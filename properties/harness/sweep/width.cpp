#include "harness/sweep/width.hpp"

#include <algorithm>

namespace fibsqrt::detail {
namespace {

struct Interval {
  BigInt low;
  BigInt high;

  BigInt size() const { return std::max<BigInt>(-low, high); }
};

/// For an operation that is monotonic in each operand while the other is fixed.
Interval corners(Op op, const Interval& x, const Interval& y) {
  const auto at = [&](const BigInt& u, const BigInt& v) { return operate_exactly(op, u, v, v); };
  auto [low, high] =
      std::minmax({at(x.low, y.low), at(x.low, y.high), at(x.high, y.low), at(x.high, y.high)});
  return {std::move(low), std::move(high)};
}

Interval hull(const Interval& x, const Interval& y) {
  return {std::min(x.low, y.low), std::max(x.high, y.high)};
}

Interval interval_of(Op op, const Interval& x, const Interval& y, const Interval& z) {
  if (op == Op::select) return hull(y, z);
  if (gives_truth(op)) return {0, 1};
  if (op != Op::divide || y.low > 0 || y.high < 0) return corners(op, x, y);
  // A quotient is largest where its divisor is 1 or −1.
  Interval result{0, 0};
  if (y.high > 0) result = hull(result, x);
  if (y.low < 0) result = hull(result, {-x.high, -x.low});
  return result;
}

}  // namespace

Width width_for(const Program& program, const BigInt& least_a, const BigInt& most_a) {
  // In the order of Variable.
  const std::array<Interval, 6> variables{
      {{least_a, most_a}, {0, 2 * most_a}, {0, 9}, {0, 9}, {0, 200 * most_a + 99}, {0, 9}}};
  BigInt largest = 200 * most_a + 200;  // covers the correction and the walk
  BigInt largest_divided = 0;
  std::vector<Interval> intervals;
  intervals.reserve(program.code().size());
  for (const Instruction& instruction : program.code()) {
    const auto [x, y, z] = instruction.operands;
    if (instruction.op == Op::constant) {
      intervals.push_back({instruction.value, instruction.value});
    } else if (instruction.op == Op::variable) {
      intervals.push_back(variables.at(static_cast<std::size_t>(instruction.variable)));
    } else {
      intervals.push_back(interval_of(instruction.op, intervals[x], intervals[y], intervals[z]));
    }
    largest = std::max(largest, intervals.back().size());
    if (instruction.op == Op::divide) {
      largest_divided = std::max({largest_divided, intervals[x].size(), intervals[y].size()});
    }
  }
  const auto fits = [&](unsigned bits, unsigned divided_bits) {
    return (largest >> bits) == 0 && (largest_divided >> divided_bits) == 0;
  };
  if (fits(31, 24)) return Width::bits32;
  if (fits(63, 53)) return Width::bits64;
  return fits(127, 127) ? Width::bits128 : Width::unbounded;
}

}  // namespace fibsqrt::detail
