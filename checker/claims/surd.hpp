#pragma once

#include <map>
#include <optional>
#include <vector>

#include "fibsqrt/detail/term.hpp"

// Exact arithmetic on the variables of a step, with fractions and one square root. A term has only
// integers, so each comparison is brought to the signs of a few polynomials.

namespace fibsqrt::detail {

/// A sum of products of unknowns, each of which is known by its index.
class Polynomial {
 public:
  Polynomial(const BigInt& constant = 0);
  static Polynomial unknown(std::size_t index);

  bool operator==(const Polynomial&) const = default;
  friend Polynomial operator+(Polynomial x, const Polynomial& y);
  /// Refuses a product that is too long for any solver.
  friend Polynomial operator*(const Polynomial& x, const Polynomial& y);

  bool is_zero() const { return factors_.empty(); }
  std::optional<BigInt> constant() const;
  Term term(const std::vector<Term>& unknowns) const;

 private:
  void add(const std::vector<std::size_t>& product, const BigInt& factor);

  /// The factor of each product, whose unknowns are in rising order. No factor is 0.
  std::map<std::vector<std::size_t>, BigInt> factors_;
};

/// whole + roots·√radicand, for a radicand that is not negative.
struct Surd {
  Polynomial whole = {};
  Polynomial roots = {};
  Polynomial radicand = {};

  Term is_positive(const std::vector<Term>& unknowns) const;
};

/// The quotient of two surds. Its operators refuse two different radicands.
struct Fraction {
  Surd top;
  Surd bottom = {{1}};

  Fraction(int value) : top{{value}} {}
  Fraction(Surd numerator, Surd denominator = {{1}})
      : top(std::move(numerator)), bottom(std::move(denominator)) {}

  /// It as a polynomial, if it is written with no root and no divisor.
  std::optional<Polynomial> polynomial() const;

  // These two take it that no divisor is 0.
  Term is_positive(const std::vector<Term>& unknowns) const;
  Term is_zero(const std::vector<Term>& unknowns) const;
};

Fraction operator+(const Fraction& x, const Fraction& y);
Fraction operator-(const Fraction& x, const Fraction& y);
Fraction operator*(const Fraction& x, const Fraction& y);
Fraction operator/(const Fraction& x, const Fraction& y);

}  // namespace fibsqrt::detail
