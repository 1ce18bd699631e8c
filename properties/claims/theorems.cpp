#include "fibsqrt/rules.hpp"
#include "manuscript_cases/input/error.hpp"
#include "properties/claims/claim.hpp"

// The theorems behind the method. Each is built from the engine's own functions, called on terms.

namespace fibsqrt::detail {
namespace {

template <class Statement>
Term for_every_digit(const Statement& holds) {
  Term all = 1;
  for (int d = 0; d <= 9; ++d) all = all && holds(Term(d));
  return all;
}

class Theorems {
 public:
  Theorems(std::vector<Claim>& claims, const ClaimContext& context)
      : claims_(claims), context_(context) {}

  void add(const std::string& id, const std::string& section, const std::string& statement,
           const Term& premise, const Term& conclusion) {
    claims_.push_back({id, section, "proof", statement, [=, options = context_.proof] {
                         return prove(premise, conclusion, options);
                       }});
  }

  /// A formula that the paper states for every N, but that is defined just where a ≥ least_a.
  template <class Builtin>
  void add_precondition(Builtin rule, const std::string& formula) {
    const auto check = [rule, options = context_.proof]() -> Outcome {
      const Term defined = trace_rule(rule).defined;
      const Term a = symbolic_step().a;
      Outcome outcome = prove(1, defined == (a >= rule.least_a), options);
      if (outcome.verdict != Status::holds) return outcome;
      const auto undefined_at = [program = Program(defined)](int n) {
        return program.evaluate(instance_of(n).step) == 0;
      };
      outcome.verdict = undefined_at(1) ? Status::conditional : Status::refuted;
      outcome.evidence = fmt::format(
          "defined just where a ≥ {}, {}. The smallest positive N outside is 1{}", rule.least_a,
          outcome.evidence, undefined_at(100) ? ", and the smallest with a ≥ 1 is 100" : "");
      return outcome;
    };
    Claim claim{std::string(rule.name) + "-defined",
                "2.1",
                "proof",
                formula + " estimates the last digit. The paper states no precondition.",
                check,
                Status::conditional};
    claim.precondition =
        fmt::format("a ≥ {}, that is N ≥ {}", rule.least_a, 100 * rule.least_a * rule.least_a);
    claims_.push_back(claim);
  }

 private:
  std::vector<Claim>& claims_;
  const ClaimContext& context_;
};

void add_induction(Theorems& theorems) {
  const Step<Term> s = symbolic_step();
  const Term t = true_digit();
  const Term n = 100 * (s.a * s.a + s.r) + 10 * s.b1 + s.b0;
  const auto square = [](const Term& x) { return x * x; };
  const Term first = first_digit(s.c);

  theorems.add("first-digit", "2.1",
               "For N < 100, the squares of 0 to 9 give the root, and the remainder meets eq. 2.",
               s.a == 0, first == t && square(first) <= n && n - square(first) <= 2 * first);
  theorems.add("residual-identity", "2.1",
               "N − (10a + d)² = 100(n − a²) + 10β₁ + β₀ − 20ad − d² for each digit d.", 1,
               for_every_digit([&](const Term& d) {
                 return residual(s, d) == n - square(extended_root(s, d));
               }));
  theorems.add("true-digit", "2.1",
               "The root of N is 10a + d for one digit d, so only the last digit is to be found.",
               1,
               for_every_digit([&](const Term& d) {
                 return (d == t) == (square(10 * s.a + d) <= n && n < square(10 * s.a + d + 1));
               }) &&
                   s.c < (20 * s.a + 10) * 10);
  theorems.add("correction", "2.1",
               "From any digit, the correction moves one nearer to the true digit and stops only "
               "there, so it ends within nine moves.",
               1, for_every_digit([&](const Term& d) {
                 return correction(extended_root(s, d), residual(s, d)) == (d < t) - (d > t);
               }));
  theorems.add("step-keeps-eq2", "2.1",
               "If 0 ≤ r ≤ 2a, the true digit leaves a remainder from 0 to twice the new root.", 1,
               residual(s, t) >= 0 && residual(s, t) <= 2 * extended_root(s, t));
  theorems.add("eq2-from-eq1", "2.1",
               "For the largest digit d of eq. 1, N − (10a + d + 1)² < 0, which is eq. 2.", 1,
               for_every_digit([&](const Term& d) {
                 const Term too_large = n - square(10 * s.a + d + 1) < 0;
                 return (Eq1{}(s) != d || too_large) &&
                        too_large == (residual(s, d) - 2 * (10 * s.a + d) < 1) &&
                        too_large == meets_eq2(extended_root(s, d), residual(s, d));
               }));
  theorems.add("binomial-rearrangement", "2.2",
               "Subtracting the product from the tens, joining the units and subtracting the "
               "square leaves N − (10a + d)².",
               1, for_every_digit([&](const Term& d) {
                 return (10 * s.r + s.b1 - 2 * s.a * d) * 10 + s.b0 - d * d ==
                        n - square(10 * s.a + d);
               }));
}

void add_bounds(Theorems& theorems) {
  const Step<Term> s = symbolic_step();
  const Term t = true_digit();
  theorems.add("eq1-equals-eq2", "2.1",
               "The largest digit of eq. 1 is the smallest digit of eq. 2.", 1,
               Eq1{}(s) == Eq2{}(s));
  theorems.add("eq3-middle", "2.1",
               "For a ≥ 1, the middle form of eq. 3, d ≤ c / (20a + d), is eq. 1 again.", s.a >= 1,
               for_every_digit([&](const Term& d) {
                 return (d <= s.c / (20 * s.a + d)) == meets_eq1(residual(s, d));
               }));
  theorems.add("eq3-chain", "2.1",
               "For a ≥ 1, the true digit d meets both inequalities of eq. 3, taken as fractions.",
               s.a >= 1, for_every_digit([&](const Term& d) {
                 return d != t || (d * (20 * s.a + d) <= s.c &&
                                   s.c * (20 * s.a) <= s.c * (20 * s.a) + s.c * d);
               }));
  theorems.add("eq3-equals-eq4", "2.1",
               "For a ≥ 1, eq. 3 and eq. 4 have the same floor, also before the cap.", s.a >= 1,
               Eq3{}(s) == Eq4{}(s));
  theorems.add_precondition(Eq3{}, "The right side of eq. 3");
  theorems.add_precondition(Eq4{}, "Eq. 4");
  theorems.add_precondition(Eq5{}, "Eq. 5");
  theorems.add_precondition(Eq5Short{}, "The shortened eq. 5");
}

}  // namespace

void add_theorems(std::vector<Claim>& claims, const ClaimContext& context) {
  Theorems theorems(claims, context);
  add_induction(theorems);
  add_bounds(theorems);
  claims.push_back(random_claim(
      "root-length", "2.1",
      "An N of 2k − 1 or 2k digits lies between its leading pair and the next, times 100^(k−1), "
      "and "
      "its root has k digits. For k ≥ 2, the first k − 1 are the root of N without its last two.",
      1000, context.settings, [](const BigInt& n) -> std::string {
        const std::size_t k = (to_decimal(n).size() + 1) / 2;
        const BigInt unit = power_of_ten(2 * (k - 1));
        const BigInt pair = n / unit;
        const BigInt root = oracle_root(n);
        const bool right = (n == 0 || pair > 0) && pair < 100 && n < (pair + 1) * unit &&
                           to_decimal(root).size() == k && root / 10 == oracle_root(n / 100);
        return right ? "" : "the root is " + to_decimal(root);
      }));
}

}  // namespace fibsqrt::detail
