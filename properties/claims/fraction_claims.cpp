#include "fibsqrt/detail/fraction.hpp"
#include "manuscript_cases/input/error.hpp"
#include "properties/claims/claim.hpp"

namespace fibsqrt::detail {
namespace {

/// A real number as SMT-LIB text, so that the engine's iterations can be put to the solvers.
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
};

Outcome prove_for_reals(const Real& conclusion, const ProofOptions& options) {
  Prover prover(options);
  // A solver that denies that any step exists is not to be believed below.
  Finding finding = prover.find(symbolic_step().a >= 1, "premise", "");
  if (finding.found()) {
    finding = prover.refute(
        fmt::format("(set-logic QF_NRA)\n(declare-const n Real)\n(declare-const x Real)\n"
                    "(assert (and (> n 0.0) (> x 0.0)))\n(assert (not {}))\n(check-sat)\n",
                    conclusion.text));
    if (finding.none()) {
      return {Status::holds, Method::proved,
              fmt::format("proved for all real N > 0 and a > 0 by {}; each iterate is positive, so "
                          "it holds at every iteration",
                          fmt::join(finding.solvers, " and "))};
    }
  }
  return {Status::undecided, Method::none, finding.trouble};
}

/// The first thing that §5 says and that the iterates from `start` do not do, or "".
std::string fault_in_iterates(const BigInt& n, Start start) {
  const std::vector<Iterate<Rational>> iterates = approximate(n, {3, start, 0});
  const BigInt floor = oracle_root(n);
  const bool square = floor * floor == n;
  const Rational whole(n);
  if (iterates[0].value != Rational(floor + (start == Start::ceiling && !square ? 1 : 0))) {
    return "the start is wrong";
  }
  if (!square && (iterates[0].residual > 0) != (start == Start::floor)) {
    return "the first residual has the wrong sign";
  }
  for (std::size_t i = 1; i < iterates.size(); ++i) {
    const Rational& before = iterates[i - 1].value;
    const Rational& after = iterates[i].value;
    const Rational residual = whole - after * after;
    if (residual != iterates[i].residual || residual != -(after - before) * (after - before)) {
      return fmt::format("residual {} is not minus the square of the correction", i);
    }
    if ((residual < 0) == square) return fmt::format("residual {} has the wrong sign", i);
    if (n != 0 && (after != heron_step(whole, before) || after != newton_step(whole, before))) {
      return fmt::format("iterate {} is not Heron's and Newton's", i);
    }
  }
  return "";
}

}  // namespace

void add_fraction_claims(std::vector<Claim>& claims, const ClaimContext& context) {
  const auto add = [&](const std::string& id, const std::string& statement, const Real& theorem) {
    claims.push_back({id, "5", "proof", statement,
                      [theorem, &context] { return prove_for_reals(theorem, context.proof); }});
  };
  const auto equal = [](const Real& x, const Real& y) { return Real::apply("=", x, y); };
  const Real n("n");
  const Real x("x");
  const Real zero(0);
  const Iterate<Real> start{x, n - x * x};
  const Iterate<Real> next = fibonacci_step(start);
  const Real correction = next.value - x;

  add("iterates-positive", "From a positive start, the next iterate is positive.",
      Real::apply(">", next.value, zero));
  add("heron-same-iterates", "Fibonacci's iteration (eqs. 6 and 7) gives Heron's iterates (eq. 9).",
      equal(next.value, heron_step(n, x)));
  add("newton-same-iterates", "Fibonacci's iteration gives Newton's iterates (eq. 10).",
      equal(next.value, newton_step(n, x)));
  add("residual-is-minus-square",
      "a₁² − N is the square of the correction r/2a, so the new residual is minus that square, and "
      "eq. 8 follows from eq. 7.",
      Real::apply("and", equal(next.residual, n - next.value * next.value),
                  equal(next.residual, zero - correction * correction)));
  add("residuals-negative",
      "After a residual that is not 0, the next is negative. For a non-square, so is every "
      "residual after the first.",
      Real::apply("or", equal(start.residual, zero), Real::apply("<", next.residual, zero)));
  for (const Start from : {Start::floor, Start::ceiling}) {
    const std::string name = from == Start::floor ? "floor" : "ceiling";
    claims.push_back(random_claim(
        "iterates-from-" + name, "5",
        fmt::format("From the {} of the root of a non-square, in exact fractions: the first "
                    "residual is {}, the three methods agree, and each later residual is minus "
                    "the square of its correction.",
                    name, from == Start::floor ? "positive" : "negative"),
        40, context.settings,
        [from](const BigInt& number) { return fault_in_iterates(number, from); }));
  }
}

}  // namespace fibsqrt::detail
