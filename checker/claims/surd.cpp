#include "checker/claims/surd.hpp"

#include <algorithm>

#include "checker/io/error.hpp"
#include "checker/term/node.hpp"

namespace fibsqrt::detail {
namespace {

constexpr std::size_t most_products = 200'000;

const Polynomial& common_radicand(const Surd& x, const Surd& y) {
  if (x.roots.is_zero()) return y.radicand;
  if (!y.roots.is_zero() && x.radicand != y.radicand)
    refuse("it joins the roots of two numbers; square them away");
  return x.radicand;
}

Surd operator+(const Surd& x, const Surd& y) {
  return {x.whole + y.whole, x.roots + y.roots, common_radicand(x, y)};
}

Surd operator*(const Surd& x, const Surd& y) {
  const Polynomial& radicand = common_radicand(x, y);
  return {x.whole * y.whole + x.roots * y.roots * radicand, x.whole * y.roots + x.roots * y.whole,
          radicand};
}

Surd negated(const Surd& x) { return x * Surd{{-1}}; }

}  // namespace

Polynomial::Polynomial(const BigInt& constant) { add({}, constant); }

Polynomial Polynomial::unknown(std::size_t index) {
  Polynomial result;
  result.add({index}, 1);
  return result;
}

void Polynomial::add(const std::vector<std::size_t>& product, const BigInt& factor) {
  if ((factors_[product] += factor) == 0) factors_.erase(product);
}

Polynomial operator+(Polynomial x, const Polynomial& y) {
  for (const auto& [product, factor] : y.factors_) x.add(product, factor);
  return x;
}

Polynomial operator*(const Polynomial& x, const Polynomial& y) {
  Polynomial result;
  for (const auto& [left, first] : x.factors_) {
    for (const auto& [right, second] : y.factors_) {
      std::vector<std::size_t> product;
      std::ranges::merge(left, right, std::back_inserter(product));
      if (x.factors_.size() * y.factors_.size() > most_products || product.size() > max_degree ||
          msb(abs(first * second)) > 3 * max_constant_digits)
        refuse("too large to be proved for every N");
      result.add(product, first * second);
    }
  }
  return result;
}

std::optional<BigInt> Polynomial::constant() const {
  if (is_zero()) return 0;
  return factors_.rbegin()->first.empty() ? std::optional(factors_.begin()->second) : std::nullopt;
}

Term Polynomial::term(const std::vector<Term>& unknowns) const {
  Term sum = 0;
  for (const auto& [product, factor] : factors_) {
    Term part = 1;
    for (const std::size_t index : product) part *= unknowns.at(index);
    sum += factor * part;
  }
  return sum;
}

Term Surd::is_positive(const std::vector<Term>& unknowns) const {
  const Term p = whole.term(unknowns);
  if (roots.is_zero()) return p > 0;
  const Term q = roots.term(unknowns);
  const Term excess = (whole * whole + Polynomial(-1) * roots * roots * radicand).term(unknowns);
  return (p > 0 && (q >= 0 || excess > 0)) || (q > 0 && excess < 0);
}

std::optional<Polynomial> Fraction::polynomial() const {
  const bool is_whole =
      top.roots.is_zero() && bottom.roots.is_zero() && bottom.whole.constant() == 1;
  return is_whole ? std::optional(top.whole) : std::nullopt;
}

Term Fraction::is_positive(const std::vector<Term>& unknowns) const {
  return bottom.is_positive(unknowns).choose(top.is_positive(unknowns),
                                             negated(top).is_positive(unknowns));
}

Term Fraction::is_zero(const std::vector<Term>& unknowns) const {
  if (top.roots.is_zero()) return top.whole.term(unknowns) == 0;
  return !top.is_positive(unknowns) && !negated(top).is_positive(unknowns);
}

Fraction operator+(const Fraction& x, const Fraction& y) {
  return {x.top * y.bottom + y.top * x.bottom, x.bottom * y.bottom};
}

Fraction operator-(const Fraction& x, const Fraction& y) { return x + Fraction(-1) * y; }

Fraction operator*(const Fraction& x, const Fraction& y) {
  return {x.top * y.top, x.bottom * y.bottom};
}

Fraction operator/(const Fraction& x, const Fraction& y) {
  return {x.top * y.bottom, x.bottom * y.top};
}

}  // namespace fibsqrt::detail
