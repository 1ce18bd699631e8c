// Interval arithmetic decides verdicts, so here it is held to the loop and to the exact evaluator.

#include "checker/frontend/formula/formula.hpp"
#include "checker/io/error.hpp"
#include "checker/search/random/numbers.hpp"
#include "checker/search/sweep/bounds.hpp"
#include "checker/search/sweep/sweep.hpp"
#include "checker/testing/random_formula.hpp"
#include "checker/testing/support.hpp"

namespace fibsqrt::detail {
namespace {

const std::vector<BigInt> bases{2, 3, 10, 16, 100};

/// The term's value at a step, with `c_high` for that variable.
BigInt value_on_piece(const Term& term, const SolvedStep& first, const BigInt& c_high) {
  const Program program(term);
  const Term given = program.rebuilt([&](std::size_t i, const std::vector<Term>& terms) {
    const Instruction& it = program.code()[i];
    const bool is_end = it.op == Op::variable && it.variable == Variable::c_high;
    return is_end ? Term(c_high) : term_of(it, terms);
  });
  return Program(given).evaluate(first.step, first.digit);
}

/// Where a test of `value` is said to have one outcome on the N from `first` on, and has not.
std::string fault_on_piece(const Term& value, const SolvedStep& first, int length, int& settled) {
  const BigInt B = first.step.B;
  const Program exact(value);
  std::vector<BigInt> values;
  for (int i = 0; i < length; ++i) {
    const SolvedStep at = last_step_of(first.n + i, B);
    if (at.digit != first.digit || at.step.a != first.step.a) break;
    values.push_back(exact.evaluate(at.step));
  }
  // A bound that is too tight by 1 would settle one of these, wrongly.
  const auto [least, most] = std::minmax_element(values.begin(), values.end());
  const Box box = Box::of({first.step.a, first.step.a + 1}, B);
  for (const Term& test : {value > *least, value < *most, value == *least, value.choose(1, 0)}) {
    const Program outcome(test);
    const BigInt said =
        value_on_piece(on_pieces(outcome, box), first, first.step.c + values.size() - 1);
    if (said == unsettled && values.size() == 1) return fmt::format("N = {} is left open", first.n);
    settled += said != unsettled && values.size() > 1 ? 1 : 0;
    for (std::size_t i = 0; i < values.size() && said != unsettled; ++i) {
      if (outcome.evaluate(last_step_of(first.n + i, B).step) != said)
        return fmt::format("wrong at N = {}, in {} from {}", first.n + i, values.size(), first.n);
    }
  }
  return "";
}

TEST(Pieces, AreSettledOnlyWhereEveryNOfThemHasThatOutcome) {
  for (const BigInt& B : bases) {
    int settled = 0;
    SeededRandom random(1);
    expect_for_formulas(
        4,
        [&](const RandomFormula& formula) {
          const Term value = parse_rule(formula.text, {.base = B}).definition(B).value;
          std::string faults;
          for (const int length : {1, 2, 7, 40}) {
            const SolvedStep first = last_step_of(B * B + random.below(400 * B * B), B);
            faults += fault_on_piece(value, first, length, settled);
          }
          return faults;
        },
        B);
    EXPECT_GT(settled, 0) << "in base " << B;
  }
}

TEST(Pieces, AreRightForJoinedDigitsAndForFactorsOfEitherSign) {
  int settled = 0;
  for (const char* formula : {"10*r + b1", "a - 10*r - b1", "100*r + 10*b1 + b0",
                              "100*r + 10*b1 - 3*b0", "10*r + b1 + 2*b0", "7*r + b1", "c * (3 - a)",
                              "(3 - a) * c", "c / (3 - a)", "b0 * (b0 - 9)", "50 / (b0 - 4)"}) {
    const Term value = parse_formula(formula).value;
    for (int n = 2500; n < 2600; n += 7) {
      EXPECT_EQ(fault_on_piece(value, last_step_of(n), 5 + n % 11, settled), "") << formula;
    }
  }
}

/// Holds runs to the loop on ranges, and counts those on which they did not give up.
class Comparison {
 public:
  Comparison() = default;
  Comparison(const Comparison&) = delete;
  Comparison& operator=(const Comparison&) = delete;
  ~Comparison() { EXPECT_GT(2 * compared_, tried_) << "runs gave up too often to be tested"; }

  std::string fault(const RuleUnderTest& subject, const BigInt& from, const BigInt& below) {
    RunsTallier by_runs(subject);
    std::optional<Tally> expected;
    for (const Isa isa : available_isas()) {
      ++tried_;
      const std::optional<Tally> found = by_runs(from, below, isa);
      if (!found) continue;
      ++compared_;
      if (!expected) expected = sweep(subject, from, below, {1});
      if (found != expected)
        return fmt::format("{} differs from {} to below {}", isa_name(isa), from, below);
    }
    return "";
  }

  /// Counts a range on which runs gave up before there was anything to compare.
  std::string given_up() {
    tried_ += static_cast<int>(available_isas().size());
    return "";
  }

 private:
  int tried_ = 0;
  int compared_ = 0;
};

TEST(Runs, OfRandomFormulasAgreeWithTheLoopOnRandomRanges) {
  Comparison comparison;
  SeededRandom random(2);
  for (const BigInt& B : bases) {
    expect_for_formulas(
        40,
        [&](const RandomFormula& formula) {
          // Alone, a random formula is nearly always capped. Added to a sensible one, it moves
          // cuts.
          const std::string near = "(c + (" + formula.text + ")) / (2*a*B)";
          const bool uncapped = random.below(2) == 0;
          const std::optional<MachineType> type =
              uncapped ? std::nullopt : std::optional(parse_machine_type("int32"));
          std::string faults;
          for (const std::string& text : {formula.text, near}) {
            const RuleUnderTest subject(parse_rule(text, {.base = B}),
                                        {.uncapped = uncapped, .type = type, .base = B});
            const BigInt from = random.below(1 << 28);
            faults += comparison.fault(subject, from, from + random.below(1 << 21));
          }
          return faults;
        },
        B);
  }
}

TEST(Runs, OfEachBuiltInAgreeWithTheLoop) {
  Comparison comparison;
  for (const Rule& rule : builtin_rules()) {
    for (const BigInt& B : {BigInt(2), BigInt(10), BigInt(256), BigInt(257), BigInt(4096)}) {
      const RuleUnderTest subject(rule, {.when = "a % 7 != 3", .base = B});
      EXPECT_EQ(comparison.fault(subject, 200'000'000, 204'000'001), "") << rule.name << B;
    }
    const RuleUnderTest subject(rule);
    EXPECT_EQ(sweep(subject, 0, 30'000'000, {.threads = 3, .by_runs = true}),
              sweep(subject, 0, 30'000'000));
  }
}

TEST(Runs, OfALongSeriesAgreeWithThoseOfItsShortParts) {
  // Each digit has 70,000 of these roots, and so gets a program of its own.
  const BigInt first = 90'000'003;
  const int roots_in_a_part = 100'000;
  for (const char* rule : {"eq1", "eq2", "eq5", "c / (20*a + 9) + (a == 9012345 && c == 777)"}) {
    const RuleUnderTest subject(parse_rule(rule));
    RunsTallier by_runs(subject);
    const auto start = [&](int part) { return pow(first + part * roots_in_a_part, 2) + 5; };
    Tally sum{start(0), start(7)};
    for (int part = 0; part < 7; ++part) sum.merge(by_runs(start(part), start(part + 1)).value());
    EXPECT_EQ(by_runs(start(0), start(7)), sum) << rule;
  }
}

/// Runs of this size are too long for the loop. So a series of them, whose cuts are guessed, is
/// held to each run on its own, and the N around each change of error to the loop.
std::string fault_in_long_runs(const RuleUnderTest& subject, const BigInt& root,
                               Comparison& comparison) {
  const int roots = 4 * static_cast<int>(subject.base());
  RunsTallier by_runs(subject);
  const std::optional<Tally> all = by_runs(root * root, pow(root + roots, 2));
  if (!all) return comparison.given_up();
  Tally sum{all->from, all->below};
  for (BigInt k = root; k < root + roots; ++k) {
    const std::optional<Tally> one = by_runs(k * k, pow(k + 1, 2));
    if (!one) return comparison.given_up();
    sum.merge(*one);
  }
  std::string faults = sum == all ? "" : fmt::format("the runs from the root {} differ", root);
  for (const auto& [error, seen] : all->errors) {
    for (const BigInt& n : {seen.first, seen.last})
      faults += comparison.fault(subject, n - 30, n + 30);
  }
  return faults;
}

TEST(Runs, AgreeWithTheLoopAcrossEachChangeOfLaneWidth) {
  Comparison comparison;
  // A lane ends where a, a², a³ or a⁴ passes 2^53, 2^63 or 2^127, give or take a constant factor.
  for (const unsigned bits : {13U, 23U, 27U, 31U, 48U, 53U, 58U, 63U, 122U}) {
    for (const char* rule : {"eq4", "eq5", "(c*c + 40*a*c) / (20*a*c + 800*a*a)"}) {
      // From 2^48 on the third has only BigInt left, on which it is slow.
      if (rule[0] == '(' && bits > 48) continue;
      const BigInt root = (BigInt(1) << bits) - 25;
      const RuleUnderTest subject(parse_rule(rule));
      EXPECT_TRUE(rule[0] == '(' || RunsTallier(subject)(root * root, pow(root + 40, 2)))
          << rule << bits;
      EXPECT_EQ(fault_in_long_runs(subject, root, comparison), "") << rule;
    }
  }
  // At one a the cut moves by 1, which a lane of doubles would miss once it rounds.
  for (unsigned bits = 46; bits <= 53; ++bits) {
    const BigInt a = (BigInt(1) << bits) / 10;
    const RuleUnderTest subject(parse_rule(fmt::format("c + (a == {}) > 111*a", a + 3)));
    EXPECT_EQ(fault_in_long_runs(subject, 10 * a, comparison), "") << bits;
  }
  SeededRandom random(3);
  expect_for_formulas(40, [&](const RandomFormula& formula) {
    const RuleUnderTest subject(parse_rule("(c + (" + formula.text + ")) / (20*a)"));
    const BigInt root = (BigInt(1) << static_cast<unsigned>(20 + random.below(50))) - 25;
    return fault_in_long_runs(subject, root, comparison);
  });
}

TEST(Runs, FindOneWrongNAmongGuessedCuts) {
  // 10^14 + 123,456,789 = 100·(10^6)² + 123,456,789
  const RuleUnderTest subject(parse_rule("a == 10^6 && c == 123456789 ? 0 : c/(20*a)"), {"a >= 4"});
  const BigInt n = power_of_ten(14) + 123'456'789;
  EXPECT_EQ(sweep(subject, 0, 2 * n, {.by_runs = true}).violations({1, 0}), (Occurrences{1, n, n}));
  EXPECT_EQ(search_range(subject.breaks({1, 0}), subject.base(), 0, 2 * n).none_below, n);
}

TEST(Runs, StopAtTheirLimitAtTheSameNOnAnyMachine) {
  const Effort limit{1U << 27U, 1U << 29U};
  const BigInt end = power_of_ten(18);
  for (const char* rule : {"eq4", "(c + b0*a) / (20*a)"}) {
    const RuleUnderTest subject(parse_rule(rule));
    const Term goal = subject.breaks({1, 0});
    const auto stop = [&](unsigned threads, Isa isa) {
      return search_range(goal, 10, 1'000'000, end, limit, {threads, isa}).none_below;
    };
    const BigInt alone = stop(1, Isa::portable);
    EXPECT_TRUE(1'000'000 < alone && alone < end) << rule << " stops at " << alone;
    for (const Isa isa : available_isas()) EXPECT_EQ(stop(5, isa), alone) << rule;
  }
}

TEST(Runs, AreJoinedOnlyWhereTheLastOfThemAgreesToo) {
  Comparison comparison;
  for (const char* when : {"c < 150000", "N < 90000000", "a != 999", "a*b0 < 8991"}) {
    const RuleUnderTest subject(parse_rule("1/0"), {when});
    EXPECT_EQ(comparison.fault(subject, 50'000'000, 100'000'000), "") << when;
  }
}

TEST(Runs, CountEq4sErrorsAsTheSumOfTheSquaresOfTheDigits) {
  // Eq. 4 is 1 over at d² of the c below each digit d, which are 285 for each a.
  const Tally tally =
      sweep(RuleUnderTest(parse_rule("eq4")), 1600, power_of_ten(14), {.by_runs = true});
  EXPECT_EQ(tally.count_of(1), 285 * (1'000'000 - 4));
  EXPECT_EQ(tally.count_of(0) + tally.count_of(1), power_of_ten(14) - 1600);
}

TEST(Runs, LeaveARuleOfEveryDigitToTheLoop) {
  const RuleUnderTest subject(parse_rule("(c + b0*a) / (20*a)"));
  const BigInt from = power_of_ten(12);
  EXPECT_FALSE(RunsTallier(subject)(from, from + 20'000'000));
  EXPECT_EQ(sweep(subject, from, from + 20'000'000, {.by_runs = true}),
            sweep(subject, from, from + 20'000'000));
}

}  // namespace
}  // namespace fibsqrt::detail
