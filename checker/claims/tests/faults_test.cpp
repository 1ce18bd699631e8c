#include <cmath>

#include "checker/claims/every_root.hpp"
#include "checker/claims/spec.hpp"
#include "checker/digit_rules/check.hpp"
#include "checker/frontend/trace/exploration.hpp"
#include "checker/manuscript/read_back.hpp"
#include "checker/search/sweep/sweep.hpp"
#include "checker/testing/support.hpp"
#include "fibsqrt/heuristic.hpp"

// The suite can fail: each kind of check catches a fault that is planted for it.

namespace fibsqrt::detail {
namespace {

const auto strict_eq1 = []<class Int>(const Step<Int>& step) {
  return largest_digit<Int>([&](const Int& d) { return residual(step, d) > 0; });
};

const auto strict_eq2 = []<class Int>(const Step<Int>& step) {
  return smallest_digit<Int>(
      [&](const Int& d) { return residual(step, d) < 2 * extended_root(step, d); });
};

const auto one_correction = []<class Int>(const Step<Int>& step) {
  const Int guess = cap(Eq4{}(step));
  return choose(meets_eq1(residual(step, guess)), guess, guess - 1);
};

std::int64_t root_in_double(const Step<std::int64_t>& step) {
  const auto a = static_cast<std::uint64_t>(step.a);
  const std::uint64_t n = 100 * a * a + static_cast<std::uint64_t>(step.c);
  return static_cast<std::int64_t>(std::sqrt(static_cast<double>(n))) - 10 * step.a;
}

BigInt wrapping_at_64_bits(Step<BigInt> step) {
  step.c %= BigInt(1) << 64;
  return Eq1{}(step);
}

RuleUnderTest subject_for(const Heuristic& heuristic) {
  const Rule rule = rule_of(heuristic, "planted");
  return rule.traced ? Exploration(rule, {}).subject() : RuleUnderTest(rule);
}

/// The engine's loop, trusting `rule` without the correction.
template <class Rule>
std::optional<std::int64_t> first_wrong_uncorrected(const Rule& rule) {
  const auto engine = [&](std::int64_t n, const auto& observe) {
    Root<std::int64_t> found{0, 0};
    for_each_pair(n, std::int64_t{10}, [&](std::int64_t b1, std::int64_t b0) {
      const auto step = make_step(found.root, found.remainder, b1, b0);
      const std::int64_t digit = step.a == 0 ? first_digit(step.c) : cap(rule(step));
      found = {extended_root(step, digit), residual(step, digit)};
      observe({step, Source::rule, digit, 0, 0, found.root, found.remainder});
    });
    return found;
  };
  return first_wrong_root(100'000, engine, is_root_of<std::int64_t>);
}

std::optional<BigInt> random_failure(const RuleUnderTest& subject, const Settings& settings) {
  const Evidence found = at_random(property_of(subject), settings, power_of_ten(usual_digits));
  return found.counterexample ? std::optional(found.counterexample->instance.n) : std::nullopt;
}

template <class Rule>
void expect_caught_everywhere(const Rule& rule, int smallest) {
  const RuleUnderTest subject = subject_for(Heuristic::generic(rule));
  EXPECT_EQ(first_wrong_uncorrected(rule), smallest);
  EXPECT_EQ(sweep(subject, 100, 100'000).violations({}).first, smallest);
  EXPECT_TRUE(random_failure(subject, {}));
  const Outcome proof = prove(
      {subject.domain().includes, cap(subject.term().value) == Eq1{}(symbolic_step())}, {}, {});
  EXPECT_EQ(proof.verdict, Status::refuted);
  EXPECT_EQ(proof.evidence, "fails at N = " + std::to_string(smallest));
}

TEST(PlantedFault, StrictEq1IsCaughtAtTheFirstSquare) { expect_caught_everywhere(strict_eq1, 121); }
TEST(PlantedFault, StrictEq2IsCaughtJustBelowASquare) { expect_caught_everywhere(strict_eq2, 120); }
TEST(PlantedFault, OneCorrectionIsCaughtAt220) { expect_caught_everywhere(one_correction, 220); }
TEST(PlantedFault, ASoundRuleIsNotCaught) {
  EXPECT_EQ(first_wrong_uncorrected(Eq2{}), std::nullopt);
}

void expect_caught_on_twenty_seeds(const RuleUnderTest& subject, const BigInt& least,
                                   const BigInt& most) {
  for (std::uint64_t seed = 1; seed <= 20; ++seed) {
    const std::optional<BigInt> n = random_failure(subject, {.seed = seed});
    ASSERT_TRUE(n) << "seed " << seed;
    EXPECT_TRUE(least <= *n && *n < most) << "seed " << seed << " shrank to " << *n;
  }
}

TEST(PlantedFault, ARootInDoubleIsCaughtOnTwentySeeds) {
  const RuleUnderTest subject = subject_for(Heuristic::opaque(&root_in_double));
  const BigInt known = 4'503'599'761'588'224;
  EXPECT_EQ(sweep(subject, known - 1000, known + 1000).violations({}).first, known);
  expect_caught_on_twenty_seeds(subject, known, BigInt(1) << 64);
}

TEST(PlantedFault, ACoupledNumberThatWrapsIsCaughtOnTwentySeedsInFull) {
  // c < 200a + 100 first passes 2^64 near N = 8.5·10^35.
  expect_caught_on_twenty_seeds(subject_for(Heuristic::opaque(&wrapping_at_64_bits)),
                                power_of_ten(35), power_of_ten(40));
}

TEST(PlantedFault, AnyChangedCellFailsTheReadBack) {
  for (const Book book : {Book::liber_abaci, Book::practica}) {
    const Grid clean = grid_of(write_table(31'415'926, procedure_of(book)));
    ASSERT_EQ(read_back(clean, book), "");
    for (std::size_t i = 0; i < clean.cells.size(); ++i) {
      for (int Cell::*field : {&Cell::row, &Cell::place, &Cell::digit, &Cell::step}) {
        Grid grid = clean;
        grid.cells[i].*field +=
            field == &Cell::step ? 20
                                 : (grid.cells[i].row < 0 ? -1 : 1) * (field == &Cell::row ? 5 : 1);
        std::sort(grid.cells.begin(), grid.cells.end());
        EXPECT_NE(read_back(grid, book), "") << grid_text(grid);
      }
    }
  }
}

TEST(PlantedFault, ARandomClaimFailsWithTheCommandThatReplaysIt) {
  const auto body = [] { RC_ASSERT(*gen::boundary_numbers(gen::digits(50)) < 1024); };
  const Outcome outcome = test_property("planted", body, {.seed = 7, .depth = 300});
  EXPECT_EQ(outcome.verdict, Status::refuted);
  EXPECT_TRUE(
      contains(outcome.evidence, "FIBSQRT_SEED=7 FIBSQRT_DEPTH=300 fibsqrt claims planted"));
}

TEST(PlantedFault, AClaimOnEveryNFailsAtTheFirstWrongOneOrIfItRanNone) {
  EXPECT_TRUE(test_every_n([](std::int64_t n) { RC_ASSERT(n % 77 != 76); }, 0, 999)
                  .evidence.starts_with("fails at N = 76: "));
  EXPECT_EQ(test_every_n([](std::int64_t n) { RC_PRE(n < 0); }, 0, 9).verdict, Status::refuted);
  EXPECT_EQ(test_every_n([](std::int64_t n) { RC_ASSERT(n < 9); }, 0, 9).verdict, Status::holds);
}

TEST(PlantedFault, AnAssertionRefutesAComputedClaim) {
  const auto body = [] {
    RC_ASSERT(spec::floor_sqrt(743) == 28);
    return computed(true, "");
  };
  EXPECT_EQ(with_assertions(body).verdict, Status::refuted);
}

TEST(PlantedFault, ATheoremThatHoldsOnTermsButNotOnIntegersIsRefuted) {
  const ClaimContext context;
  const auto body = []<class Int>(const Step<Int>& s, auto& it) {
    it.require(std::is_same_v<Int, Term> || s.a != 9 || s.c != 1234, "it");
  };
  EXPECT_TRUE(spec::theorem_claim(body, context, {"x"}, {})
                  .check()
                  .evidence.starts_with("fails at N = 9334: "));
}

TEST(PlantedFault, TwoClaimsWithOneIdAreRefused) {
  const Claim claim{{"x", "1", "A statement."}};
  EXPECT_TRUE(refuses([&] { require_distinct_ids({claim, claim}); }, "two claims have the id 'x'"));
}

TEST(PlantedFault, AnEmptyPremiseProvesNothing) {
  EXPECT_EQ(prove({symbolic_step().a < 0, 0}, {}, {}).verdict, Status::undecided);
}

TEST(PlantedFault, ACircularProofIsNotAccepted) {
  const Step<Term> s = symbolic_step();
  EXPECT_TRUE(refuses(
      [&] {
        prove({1, residual(s, true_digit()) >= 0}, {}, {});
      },
      "may not assume"));
  const auto verdict = [](const Term& conclusion) {
    return prove({1, conclusion}, {Premise::r_at_most_2a}, {}).verdict;
  };
  EXPECT_EQ(verdict(residual(s, Term(10)) < 0), Status::holds);
  EXPECT_EQ(verdict(s.c >= 0), Status::undecided);
}

TEST(PlantedFault, AFalseTheoremOnRealsIsRefuted) {
  const auto [n, a] = positive_reals();
  const Outcome plain = prove_for_reals(heron_step(n, a) < a, {}, {});
  EXPECT_EQ(plain.verdict, Status::refuted);
  EXPECT_EQ(plain.evidence, "fails at N = 1, a = 1");
  // Only a solver finds the a between 1000 + 1/3 and 1000 + 1/2.
  const Real gap = Real(3) * a < Real(3001) || Real(2) * a > Real(2001);
  EXPECT_EQ(prove_for_reals(gap, {}, {}).verdict, Status::refuted);
  EXPECT_EQ(prove_for_reals(a > Real(0), {Premise::n_positive}, {}).verdict, Status::undecided);
}

}  // namespace
}  // namespace fibsqrt::detail
