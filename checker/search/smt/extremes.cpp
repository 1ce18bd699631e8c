#include "checker/search/smt/extremes.hpp"

#include <algorithm>

#include "checker/contract/intervals.hpp"
#include "checker/io/error.hpp"

namespace fibsqrt::detail {
namespace {

/// Up to here it is quicker to ask about each base than about all of them.
constexpr int few_bases = 40;
/// The same for the lengths of a.
constexpr unsigned few_lengths = 4;

/// A query costs as much as thousands of evaluations. So the evaluator first looks for the smallest
/// or largest step that meets a goal, and the solvers then confirm that step or improve on it.
class LocalSearch {
 public:
  LocalSearch(const Goal& goal, Deadline& deadline)
      : goal_(goal.term), topic_(goal.topic), deadline_(deadline) {}

  const Program& goal() const { return goal_; }

  /// Moves `best` towards the a of `limit`, which itself is not tried.
  SolvedStep along_a(SolvedStep best, const BigInt& limit) const {
    const BigInt B = best.step.B;
    const BigInt from = best.step.a;
    halve(best, from, limit, [&](const BigInt& a) {
      std::vector<BigInt> couples = boundary_values_of_c(a, B);
      couples.push_back(std::min(best.step.c, max_c(a, B)));
      return first_that_meets(a, couples, B);
    });
    return best;
  }

  /// A rule that looks at leading digits repeats its errors for each length of a. So this tries the
  /// a of `limit`, and then longer ones that start as that of `best` does.
  SolvedStep past(SolvedStep best, const BigInt& limit) const {
    const BigInt B = best.step.B;
    BigInt unit = 1;
    while (unit <= limit) unit *= B;
    for (const BigInt& a :
         {limit, BigInt(best.step.a * unit), BigInt((best.step.a + 1) * unit - 1)}) {
      if (std::optional<SolvedStep> hit = first_that_meets(a, boundary_values_of_c(a, B), B))
        return *hit;
    }
    return best;
  }

  /// The same the other way: it tries the first digits of the a of `best`, the fewest first.
  SolvedStep shortened(SolvedStep best) const {
    const BigInt B = best.step.B;
    std::vector<BigInt> starts;
    for (BigInt a = best.step.a / B; a > 0; a /= B) starts.push_back(a);
    for (auto a = starts.rbegin(); a != starts.rend() && !deadline_.ends(topic_); ++a) {
      if (std::optional<SolvedStep> hit = first_that_meets(*a, boundary_values_of_c(*a, B), B))
        return *hit;
    }
    return best;
  }

  /// Moves `best` to a smaller digit if it can, and then to a smaller c.
  SolvedStep down_c(SolvedStep best) const {
    const BigInt a = best.step.a;
    const BigInt B = best.step.B;
    halve(best, best.digit, -1, [&](const BigInt& d) {
      return first_that_meets(a, {min_c_for_digit(a, d, B), min_c_for_digit(a, d + 1, B) - 1}, B);
    });
    for (const BigInt& limit : {BigInt(min_c_for_digit(a, best.digit, B) - 1), BigInt(-1)}) {
      halve(best, best.step.c, limit, [&](const BigInt& c) { return first_that_meets(a, {c}, B); });
    }
    return best;
  }

  /// An a so large that the goal's constants no longer matter there.
  BigInt horizon() const {
    const BigInt largest = std::max<BigInt>(goal_.largest_constant(), 1);
    return std::min<BigInt>(largest * largest * power_of_ten(20), power_of_ten(900));
  }

 private:
  /// Halves the way from `good` to `bad`, and keeps in `best` each step that `try_at` gives.
  template <class Trial>
  void halve(SolvedStep& best, BigInt good, BigInt bad, const Trial& try_at) const {
    for (std::size_t round = 0;
         round < 200'000 / goal_.code().size() && abs(good - bad) > 1 && !deadline_.ends(topic_);
         ++round) {
      const BigInt middle = (good + bad) / 2;
      std::optional<SolvedStep> hit = try_at(middle);
      (hit ? good : bad) = middle;
      if (hit) best = std::move(*hit);
    }
  }

  std::optional<SolvedStep> first_that_meets(const BigInt& a, const std::vector<BigInt>& couples,
                                             const BigInt& B) const {
    for (const BigInt& c : couples) {
      SolvedStep at = solved_step(a, c, B);
      if (goal_.evaluate(at.step, at.digit) != 0) return at;
    }
    return std::nullopt;
  }

  Program goal_;
  const std::string& topic_;
  Deadline& deadline_;
};

/// Whether the a and the c of `instance` are short enough to stand in a term as constants.
bool can_bound(const SolvedStep& instance) {
  return max_c(instance.step.a, instance.step.B) < power_of_ten(max_constant_digits - 1);
}

/// The first a of `box` from which some unit() of the goal has a larger value, if it has only a
/// few.
std::optional<BigInt> next_length(const Program& goal, const Box& box) {
  const std::vector<Interval> bounds = intervals_of(goal, box);
  for (std::size_t i = 0; i < bounds.size(); ++i) {
    const Instruction& it = goal.code()[i];
    if (it.op != Op::unit || bounds[i].is_point() ||
        bounds[i].high > bounds[i].low * pow(bounds[it.operands[2]].low, few_lengths))
      continue;
    BigInt same = box.a.low - 1;
    for (BigInt larger = box.a.high; larger - same > 1;) {
      const BigInt middle = (same + larger) / 2;
      (intervals_of(goal, Box::of({box.a.low, middle}, box.B))[i].is_point() ? same : larger) =
          middle;
    }
    if (same >= box.a.low) return same + 1;
  }
  return std::nullopt;
}

Answer find_in(Prover& prover, const Program& goal, const Box& box, const std::string& topic) {
  // Within one length of a, a unit is a constant, and a division by it is linear.
  if (const std::optional<BigInt> next = box.a.is_point() ? std::nullopt : next_length(goal, box)) {
    Answer shorter = find_in(prover, goal, Box::of({box.a.low, *next - 1}, box.B), topic);
    if (!shorter.none()) return shorter;
    return find_in(prover, goal, Box::of({*next, box.a.high}, box.B), topic);
  }
  const Term there = restricted(goal, box);
  if (is_constant(there, 0)) return {Answer::Kind::none};
  const Step<Term> s = symbolic_step();
  Term within = box.a.low <= s.a && s.a <= box.a.high;
  if (box.a.is_point()) within = within && box.c.low <= s.c && s.c <= box.c.high;
  return prover.find({within && there, box.B, topic,
                      fmt::format("is there such a step with a from {} to {} and c from {} to {}?",
                                  box.a.low, box.a.high, box.c.low, box.c.high)});
}

/// Lowers the `coordinate` of `known` as far as the goal allows, given that it cannot go below
/// `least`. False if the solvers leave that open. `ask` looks for a step with a coordinate in an
/// interval, and `local_search` guesses one that is above a limit.
template <class Asker, class Guesser>
bool minimise(SolvedStep& known, BigInt Step<BigInt>::*coordinate, BigInt least, const Asker& ask,
              const Guesser& local_search) {
  for (bool halve = false; true; halve = !halve) {
    known = local_search(std::move(known), least - 1);
    const BigInt most = known.step.*coordinate - 1;
    if (most < least) return true;
    const BigInt bound = halve ? BigInt((least + most) / 2) : most;
    Answer answer = ask(Interval{least, bound});
    if (answer.unknown()) return false;
    if (answer.none()) least = bound + 1;
    if (answer.found()) known = std::move(*answer.instance);
  }
}

// Each search alternates between asking for any better step, which usually ends it, and halving
// what is left, which makes sure that it ends.

Extreme smallest_in_base(Prover& prover, const Goal& goal, SolvedStep known) {
  const LocalSearch local_search(goal, prover.deadline());
  const BigInt& B = goal.base;
  const auto ask = [&](const Box& box) {
    return find_in(prover, local_search.goal(), box, goal.topic);
  };
  known = local_search.along_a(local_search.shortened(local_search.along_a(known, -1)), -1);
  if (!can_bound(known)) return {std::move(known)};
  // The order of N is that of (a, c). Intervals find where the domain starts, which often leaves
  // one a.
  const BigInt lowest = last_step_of(known.n < goal.clear_below ? 0 : goal.clear_below, B).step.a;
  const FirstStep start =
      first_step_where(local_search.goal(), Box::of({lowest, known.step.a}, B), 50'000);
  const bool least_a = minimise(
      known, &Step<BigInt>::a, last_step_of(start.none_below, B).step.a,
      [&](const Interval& a) { return ask(Box::of(a, B)); },
      [&](SolvedStep best, const BigInt& limit) {
        return local_search.along_a(std::move(best), limit);
      });
  known = local_search.down_c(std::move(known));
  const Interval a{known.step.a, known.step.a};
  const FirstStep first = first_step_where(local_search.goal(), {a, {0, known.step.c}, B}, 10'000);
  if (first.found) known = last_step_of(first.none_below, B);
  const bool least_c =
      first.found || minimise(
                         known, &Step<BigInt>::c, last_step_of(first.none_below, B).step.c,
                         [&](const Interval& c) {
                           return ask({a, c, B});
                         },
                         [&](SolvedStep best, const BigInt& /*limit*/) {
                           return local_search.down_c(std::move(best));
                         });
  prover.witness(known);
  return {std::move(known), least_a && least_c};
}

}  // namespace

Extreme smallest_step(Prover& prover, const Goal& goal, SolvedStep known,
                      const std::function<Term(const BigInt& base)>& in_base) {
  if (goal.base != any_base) return smallest_in_base(prover, goal, std::move(known));
  const auto ask = [&](const Interval& bases) {
    const std::string words =
        fmt::format("is there such a step in a base from {} to {}?", bases.low, bases.high);
    if (bases.is_point()) return prover.find({in_base(bases.low), bases.low, "base", words});
    const Term B = base_term(any_base);
    return prover.find({bases.low <= B && B <= bases.high && goal.term, any_base, "base", words});
  };
  const auto each_or_all = [&](const Interval& bases) {
    if (bases.high > few_bases) return ask(bases);
    Answer answer{Answer::Kind::none};
    for (BigInt base = bases.low; base <= bases.high && answer.none(); ++base)
      answer = ask({base, base});
    return answer;
  };
  const bool least_base = minimise(known, &Step<BigInt>::B, 2, each_or_all,
                                   [](SolvedStep best, const BigInt& /*limit*/) { return best; });
  const Extreme first =
      smallest_in_base(prover, {in_base(known.step.B), known.step.B, goal.topic}, known);
  return {first.instance, first.proved && least_base};
}

Extreme step_of_largest_a(Prover& prover, const Goal& goal, SolvedStep known) {
  const LocalSearch local_search(goal, prover.deadline());
  const BigInt horizon = local_search.horizon();
  if (known.step.a < horizon) known = local_search.past(std::move(known), horizon);
  std::optional<BigInt> most;  // no larger a meets the goal
  for (bool halve = false; true; halve = !halve) {
    if (known.step.a <= most.value_or(horizon))
      known = local_search.along_a(std::move(known), most.value_or(horizon) + 1);
    prover.witness(known);
    if (most && known.step.a >= *most) return {known, known.step.a == *most};
    if (!most && known.step.a >= horizon) return {std::move(known)};
    BigInt bound = known.step.a;
    if (halve) bound = most ? BigInt((known.step.a + *most) / 2) : BigInt(horizon - 1);
    Answer answer = prover.find({goal.term && symbolic_step().a > bound, goal.base, goal.topic,
                                 fmt::format("is there such a step with a above {}?", bound)});
    if (answer.unknown()) return {std::move(known), false, true};
    if (answer.none()) most = bound;
    if (answer.found()) known = std::move(*answer.instance);
  }
}

}  // namespace fibsqrt::detail
