#include "harness/formula/sums.hpp"

namespace fibsqrt::detail {

std::vector<Sum> sums_of(const std::vector<Instruction>& code) {
  std::vector<Sum> sums;
  for (const Instruction& instruction : code) {
    const auto [x, y, z] = instruction.operands;
    Sum sum;
    const auto add = [&](const Sum& part, const BigInt& factor) {
      for (const auto& entry : part) sum[entry.first] += factor * entry.second;
    };
    if (instruction.op == Op::constant) {
      sum[index_of_one] = instruction.value;
    } else if (instruction.op == Op::add || instruction.op == Op::subtract) {
      add(sums[x], 1);
      add(sums[y], instruction.op == Op::add ? 1 : -1);
    } else if (instruction.op == Op::multiply && code[x].op == Op::constant) {
      add(sums[y], code[x].value);
    } else if (instruction.op == Op::multiply && code[y].op == Op::constant) {
      add(sums[x], code[y].value);
    }
    sums.push_back(sum.empty() || sum.size() > 6 ? Sum{{sums.size(), 1}} : sum);
  }
  return sums;
}

}  // namespace fibsqrt::detail
