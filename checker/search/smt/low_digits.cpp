// N is B²a² + c, and a solver cannot see that the square drops out of N % B², as it does of any
// mask of N's low digits. So sums are followed here through each division by a constant.

#include <algorithm>

#include "checker/search/smt/encodings.hpp"

namespace fibsqrt::detail {
namespace {

/// A value as multiples of a², a, r, b1, b0 and 1, plus a term for all else.
struct StepSum {
  enum Part { square, a, r, b1, b0, one, count };

  std::array<BigInt, count> factors = {};
  Term rest = 0;
  bool is_cut = false;  ///< a multiple of a² has been divided on the way to it

  bool is_just(Part part) const {
    return is_constant(rest, 0) &&
           std::ranges::count(factors, 0) + (factors.at(part) != 0 ? 1 : 0) == count;
  }

  /// This plus `times` the other.
  StepSum plus(const StepSum& other, const BigInt& times) const {
    StepSum sum{factors, is_constant(other.rest, 0) ? rest : rest + times * other.rest,
                is_cut || other.is_cut};
    for (std::size_t i = 0; i < count; ++i) sum.factors.at(i) += times * other.factors.at(i);
    return sum;
  }

  Term term() const {
    const Step<Term> s = symbolic_step();
    const std::array<Term, count> parts{s.a * s.a, s.a, s.r, s.b1, s.b0, 1};
    Term sum = rest;
    for (std::size_t i = 0; i < count; ++i) {
      if (factors.at(i) != 0) sum = sum + factors.at(i) * parts.at(i);
    }
    return sum;
  }
};

StepSum leaf_sum(const Instruction& it, const BigInt& B, const Term& same) {
  if (it.op == Op::constant) return {{0, 0, 0, 0, 0, it.value}};
  switch (it.variable) {
    case Variable::a: return {{0, 1}};
    case Variable::c: return {{0, 0, B * B, B, 1}};
    default: return {.rest = same};
  }
}

/// x / divisor, rounded down, for a positive divisor. It is the whole multiples of the divisor in
/// each factor, plus the quotient of what they leave.
StepSum quotient_sum(const StepSum& x, const BigInt& divisor, const BigInt& B) {
  StepSum whole{.is_cut = true};
  StepSum left{.rest = x.rest};
  for (std::size_t i = 0; i < StepSum::count; ++i) {
    whole.factors.at(i) = floor_quotient(x.factors.at(i), divisor);
    left.factors.at(i) = x.factors.at(i) - whole.factors.at(i) * divisor;
  }
  const auto [square, a, r, b1, b0, one] = left.factors;
  const bool leaves_nothing =
      is_constant(left.rest, 0) && square + a + r == 0 && (b1 + b0) * (B - 1) + one < divisor;
  if (!leaves_nothing) whole.rest = floor_divide(left.term(), divisor);
  return whole;
}

/// The sum for an operation on two others, if it keeps their parts apart.
std::optional<StepSum> operation_sum(Op op, const StepSum& x, const StepSum& y, const BigInt& B) {
  if (op == Op::add || op == Op::subtract) return x.plus(y, op == Op::add ? 1 : -1);
  const BigInt& constant = y.factors[StepSum::one];
  if (op == Op::divide && y.is_just(StepSum::one) && constant > 0 &&
      x.factors[StepSum::square] != 0)
    return quotient_sum(x, constant, B);
  if (op != Op::multiply) return std::nullopt;
  if (y.is_just(StepSum::one)) return StepSum().plus(x, constant);
  if (x.is_just(StepSum::one)) return StepSum().plus(y, x.factors[StepSum::one]);
  if (!x.is_just(StepSum::a) || !y.is_just(StepSum::a)) return std::nullopt;
  return StepSum{{x.factors[StepSum::a] * y.factors[StepSum::a]}};
}

}  // namespace

Term without_high_digits(const Program& goal, const BigInt& B) {
  std::vector<StepSum> sums;
  return goal.rebuilt([&](std::size_t i, const std::vector<Term>& terms) {
    const Instruction& it = goal.code()[i];
    Term same = term_of(it, terms);
    const auto [x, y, z] = it.operands;
    StepSum sum = it.is_leaf()
                      ? leaf_sum(it, B, same)
                      : operation_sum(it.op, sums[x], sums[y], B).value_or(StepSum{.rest = same});
    if (sum.is_cut && sum.factors[StepSum::square] == 0) {
      same = sum.term();
      sum = {.rest = same};
    }
    sums.push_back(std::move(sum));
    return same;
  });
}

}  // namespace fibsqrt::detail
