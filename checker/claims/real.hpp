#pragma once

#include <functional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>

#include "checker/io/error.hpp"
#include "fibsqrt/detail/fraction.hpp"

namespace fibsqrt::detail {

/// A real number, or a statement about real numbers, in a radicand n and an approximation a of its
/// root. With it the engine's iterations of §5 can be put to the solvers.
struct Real {
  using Value = std::function<Rational(const Rational& n, const Rational& a)>;

  std::string text;  ///< in SMT-LIB
  Value value;       ///< 1 or 0 for a statement. It throws std::domain_error on a division by zero.

  Real(std::string smt, Value exact) : text(std::move(smt)), value(std::move(exact)) {}
  explicit Real(int number)
      : Real(fmt::format("{}.0", number), [=](auto&&...) { return Rational(number); }) {}

  template <class Operation>
  static Real apply(std::string_view op, const Real& x, const Real& y, Operation operation) {
    return {fmt::format("({} {} {})", op, x.text, y.text),
            [=, u = x.value, v = y.value](const Rational& n, const Rational& a) {
              return Rational(operation(u(n, a), v(n, a)));
            }};
  }
  friend Real operator+(const Real& x, const Real& y) { return apply("+", x, y, std::plus()); }
  friend Real operator-(const Real& x, const Real& y) { return apply("-", x, y, std::minus()); }
  friend Real operator*(const Real& x, const Real& y) {
    return apply("*", x, y, std::multiplies());
  }
  friend Real operator/(const Real& x, const Real& y) {
    return apply("/", x, y, [](const Rational& u, const Rational& v) {
      if (v == 0) throw std::domain_error("it divides by zero");
      return Rational(u / v);
    });
  }
  friend Real operator<(const Real& x, const Real& y) {
    return apply("<", x, y, [](const Rational& u, const Rational& v) { return u < v ? 1 : 0; });
  }
  friend Real operator>(const Real& x, const Real& y) { return y < x; }
  friend Real operator==(const Real& x, const Real& y) {
    return apply("=", x, y, [](const Rational& u, const Rational& v) { return u == v ? 1 : 0; });
  }
  friend Real operator&&(const Real& x, const Real& y) {
    return apply("and", x, y, std::multiplies());
  }
  friend Real operator||(const Real& x, const Real& y) {
    return apply("or", x, y, [](const Rational& u, const Rational& v) { return std::max(u, v); });
  }
};

/// The two unknowns, n > 0 and a > 0.
inline std::pair<Real, Real> positive_reals() {
  return {Real("n", [](const Rational& n, const Rational& /*a*/) { return n; }),
          Real("a", [](const Rational& /*n*/, const Rational& a) { return a; })};
}

}  // namespace fibsqrt::detail
