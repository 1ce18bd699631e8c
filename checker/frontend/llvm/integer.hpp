#pragma once

#include <functional>
#include <optional>

#include "checker/term/node.hpp"

// A machine's arithmetic, on terms. A register of w bits is held as any integer with those low w
// bits. It is wrapped only when its sign or its size matters, and then only if its bounds allow it
// to lie outside the type. So code that cannot wrap becomes the formula that its author had in
// mind.

namespace fibsqrt::detail::ir {

/// A term, and what is known of its value: it is one of low, low + stride, …, high.
struct Integer {
  Integer(const BigInt& value = 0) : term(value), low(value), high(value), stride(0) {}
  Integer(Term value, BigInt least, BigInt most, BigInt step = 1);

  Term term;
  BigInt low;
  BigInt high;
  BigInt stride;
  Term factor = 1;  ///< a power of 2 that divides it, after a shift by a variable

  bool is_constant() const { return low == high; }
};

struct IntegerType {
  unsigned width;
  bool is_signed;

  BigInt least() const { return is_signed ? -(BigInt(1) << (width - 1)) : BigInt(0); }
  BigInt most() const { return least() + (BigInt(1) << width) - 1; }
};

Integer operator+(const Integer& x, const Integer& y);
Integer operator-(const Integer& x, const Integer& y);
Integer operator*(const Integer& x, const Integer& y);
/// These two are C's / and %, for a y that is not 0.
Integer quotient(const Integer& x, const Integer& y);
Integer remainder(const Integer& x, const Integer& y);
/// x / 2^count, rounded down.
Integer shifted_right(const Integer& x, unsigned count);

/// Conditions, which are constant where the bounds decide them.
Term is_less(const Integer& x, const Integer& y);
Term is_equal(const Integer& x, const Integer& y);
Term is_outside(const Integer& x, const BigInt& least, const BigInt& most);
Term negation(const Term& condition);

Integer from_truth(const Term& condition);
Integer chosen(const Term& condition, const Integer& yes, const Integer& no);

/// The value of that type with the low bits of x.
Integer wrapped(const Integer& x, IntegerType type);
/// x, for steps at which it is known to lie in least..most.
Integer within(Integer x, const BigInt& least, const BigInt& most);

/// Shifts by a variable. It remembers each bit length that it has given, since a shift to the right
/// by a length less a constant is a division by a unit(), which solvers find far easier than cases.
class Shifter {
 public:
  /// x is not negative.
  Integer bit_length(const Integer& x);
  static Integer left(const Integer& x, const Integer& count);
  Integer right(const Integer& x, const Integer& count) const;

 private:
  /// `count` as a constant plus a multiple of the bit length of a term.
  struct Linear {
    BigInt constant;
    int multiple = 0;
    std::optional<Term> of = {};
  };
  std::optional<Linear> linear(const Term& count, int depth) const;
  /// 2^count, or 1 for a negative count.
  std::optional<Term> as_unit(const Term& count, int depth) const;

  std::vector<std::pair<Term, Term>> lengths_;  ///< each length, and of what
};

/// Gives whether a condition is false wherever the code now runs.
using IsInfeasible = std::function<bool(const Term&)>;

/// x & y, x | y or x ^ y. Refuses two operands that may have many bits in common, unless one of
/// them is a choice among constants, such as a mask.
Integer bitwise(Operator op, const Integer& x, const Integer& y, unsigned width,
                const IsInfeasible& rule_out);

}  // namespace fibsqrt::detail::ir
