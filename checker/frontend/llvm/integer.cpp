#include "checker/frontend/llvm/integer.hpp"

#include <algorithm>

#include "checker/frontend/llvm/machine.hpp"
#include "checker/io/error.hpp"
#include "checker/term/derived.hpp"

namespace fibsqrt::detail::ir {
namespace {

/// So many bits of two operands are combined one by one.
constexpr std::size_t most_common_bits = 16;
constexpr int most_cases = 1024;

BigInt two_to(std::size_t count) { return BigInt(1) << count; }
BigInt residue(const BigInt& x, const BigInt& modulus) {
  return x - floor_quotient(x, modulus) * modulus;
}

using CaseValue = std::function<Integer(const BigInt&)>;

std::optional<Integer> by_branches(const Term& x, const CaseValue& value_at, int& cases_left) {
  if (is_constant(x) && cases_left-- > 0) return value_at(x.node().value);
  if (x.node().op != Op::select) return std::nullopt;
  const std::vector<Term>& parts = x.node().operands;
  const std::optional<Integer> yes = by_branches(parts[1], value_at, cases_left);
  const std::optional<Integer> no = yes ? by_branches(parts[2], value_at, cases_left) : yes;
  return no ? std::optional(chosen(parts[0], *yes, *no)) : no;
}

/// `value_at(x)`, if x has only two values or is a choice among constants.
std::optional<Integer> by_cases(const Integer& x, const CaseValue& value_at) {
  if (x.is_constant()) return value_at(x.low);
  if (x.low + x.stride == x.high)
    return chosen(is_equal(x, x.low), value_at(x.low), value_at(x.high));
  int cases_left = most_cases;
  return by_branches(x.term, value_at, cases_left);
}

/// `value_at(j)` for the j in low..high at which is_below(j) turns true.
Integer by_bisection(const BigInt& low, const BigInt& high,
                     const std::function<Term(const BigInt&)>& is_below,
                     const CaseValue& value_at) {
  if (low == high) return value_at(low);
  const BigInt middle = low + (high - low + 1) / 2;
  return chosen(is_below(middle), by_bisection(low, middle - 1, is_below, value_at),
                by_bisection(middle, high, is_below, value_at));
}

Integer by_value(const Integer& x, const CaseValue& value_at) {
  return by_bisection(
      x.low, x.high, [&](const BigInt& j) { return is_less(x, j); }, value_at);
}

/// The bits that x may have, which is not negative.
BigInt possible_bits(const Integer& x) {
  if (x.is_constant()) return x.low;
  return two_to(msb(x.high) + 1) - two_to(lsb(gcd(x.low, x.stride)));
}

/// x & mask, where neither is negative.
Integer masked(const Integer& x, BigInt mask) {
  mask &= possible_bits(x);
  if (mask == 0 || mask == possible_bits(x)) return mask == 0 ? Integer() : x;
  return {bit_and(x.term, mask), 0, mask, two_to(lsb(mask))};
}

/// x & y, where neither is negative.
Integer common_bits(const Integer& x, const Integer& y, const IsInfeasible& rule_out) {
  if (y.is_constant()) return masked(x, y.low);
  BigInt common = possible_bits(x) & possible_bits(y);
  for (const auto& [high, low] : {std::pair(x, y), std::pair(y, x)}) {
    if (common == 0 || (!is_constant(high.factor) && rule_out(high.factor <= low.term))) return {};
    const std::size_t zeros = lsb(possible_bits(high));
    for (const std::size_t reach : {zeros, zeros + most_common_bits / 2}) {
      if (zeros > 0 && common >> reach != 0 && rule_out(low.term >= two_to(reach)))
        common %= two_to(reach);
    }
  }
  Integer sum;
  for (std::size_t count = 0; common != 0; ++count, common &= common - 1) {
    if (count == most_common_bits) {
      throw Unfollowable(fmt::format(
          "the two sides of a &, | or ^ may have more than {} bits in common; use +, a constant "
          "mask, or a mask made from a comparison",
          most_common_bits));
    }
    const BigInt bit = two_to(lsb(common));
    sum = sum + chosen(is_equal(masked(x, bit), {}), {}, masked(y, bit));
  }
  return sum;
}

Integer bitwise_of(Operator op, const Integer& x, const Integer& y, unsigned width,
                   const IsInfeasible& rule_out) {
  const Integer v = wrapped(y, {width, false});
  if (v.is_constant() && v.low == 0) return op == Operator::bit_and ? v : x;
  if (v.is_constant() && v.low + 1 == two_to(width)) {
    if (op == Operator::bit_xor) return y - x;
    return op == Operator::bit_and ? x : y;
  }
  if (op == Operator::bit_and && v.is_constant() && (v.low & (v.low + 1)) == 0)
    return wrapped(x, {static_cast<unsigned>(msb(v.low)) + 1, false});
  const Integer u = wrapped(x, {width, false});
  Integer both = common_bits(u, v, rule_out);
  if (op == Operator::bit_and) return both;
  return within(u + v - both * BigInt(op == Operator::bit_or ? 1 : 2), 0,
                possible_bits(u) | possible_bits(v));
}

}  // namespace

Integer::Integer(Term value, BigInt least, BigInt most, BigInt step)
    : term(std::move(value)),
      low(std::move(least)),
      high(std::move(most)),
      stride(std::move(step)) {
  if (detail::is_constant(term)) low = high = term.node().value;
  if (is_constant()) *this = Integer(BigInt(low));
}

Integer operator+(const Integer& x, const Integer& y) {
  if (x.is_constant() && x.low == 0) return y;
  return {x.term + y.term, x.low + y.low, x.high + y.high, gcd(x.stride, y.stride)};
}

Integer operator-(const Integer& x, const Integer& y) {
  return {x.term - y.term, x.low - y.high, x.high - y.low, gcd(x.stride, y.stride)};
}

Integer operator*(const Integer& x, const Integer& y) {
  const auto [low, high] =
      std::minmax<BigInt>({x.low * y.low, x.low * y.high, x.high * y.low, x.high * y.high});
  return {x.term * y.term, low, high,
          gcd(x.stride * y.stride, gcd(abs(x.low) * y.stride, abs(y.low) * x.stride))};
}

Integer quotient(const Integer& x, const Integer& y) {
  if (x.low < 0 || y.low < 0) {
    const BigInt most = std::max<BigInt>(-x.low, x.high) / std::max<BigInt>(y.low, 1);
    return {truncated_divide(x.term, y.term), -most, most};
  }
  return {floor_divide(x.term, y.term), x.low / std::max<BigInt>(y.high, 1),
          x.high / std::max<BigInt>(y.low, 1)};
}

Integer remainder(const Integer& x, const Integer& y) {
  const BigInt most = std::max<BigInt>({-y.low, y.high, 1}) - 1;
  return {x.term - quotient(x, y).term * y.term, std::clamp<BigInt>(x.low, -most, 0),
          std::clamp<BigInt>(x.high, 0, most)};
}

Integer shifted_right(const Integer& x, unsigned count) {
  const BigInt divisor = two_to(count);
  if (count == 0) return x;
  return {floor_divide(x.term, divisor), floor_quotient(x.low, divisor),
          floor_quotient(x.high, divisor)};
}

Term is_less(const Integer& x, const Integer& y) {
  if (x.high < y.low || y.high <= x.low) return x.high < y.low;
  return x.term < y.term;
}

Term is_equal(const Integer& x, const Integer& y) {
  if (x.high < y.low || y.high < x.low) return 0;
  if (gives_truth(x.term.node().op) && is_constant(y.term, 0)) return negation(x.term);
  if (gives_truth(x.term.node().op) && is_constant(y.term, 1)) return x.term;
  return x.term == y.term;
}

Term is_outside(const Integer& x, const BigInt& least, const BigInt& most) {
  return is_less(x, least) || is_less(most, x);
}

Term negation(const Term& condition) {
  const Node& node = condition.node();
  const bool is_negation = node.op == Op::equal && is_constant(node.operands[1], 0) &&
                           gives_truth(node.operands[0].node().op);
  return is_negation ? node.operands[0] : !condition;
}

Integer from_truth(const Term& condition) { return {condition, 0, 1}; }

Integer chosen(const Term& condition, const Integer& yes, const Integer& no) {
  if (is_constant(condition)) return is_constant(condition, 0) ? no : yes;
  if (const Term opposite = negation(condition); opposite.node().depth < condition.node().depth)
    return chosen(opposite, no, yes);
  if (is_constant(yes.term, 1) && is_constant(no.term, 0)) return from_truth(condition);
  if (is_constant(yes.term, 0) && is_constant(no.term, 1)) return from_truth(!condition);
  Integer result(condition.choose(yes.term, no.term), std::min(yes.low, no.low),
                 std::max(yes.high, no.high),
                 gcd(gcd(yes.stride, no.stride), abs(yes.low - no.low)));
  // Term::choose has found a minimum or a maximum if its first operand is not the condition.
  const Node& node = result.term.node();
  if (&node == &yes.term.node()) return result;
  if (node.op == Op::minimum) return within(result, result.low, std::min(yes.high, no.high));
  if (node.op == Op::maximum) return within(result, std::max(yes.low, no.low), result.high);
  return result;
}

Integer wrapped(const Integer& x, IntegerType type) {
  const BigInt modulus = two_to(type.width);
  const BigInt least = type.least();
  const auto first = floor_quotient<BigInt>(x.low - least, modulus);
  const auto last = floor_quotient<BigInt>(x.high - least, modulus);
  if (first == 0 && last == 0) return x;
  const auto wrap = [&](const BigInt& value) { return least + residue(value - least, modulus); };
  if (std::optional<Integer> cases = by_cases(x, wrap)) return *cases;
  if (first == last) return x - BigInt(first * modulus);
  const Term turns = last - first == 1
                         ? (x.term < BigInt(least + last * modulus)).choose(first, last)
                         : floor_divide(x.term - least, modulus);
  const BigInt stride = gcd(x.stride, modulus);
  const BigInt low = least + residue(x.low - least, stride);
  Integer result(x.term - turns * modulus, low, low + modulus - stride, stride);
  result.factor = x.factor;
  return result;
}

Integer within(Integer x, const BigInt& least, const BigInt& most) {
  if (x.is_constant()) return std::clamp(x.low, least, most);
  if (x.low < least) x.low = least + residue(x.low - least, x.stride);
  if (x.high > most) x.high = most - residue(most - x.high, x.stride);
  return x.low < x.high ? x : std::clamp(x.low, least, most);
}

Integer Shifter::bit_length(const Integer& x) {
  const auto length = [](const BigInt& value) { return value == 0 ? 0 : msb(value) + 1; };
  const auto is_shorter = [&](const BigInt& bits) {
    return is_less(x, two_to(static_cast<std::size_t>(bits) - 1));
  };
  Integer bits =
      by_bisection(length(x.low), length(x.high), is_shorter, [](const BigInt& j) { return j; });
  lengths_.emplace_back(bits.term, x.term);
  return bits;
}

Integer Shifter::left(const Integer& x, const Integer& count) {
  const auto power = [](const BigInt& j) { return Integer(two_to(static_cast<std::size_t>(j))); };
  Integer result = by_value(count, [&](const BigInt& j) { return x * power(j); });
  result.factor = by_value(count, power).term;
  return result;
}

Integer Shifter::right(const Integer& x, const Integer& count) const {
  Integer result =
      by_value(count, [&](const BigInt& j) { return shifted_right(x, static_cast<unsigned>(j)); });
  if (count.is_constant() || result.is_constant() || lengths_.empty()) return result;
  if (const std::optional<Term> unit = as_unit(count.term, 6))
    result.term = floor_divide(x.term, *unit);
  return result;
}

std::optional<Shifter::Linear> Shifter::linear(const Term& count, int depth) const {
  const Node& node = count.node();
  if (is_constant(count)) return Linear{node.value};
  for (const auto& [length, of] : lengths_) {
    if (&length.node() == &node) return Linear{0, 1, of};
  }
  if (depth == 0 || (node.op != Op::add && node.op != Op::subtract)) return std::nullopt;
  const std::optional<Linear> x = linear(node.operands[0], depth - 1);
  const std::optional<Linear> y = linear(node.operands[1], depth - 1);
  if (!x || !y || (x->of && y->of)) return std::nullopt;
  const int sign = node.op == Op::add ? 1 : -1;
  return Linear{x->constant + sign * y->constant, x->multiple + sign * y->multiple,
                x->of ? x->of : y->of};
}

std::optional<Term> Shifter::as_unit(const Term& count, int depth) const {
  if (const std::optional<Linear> sum = linear(count, depth)) {
    const BigInt& k = sum->constant;
    if (sum->multiple < 0 || abs(k) > max_unit_digits) return std::nullopt;
    const BigInt power = two_to(static_cast<std::size_t>(std::max<BigInt>(k, 0)));
    if (!sum->of) return power;
    return unit_of(*sum->of, std::max<BigInt>(-k, 0), 2).value * power;
  }
  const Node& node = count.node();
  if (depth == 0 || (node.op != Op::select && node.op != Op::minimum && node.op != Op::maximum))
    return std::nullopt;
  const std::optional<Term> x = as_unit(node.operands.end()[-2], depth - 1);
  const std::optional<Term> y = as_unit(node.operands.back(), depth - 1);
  if (!x || !y) return std::nullopt;
  return node.op == Op::select ? node.operands[0].choose(*x, *y) : make(node.op, {*x, *y});
}

Integer bitwise(Operator op, const Integer& x, const Integer& y, unsigned width,
                const IsInfeasible& rule_out) {
  if (x.is_constant() && !y.is_constant()) return bitwise(op, y, x, width, rule_out);
  for (const std::pair<Integer, Integer>& sides : {std::pair(x, y), std::pair(y, x)}) {
    const auto with = [&](const BigInt& mask) {
      return bitwise_of(op, sides.first, mask, width, rule_out);
    };
    if (std::optional<Integer> cases = by_cases(sides.second, with)) return *cases;
  }
  return bitwise_of(op, x, y, width, rule_out);
}

}  // namespace fibsqrt::detail::ir
