#include "checker/contract/intervals.hpp"

#include <algorithm>

namespace fibsqrt::detail {
namespace {

bool is_false(const Interval& x) { return x.low == 0 && x.high == 0; }
bool is_true(const Interval& x) { return x.low > 0 || x.high < 0; }

Interval truth(bool surely_true, bool surely_false) {
  return {surely_true ? 1 : 0, surely_false ? 0 : 1};
}

Interval hull(const Interval& x, const Interval& y) {
  return {std::min(x.low, y.low), std::max(x.high, y.high)};
}

/// For an operation that is monotonic in each of x and y while the other is fixed.
Interval corners(Op op, const Interval& x, const Interval& y, const BigInt& z = 0) {
  const auto at = [&](const BigInt& u, const BigInt& v) { return operate_exactly(op, u, v, z); };
  auto [low, high] =
      std::minmax({at(x.low, y.low), at(x.low, y.high), at(x.high, y.low), at(x.high, y.high)});
  return {std::move(low), std::move(high)};
}

Interval quotient_interval(const Interval& x, const Interval& y) {
  if (is_true(y)) return corners(Op::divide, x, y);
  // The divisor may be 0, which gives 0. The quotient is largest where it is 1 or −1.
  Interval result{0, 0};
  if (y.high > 0) result = hull(result, x);
  if (y.low < 0) result = hull(result, {-x.high, -x.low});
  return result;
}

Interval interval_of(Op op, const Interval& x, const Interval& y, const Interval& z) {
  using enum Monotonicity;
  switch (operation_of(op).monotonicity) {
    case rising:
    case falling_in_x:
    case falling_in_y:
    case bilinear: return corners(op, x, y, z.low);
    case quotient: return quotient_interval(x, y);
    case equality:
      return truth(x.is_point() && y.is_point() && x.low == y.low,
                   x.high < y.low || y.high < x.low);
    case in_truth:
      return corners(op, truth(is_true(x), is_false(x)), truth(is_true(y), is_false(y)));
    case choice: return is_true(x) ? y : (is_false(x) ? z : hull(y, z));
    case leaf: break;
  }
  throw std::logic_error("a leaf has no operands");
}

/// The last digit of each number in `x`.
Interval last_digits(const Interval& x, const BigInt& B) {
  return x.low / B == x.high / B ? Interval{x.low % B, x.high % B} : Interval{0, B - 1};
}

Interval interval_of(Variable variable, const Box& box) {
  const Interval tens{box.c.low / box.B, box.c.high / box.B};
  switch (variable) {
    case Variable::a: return box.a;
    case Variable::r: return {tens.low / box.B, tens.high / box.B};
    case Variable::b1: return last_digits(tens, box.B);
    case Variable::b0: return last_digits(box.c, box.B);
    case Variable::c:
    case Variable::c_high: return box.c;
    case Variable::B: return {box.B, box.B};
    case Variable::result: throw std::logic_error("the result of a call has no bounds");
    case Variable::t: break;
  }
  if (box.t) return *box.t;
  if (!box.a.is_point()) return {0, box.B - 1};
  return {solved_step(box.a.low, box.c.low, box.B).digit,
          solved_step(box.a.low, box.c.high, box.B).digit};
}

BigInt first_n(const Box& box) { return box.B * box.B * box.a.low * box.a.low + box.c.low; }

}  // namespace

Box Box::between(const BigInt& from, const BigInt& below, const BigInt& B) {
  const Step<BigInt> first = last_step_of(from, B).step;
  const Step<BigInt> last = last_step_of(below - 1, B).step;
  return first.a == last.a ? Box{{first.a, first.a}, {first.c, last.c}, B}
                           : of({first.a, last.a}, B);
}

std::vector<Interval> intervals_of(const Program& program, const Box& box) {
  std::vector<Interval> intervals;
  intervals.reserve(program.code().size());
  for (const Instruction& instruction : program.code()) {
    const auto [x, y, z] = instruction.operands;
    if (instruction.op == Op::constant) {
      intervals.push_back({instruction.value, instruction.value});
    } else if (instruction.op == Op::variable) {
      intervals.push_back(interval_of(instruction.variable, box));
    } else {
      intervals.push_back(interval_of(instruction.op, intervals[x], intervals[y], intervals[z]));
    }
  }
  return intervals;
}

Term restricted(const Program& program, const Box& box) {
  static const BigInt longest = BigInt(1) << (3 * max_constant_digits);
  const std::vector<Interval> intervals = intervals_of(program, box);
  const auto rebuilt = [&](bool with_constants) {
    return program.rebuilt([&](std::size_t i, const std::vector<Term>& terms) {
      const Interval& range = intervals[i];
      if (with_constants && range.is_point() && range.size() < longest) return Term(range.low);
      const Instruction& it = program.code()[i];
      if (it.op == Op::minimum || it.op == Op::maximum) {
        const auto [x, y, z] = it.operands;
        if (intervals[x].high <= intervals[y].low) return terms[it.op == Op::minimum ? x : y];
        if (intervals[y].high <= intervals[x].low) return terms[it.op == Op::minimum ? y : x];
      }
      return term_of(it, terms);
    });
  };
  try {
    return rebuilt(true);
  } catch (const std::invalid_argument&) {
    return rebuilt(false);  // the constants would pass the limits of a term
  }
}

FirstStep first_step_where(const Program& goal, const Box& box, std::size_t effort) {
  std::vector<Box> open{box};  // the lowest N last
  for (std::size_t work = 0; !open.empty(); work += goal.code().size()) {
    const Box part = std::move(open.back());
    open.pop_back();
    const Interval result = intervals_of(goal, part).back();
    if (is_false(result)) continue;
    if (is_true(result) || work > effort) return {first_n(part), is_true(result)};
    if (part.a.is_point()) {
      const BigInt middle = (part.c.low + part.c.high) / 2;
      open.push_back({part.a, {middle + 1, part.c.high}, part.B});
      open.push_back({part.a, {part.c.low, middle}, part.B});
    } else {
      const BigInt middle = (part.a.low + part.a.high) / 2;
      open.push_back(Box::of({middle + 1, part.a.high}, part.B));
      open.push_back(Box::of({part.a.low, middle}, part.B));
    }
  }
  return {box.B * box.B * box.a.high * box.a.high + box.c.high + 1};
}

}  // namespace fibsqrt::detail
