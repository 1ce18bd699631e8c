#pragma once

#include <string>
#include <string_view>
#include <utility>

#include "harness/text/error.hpp"

namespace fibsqrt::detail {

/// A real number, or a statement about real numbers, as SMT-LIB text. With it the engine's
/// iterations of §5 can be put to the solvers.
struct Real {
  std::string text;

  explicit Real(int value) : text(fmt::format("{}.0", value)) {}
  explicit Real(std::string name) : text(std::move(name)) {}

  static Real apply(std::string_view op, const Real& x, const Real& y) {
    return Real(fmt::format("({} {} {})", op, x.text, y.text));
  }
  friend Real operator+(const Real& x, const Real& y) { return apply("+", x, y); }
  friend Real operator-(const Real& x, const Real& y) { return apply("-", x, y); }
  friend Real operator*(const Real& x, const Real& y) { return apply("*", x, y); }
  friend Real operator/(const Real& x, const Real& y) { return apply("/", x, y); }
  friend Real operator<(const Real& x, const Real& y) { return apply("<", x, y); }
  friend Real operator>(const Real& x, const Real& y) { return apply(">", x, y); }
  friend Real operator==(const Real& x, const Real& y) { return apply("=", x, y); }
  friend Real operator&&(const Real& x, const Real& y) { return apply("and", x, y); }
  friend Real operator||(const Real& x, const Real& y) { return apply("or", x, y); }
};

/// Two unknowns: a radicand N > 0, and an approximation a > 0 of its root.
inline std::pair<Real, Real> positive_reals() { return {Real("n"), Real("a")}; }

/// A script that is unsatisfiable just if `conclusion` holds for all values of positive_reals().
inline std::string denial_of(const Real& conclusion) {
  return fmt::format(
      "(set-logic QF_NRA)\n(declare-const n Real)\n(declare-const a Real)\n"
      "(assert (and (> n 0.0) (> a 0.0)))\n(assert (not {}))\n(check-sat)\n",
      conclusion.text);
}

}  // namespace fibsqrt::detail
