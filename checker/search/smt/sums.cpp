#include "checker/search/smt/encodings.hpp"

namespace fibsqrt::detail {
namespace {

/// Keeps each instruction as a sum of multiples of those that are no sums.
class SumCollector {
 public:
  /// The next instruction, given the `terms` of those before it.
  Term add(const Instruction& it, const std::vector<Term>& terms) {
    atoms_.push_back(term_of(it, terms));
    Sum sum = sum_of(it, terms);
    std::erase_if(sum, [](const auto& entry) { return entry.second == 0; });
    return total_of(sums_.emplace_back(std::move(sum)));
  }

 private:
  Sum sum_of(const Instruction& it, const std::vector<Term>& terms) {
    const std::size_t x = it.operands[0];
    const std::size_t y = it.operands[1];
    if (is_constant(atoms_.back())) return {{index_of_one, atoms_.back().node().value}};
    if (it.op == Op::add || it.op == Op::subtract)
      return plus(sums_[x], sums_[y], it.op == Op::add ? 1 : -1);
    if (it.op == Op::multiply && is_constant(terms[x]))
      return plus({}, sums_[y], terms[x].node().value);
    if (it.op == Op::multiply && is_constant(terms[y]))
      return plus({}, sums_[x], terms[y].node().value);
    if (it.op == Op::divide && is_constant(terms[y]) && terms[y].node().value > 0)
      return quotient(sums_[x], terms[y].node().value);
    return {{atoms_.size() - 1, 1}};
  }

  static Sum plus(Sum sum, const Sum& more, const BigInt& factor) {
    for (const auto& entry : more) sum[entry.first] += factor * entry.second;
    return sum;
  }

  /// ⌊(m·p + q) / m⌋ = p + ⌊q / m⌋. The last of these becomes the instruction's atom.
  Sum quotient(const Sum& top, const BigInt& divisor) {
    Sum whole;
    Sum rest;
    for (const auto& [atom, factor] : top) {
      const bool divides = factor % divisor == 0;
      (divides ? whole : rest)[atom] = divides ? BigInt(factor / divisor) : factor;
    }
    atoms_.back() = floor_divide(total_of(rest), divisor);
    if (!rest.empty()) whole[atoms_.size() - 1] = 1;
    return whole;
  }

  Term total_of(const Sum& sum) const {
    Term total = 0;
    for (const auto& [atom, factor] : sum)
      total += atom == index_of_one ? Term(factor) : factor * atoms_[atom];
    return total;
  }

  std::vector<Sum> sums_;
  std::vector<Term> atoms_;  ///< what each index in a sum stands for
};

}  // namespace

Term with_sums_collected(const Program& goal) {
  SumCollector collector;
  return goal.rebuilt([&](std::size_t i, const std::vector<Term>& terms) {
    return collector.add(goal.code()[i], terms);
  });
}

}  // namespace fibsqrt::detail
