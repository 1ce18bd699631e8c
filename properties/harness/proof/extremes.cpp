#include "harness/proof/extremes.hpp"

#include <algorithm>

#include "harness/text/error.hpp"

namespace fibsqrt::detail {
namespace {

/// A query costs as much as thousands of evaluations, so the evaluator guesses where the edge of a
/// goal lies, and the solvers confirm the guess or better it.
class Scout {
 public:
  explicit Scout(const Term& goal) : goal_(goal) {}

  /// Moves `best` towards the a of `limit`, which itself is not tried.
  Instance along_a(Instance best, BigInt limit) const {
    for (int round = 0; round < rounds() && abs(best.step.a - limit) > 1; ++round) {
      const BigInt a = (best.step.a + limit) / 2;
      std::vector<BigInt> couples = boundary_couples(a);
      couples.push_back(std::min<BigInt>(best.step.c, 200 * a + 99));
      const auto hit = std::find_if(couples.begin(), couples.end(),
                                    [&](const BigInt& c) { return meets(instance_of(a, c)); });
      if (hit == couples.end()) {
        limit = a;
      } else {
        best = instance_of(a, *hit);
      }
    }
    return best;
  }

  Instance down_c(Instance best) const {
    BigInt limit = -1;
    for (int round = 0; round < rounds() && best.step.c - limit > 1; ++round) {
      Instance middle = instance_of(best.step.a, (best.step.c + limit) / 2);
      if (meets(middle)) {
        best = std::move(middle);
      } else {
        limit = middle.step.c;
      }
    }
    return best;
  }

  /// An a so large that the goal's constants no longer matter there.
  BigInt horizon() const {
    const BigInt largest = std::max<BigInt>(goal_.largest_constant(), 1);
    return std::min<BigInt>(largest * largest * power_of_ten(20), power_of_ten(900));
  }

 private:
  int rounds() const { return static_cast<int>(200'000 / goal_.code().size()); }
  bool meets(const Instance& at) const { return goal_.evaluate(at.step, at.digit) != 0; }

  Program goal_;
};

/// The order of N is that of (a, c).
Term at_most(const Instance& bound) {
  const Step<Term> step = symbolic_step();
  return step.a < bound.step.a || (step.a == bound.step.a && step.c <= bound.step.c);
}

/// Whether the a and the c of `instance` are short enough to stand in a term as constants.
bool can_bound(const Instance& instance) {
  return instance.step.a < power_of_ten(max_constant_digits - 3);
}

}  // namespace

// Both searches alternate between asking for any better step, which usually ends them, and halving
// what is left, which makes sure that they end.

Extreme smallest_step(Prover& prover, const Term& goal, Instance known, const std::string& topic) {
  const Scout scout(goal);
  BigInt least = 0;  // no smaller N meets the goal
  for (bool halve = false; true; halve = !halve) {
    known = scout.down_c(scout.along_a(std::move(known), oracle_root(least / 100) - 1));
    if (known.n <= least || !can_bound(known)) return {known, known.n == least};
    const BigInt bound = halve ? BigInt((least + known.n) / 2) : BigInt(known.n - 1);
    Finding finding = prover.find(goal && at_most(instance_of(bound)), topic,
                                  fmt::format("is there such an N up to {}?", bound));
    if (finding.found()) {
      known = std::move(*finding.instance);
    } else if (finding.none()) {
      least = bound + 1;
    } else {
      return {std::move(known), false};
    }
  }
}

Extreme step_of_largest_a(Prover& prover, const Term& goal, Instance known,
                          const std::string& topic) {
  const Scout scout(goal);
  const BigInt horizon = scout.horizon();
  std::optional<BigInt> most;  // no larger a meets the goal
  for (bool halve = false; true; halve = !halve) {
    known = scout.along_a(std::move(known), most.value_or(horizon) + 1);
    if (most && known.step.a >= *most) return {known, known.step.a == *most};
    if (!most && known.step.a >= horizon) return {std::move(known), false};
    BigInt bound = known.step.a;
    if (halve) bound = most ? BigInt((known.step.a + *most) / 2) : BigInt(horizon - 1);
    Finding finding = prover.find(goal && symbolic_step().a > bound, topic,
                                  fmt::format("is there such a step with a above {}?", bound));
    if (finding.found()) {
      known = std::move(*finding.instance);
    } else if (finding.none()) {
      most = bound;
    } else {
      return {std::move(known), false};
    }
  }
}

}  // namespace fibsqrt::detail
