#pragma once

#include <concepts>
#include <functional>
#include <memory>

#include "fibsqrt/step.hpp"

namespace fibsqrt::detail {

struct Node;

/// An integer expression in the variables of a step: the one representation of every rule. A
/// generic rule that is called with a Step<Term> returns its own definition.
///
/// The operators mean what they do in C++ on unbounded integers: `/` truncates, a comparison is 0
/// or 1, and any value but 0 is true. A term is total, with x / 0 = 0; see Partial.
class Term {
 public:
  template <std::integral Value>
  Term(Value value) : Term(BigInt(value)) {}
  Term(const BigInt& value = 0);
  explicit Term(std::shared_ptr<const Node> node) : node_(std::move(node)) {}

  const Node& node() const { return *node_; }

  Term choose(const Term& yes, const Term& no) const;

  friend Term operator+(const Term& x, const Term& y);
  friend Term operator-(const Term& x, const Term& y);
  friend Term operator*(const Term& x, const Term& y);
  friend Term operator/(const Term& x, const Term& y);
  friend Term operator<(const Term& x, const Term& y);
  friend Term operator<=(const Term& x, const Term& y);
  friend Term operator==(const Term& x, const Term& y);
  friend Term operator&&(const Term& x, const Term& y);
  friend Term operator||(const Term& x, const Term& y);

  friend Term operator%(const Term& x, const Term& y) { return x - x / y * y; }
  friend Term operator>(const Term& x, const Term& y) { return y < x; }
  friend Term operator>=(const Term& x, const Term& y) { return y <= x; }
  friend Term operator!=(const Term& x, const Term& y) { return !(x == y); }
  Term operator!() const { return *this == 0; }
  Term operator-() const { return 0 - *this; }
  Term& operator+=(const Term& y) { return *this = *this + y; }
  Term& operator-=(const Term& y) { return *this = *this - y; }
  Term& operator*=(const Term& y) { return *this = *this * y; }
  Term& operator/=(const Term& y) { return *this = *this / y; }
  Term& operator%=(const Term& y) { return *this = *this % y; }

 private:
  std::shared_ptr<const Node> node_;
};

/// A value, and the condition under which it has one.
struct Partial {
  Term value;
  Term defined = 1;
};

/// Calls a generic rule on the variables. C++ evaluates both alternatives of choose(), so the
/// result is defined only where no division that the rule wrote, used or not, is by zero.
Partial trace_rule(const std::function<Term(const Step<Term>&)>& rule);

}  // namespace fibsqrt::detail
