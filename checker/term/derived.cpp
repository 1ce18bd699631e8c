#include "checker/term/derived.hpp"

#include <algorithm>

#include "checker/io/error.hpp"

namespace fibsqrt::detail {
namespace {

/// The value of `term`, which must be a constant in 0..most.
unsigned small_constant(const Term& term, std::string_view what, int most) {
  if (!is_constant(term)) refuse("the {} must be a constant", what);
  const BigInt& value = term.node().value;
  if (value < 0) refuse("the {} must not be negative", what);
  if (value > most) {
    refuse("too large: the limit for {} {} is {}", what[0] == 'e' ? "an" : "a", what, most);
  }
  return static_cast<unsigned>(value);
}

bool is_truth(const Term& x) { return gives_truth(x.node().op); }

/// The lowest `count` bits of x.
Term low_bits(const Term& x, std::size_t count) {
  const BigInt modulus = BigInt(1) << count;
  return count == 0 ? 0 : x - floor_divide(x, modulus) * modulus;
}

}  // namespace

Term power(const Term& base, const Term& exponent) {
  const unsigned count = small_constant(exponent, "exponent", 4 * max_constant_digits);
  if (count < 2) return count == 0 ? 1 : base;
  const Term half = power(base, count / 2);
  return half * half * (count % 2 == 0 ? 1 : base);
}

Term truncated_divide(const Term& x, const Term& y) {
  if (x.node().never_negative && y.node().never_negative) return floor_divide(x, y);
  return ((x < 0) == (y < 0)).choose(floor_divide(x, y), -floor_divide(-x, y));
}

Term shift_factor(const Term& count) {
  return BigInt(1) << small_constant(count, "shift", 3 * max_constant_digits);
}

Term bit_and(const Term& x, const Term& y) {
  if (!is_constant(x) && !is_constant(y)) {
    if (is_truth(x) && is_truth(y)) return x && y;
    for (const auto& [mask, other] : {std::pair(x, y), std::pair(y, x)}) {
      const Node& node = mask.node();
      if (is_truth(mask)) return mask.choose(low_bits(other, 1), 0);
      if (node.op == Op::subtract && is_constant(node.operands[0], 0) && is_truth(node.operands[1]))
        return node.operands[1].choose(other, 0);
    }
    refuse("one side of a mask must be a constant, a comparison or the negative of one");
  }
  if (!is_constant(y)) return bit_and(y, x);
  BigInt mask = y.node().value;
  if (mask < 0) return x - bit_and(x, BigInt(-1 - mask));
  // Each run of ones in the mask keeps the bits below its top, less those below its bottom.
  Term kept = 0;
  while (mask != 0) {
    const std::size_t bottom = lsb(mask);
    mask += BigInt(1) << bottom;
    const std::size_t top = lsb(mask);
    mask -= BigInt(1) << top;
    kept = low_bits(x, top) - low_bits(x, bottom) + kept;
  }
  return kept;
}

GuardedTerm entry_of(const std::vector<Term>& table, const Term& index) {
  if (table.empty()) refuse("the table is empty");
  if (!std::all_of(table.begin(), table.end(), [](const Term& x) { return is_constant(x); })) {
    refuse("the entries of a table must be constants");
  }
  const auto is_below = [&](const BigInt& j) { return index < j; };
  const auto entry = [&](const BigInt& j) { return table[static_cast<std::size_t>(j)]; };
  return {by_halving(0, table.size() - 1, is_below, entry), 0 <= index && index < table.size()};
}

GuardedTerm unit_of(const Term& x, const Term& digits, const Term& radix) {
  small_constant(digits, "count of digits", max_unit_digits);
  const bool is_base = radix.node().op == Op::variable && radix.node().variable == Variable::B;
  if (!is_base &&
      (!is_constant(radix) || radix.node().value < 2 || radix.node().value > max_base)) {
    refuse("the radix must be a constant from 2 to 2^64");
  }
  power(radix, digits);  // the solvers need this too, so it must be within the limits
  return {make(Op::unit, {x, digits, radix}), x.node().never_negative ? 1 : x >= 0};
}

Term any_of(const std::vector<Term>& conditions) {
  if (conditions.size() <= 1) return conditions.empty() ? 0 : conditions[0];
  const auto middle = conditions.begin() + static_cast<std::ptrdiff_t>(conditions.size() / 2);
  return any_of({conditions.begin(), middle}) || any_of({middle, conditions.end()});
}

}  // namespace fibsqrt::detail
