#include "checker/search/smt/encodings.hpp"

#include "checker/term/derived.hpp"

namespace fibsqrt::detail {
namespace {

/// That x is not strictly between y and y + 1.
Term no_fraction_above(const Term& x, const Term& y) { return x <= y || y + 1 <= x; }

/// What makes S the least power of the radix by which x must be divided to leave so many digits.
Term unit_facts(const Term& S, const Term& x, const Term& digits, const Term& radix) {
  const Term limit = power(radix, digits);
  return x + 1 <= limit * S && (S == 1 || (radix <= S && limit * S <= radix * x));
}

/// That S is one of the powers of `radix` up to 2^128, or is beyond them.
Term is_a_power(const Term& S, const BigInt& radix) {
  std::vector<Term> ways;
  BigInt power = 1;
  for (; power <= BigInt(1) << 128; power *= radix) ways.push_back(S == power);
  return any_of(ways) || S >= power;
}

/// What makes q the quotient x / y, rounded down.
Term quotient_facts(const Term& q, const Term& x, const Term& y) {
  const Term by_positive = 1 <= y && q * y <= x && x + 1 <= (q + 1) * y;
  const Term by_negative = y <= -1 && x <= q * y && (q + 1) * y + 1 <= x;
  const Term by_zero = y == 0 && q == 0;
  return by_positive || by_zero || (y.node().never_negative ? Term(0) : by_negative);
}

Term all_of(std::vector<Term> facts) {
  for (Term& fact : facts) fact = !fact;
  return !any_of(facts);
}

/// Rewrites what a solver sees of `goal`, and joins the facts that this gathers.
Term joined_with_facts(const Program& goal, bool real) {
  std::vector<Term> facts;
  const Term rewritten =
      goal.rebuilt_for_solvers([&](std::size_t i, const std::vector<Term>& terms) {
        const Instruction& it = goal.code()[i];
        Term same = term_of(it, terms);
        if (it.is_leaf() || is_constant(same)) return same;
        const Term& x = terms[it.operands[0]];
        const Term& y = terms[it.operands[1]];
        const Term& z = terms[it.operands[2]];
        if (it.op == Op::with_lemma) {
          facts.push_back(y);
          return x;
        }
        if (it.op == Op::unit) {
          facts.push_back(unit_facts(same, x, y, z));
          if (!real && is_constant(z)) facts.push_back(is_a_power(same, z.node().value));
        }
        if (!real) return same;
        if (it.op == Op::less || it.op == Op::equal) facts.push_back(no_fraction_above(y, x));
        if (it.op == Op::less_equal || it.op == Op::equal) facts.push_back(no_fraction_above(x, y));
        if (it.op != Op::divide) return same;
        Term q = uninterpreted(same);
        facts.push_back(quotient_facts(q, x, y));
        // Most quotients are a count or a digit, where it matters that none is a fraction near 0.
        facts.insert(facts.end(), {no_fraction_above(q, -1), no_fraction_above(q, 0)});
        return q;
      });
  return all_of(facts) && rewritten;
}

}  // namespace

Term with_facts(const Program& goal) { return joined_with_facts(goal, false); }

Term for_reals(const Program& goal) { return joined_with_facts(goal, true); }

}  // namespace fibsqrt::detail
