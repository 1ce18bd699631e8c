#include "checker/search/sweep/bounds.hpp"

#include "checker/term/program.hpp"

namespace fibsqrt::detail {
namespace {

/// The least and the greatest value that something can have on a piece.
struct Bounds {
  Term low;
  Term high;

  /// Whether it is known not to move with c. Both ends are then its very value.
  bool is_fixed() const { return &low.node() == &high.node(); }
};

Bounds fixed(const Term& value) { return {value, value}; }

Bounds scaled(const Bounds& x, const BigInt& factor) {
  return factor >= 0 ? Bounds{x.low * factor, x.high * factor}
                     : Bounds{x.high * factor, x.low * factor};
}

/// `low` says that x is true on the whole piece, and `high` that it may be true somewhere.
Bounds as_condition(const Bounds& x) {
  if (gives_truth(x.low.node().op) && gives_truth(x.high.node().op)) return x;
  return {x.low > 0 || x.high < 0, x.low != 0 || x.high != 0};
}

Bounds at_corners(Op op, const Bounds& x, const Bounds& y) {
  Bounds result = fixed(make(op, {x.low, y.low}));
  const auto widen = [&](const Term& u, const Term& v) {
    const Term value = make(op, {u, v});
    result = {min(result.low, value), max(result.high, value)};
  };
  if (!x.is_fixed()) widen(x.high, y.low);
  if (!y.is_fixed()) widen(x.low, y.high);
  if (!x.is_fixed() && !y.is_fixed()) widen(x.high, y.high);
  return result;
}

Bounds quotient_bounds(const Bounds& x, const Bounds& y) {
  Bounds corners = at_corners(Op::divide, x, y);
  if (y.is_fixed()) return corners;
  // A divisor that may be 0 may be 1 or −1 too.
  const Term clear = y.low > 0 || y.high < 0 || y.low == y.high;
  const Term size = max(-x.low, x.high);
  return {clear.choose(corners.low, -size), clear.choose(corners.high, size)};
}

Bounds choice_bounds(const Bounds& test, const Bounds& yes, const Bounds& no) {
  if (test.is_fixed())
    return {test.low.choose(yes.low, no.low), test.low.choose(yes.high, no.high)};
  const auto [surely, maybe] = as_condition(test);
  return {surely.choose(yes.low, maybe.choose(min(yes.low, no.low), no.low)),
          surely.choose(yes.high, maybe.choose(max(yes.high, no.high), no.high))};
}

class PieceBounds {
 public:
  PieceBounds(const Program& outcome, const Box& box)
      : code_(outcome.code()),
        ranges_(intervals_of(outcome, box)),
        sums_(sums_of(code_)),
        B_(box.B),
        c_{variable(Variable::c), variable(Variable::c_high)},
        tens_(without_last_digit(c_)),
        r_(without_last_digit(tens_)) {
    for (std::size_t i = 0; i < code_.size(); ++i) bounds_.push_back(bounds_of(i));
  }

  Term verdict() const {
    const Bounds& result = bounds_.back();
    return (c_.low <= c_.high && result.low == result.high).choose(result.low, unsettled);
  }

 private:
  Bounds without_last_digit(const Bounds& x) const {
    return {floor_divide(x.low, B_), floor_divide(x.high, B_)};
  }

  /// The last digit of x, of which `rest` is the others. It may be anything if they move.
  Bounds last_digit(const Bounds& x, const Bounds& rest) const {
    const Term same = rest.low == rest.high;
    return {same.choose(x.low - rest.low * B_, 0),
            same.choose(x.high - rest.low * B_, BigInt(B_ - 1))};
  }

  Bounds variable_bounds(Variable name) const {
    switch (name) {
      case Variable::c: return c_;
      case Variable::r: return r_;
      case Variable::b1: return last_digit(tens_, r_);
      case Variable::b0: return last_digit(c_, tens_);
      case Variable::a:
      case Variable::t:
      case Variable::B:
      case Variable::c_high:
      case Variable::result: break;
    }
    return fixed(variable(name));
  }

  /// B·r + b1 only ever rises with c, but bounded one by one, its parts would be up to B − 1 too
  /// wide. So a sum that joins digits is bounded as the number that they make.
  std::optional<Bounds> joined_digits(Sum sum) const {
    const auto take = [&](Variable name) {
      const auto found = std::find_if(sum.begin(), sum.end(), [&](const auto& entry) {
        return entry.first != index_of_one && code_[entry.first].op == Op::variable &&
               code_[entry.first].variable == name;
      });
      return found == sum.end() ? BigInt(0) : sum.extract(found).mapped();
    };
    const BigInt r = take(Variable::r);
    const BigInt b1 = take(Variable::b1);
    const BigInt b0 = take(Variable::b0);
    if (b1 == 0 || r != B_ * b1 || (b0 != 0 && b1 != B_ * b0)) return std::nullopt;
    Bounds total = b0 == 0 ? scaled(tens_, b1) : scaled(c_, b0);
    for (const auto& [index, factor] : sum) {
      const Bounds part = scaled(index == index_of_one ? fixed(1) : bounds_[index], factor);
      total = {total.low + part.low, total.high + part.high};
    }
    return total;
  }

  Bounds bounds_of(std::size_t index) const {
    const Instruction& it = code_[index];
    if (it.op == Op::constant) return fixed(it.value);
    if (it.op == Op::variable) return variable_bounds(it.variable);
    const Bounds& x = bounds_[it.operands[0]];
    const Bounds& y = bounds_[it.operands[1]];
    const Bounds& z = bounds_[it.operands[2]];
    const auto on = [&](const Term& u, const Term& v) {
      return arity_of(it.op) == 3 ? make(it.op, {u, v, z.low}) : make(it.op, {u, v});
    };
    if (x.is_fixed() && y.is_fixed() && z.is_fixed()) return fixed(on(x.low, y.low));
    if (it.op == Op::add || it.op == Op::subtract) {
      if (const std::optional<Bounds> joined = joined_digits(sums_[index])) return *joined;
    }
    // Whether operand i is fixed on a piece, and never negative in the box.
    const auto is_size = [&](std::size_t i) {
      return bounds_[it.operands.at(i)].is_fixed() && ranges_[it.operands.at(i)].low >= 0;
    };
    using enum Monotonicity;
    switch (operation_of(it.op).monotonicity) {
      case bilinear:
        if (!is_size(0) && !is_size(1)) return at_corners(it.op, x, y);
        return {on(x.low, y.low), on(x.high, y.high)};
      case quotient:
        if (!is_size(1)) return quotient_bounds(x, y);
        [[fallthrough]];
      case rising: return {on(x.low, y.low), on(x.high, y.high)};
      case falling_in_x: return {on(x.high, y.low), on(x.low, y.high)};
      case falling_in_y: return {on(x.low, y.high), on(x.high, y.low)};
      case equality:
        return {x.low == y.high && x.high == y.low, x.low <= y.high && y.low <= x.high};
      case in_truth:
        return {on(as_condition(x).low, as_condition(y).low),
                on(as_condition(x).high, as_condition(y).high)};
      case choice: return choice_bounds(x, y, z);
      case leaf: break;
    }
    throw std::logic_error("a leaf has no operands");
  }

  const std::vector<Instruction>& code_;
  std::vector<Interval> ranges_;
  std::vector<Sum> sums_;
  BigInt B_;
  Bounds c_;
  Bounds tens_;
  Bounds r_;
  std::vector<Bounds> bounds_;
};

}  // namespace

Term on_pieces(const Program& outcome, const Box& box) {
  const Program plain(restricted(without_hints(outcome), box));
  return PieceBounds(plain, box).verdict();
}

}  // namespace fibsqrt::detail
