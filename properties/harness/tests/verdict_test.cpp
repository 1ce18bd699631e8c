#include "harness/proof/verdict.hpp"

#include <gtest/gtest.h>

#include <fibsqrt/detail/decimal.hpp>

namespace fibsqrt::detail {
namespace {

Counterexample breach_of(int n, bool smallest = false, int base = 10) {
  return {instance_of(n, base), {}, smallest};
}

const Evidence by_two_solvers{.inhabited = true, .denial = {{"z3", "cvc5"}}};
const Evidence by_one_solver{.inhabited = true, .denial = {{"cvc5"}}};
const Evidence by_exhaustion{.inhabited = true, .clear_below = 5000, .domain_end = 5000};

/// The verdicts if one solver is enough, and if both are needed.
std::pair<Verdict, Verdict> verdicts(const Evidence& evidence) {
  return {verdict_from(evidence, false), verdict_from(evidence, true)};
}

constexpr std::pair always_proved{Verdict::proved, Verdict::proved};
constexpr std::pair proved_unless_both{Verdict::proved, Verdict::undecided};
constexpr std::pair never_proved{Verdict::undecided, Verdict::undecided};

TEST(Verdict, IsUndecidedWithoutAProofHoweverFarASweepWent) {
  EXPECT_EQ(verdicts({}), never_proved);
  EXPECT_EQ(verdicts({.inhabited = true, .clear_below = power_of_ten(100)}), never_proved);
}

TEST(Verdict, NeedsAsManySolversAsAreAskedFor) {
  EXPECT_EQ(verdicts(by_two_solvers), always_proved);
  EXPECT_EQ(verdicts(by_one_solver), proved_unless_both);
}

TEST(Verdict, NeedsTheWholeDomainToBeExhausted) {
  Evidence evidence = by_exhaustion;
  EXPECT_EQ(verdicts(evidence), proved_unless_both);
  --evidence.clear_below;
  EXPECT_EQ(verdicts(evidence), never_proved);
}

TEST(Verdict, JoinsASweepAndTheSolversOnlyWithoutAGap) {
  Evidence evidence = by_two_solvers;
  evidence.denial.from = evidence.clear_below = 900;
  EXPECT_EQ(verdicts(evidence), proved_unless_both);
  --evidence.clear_below;
  EXPECT_EQ(verdicts(evidence), never_proved);
}

TEST(Verdict, ProvesNothingOfADomainThatMayBeEmpty) {
  for (Evidence evidence : {by_two_solvers, by_exhaustion}) {
    evidence.inhabited = false;
    EXPECT_EQ(verdicts(evidence), never_proved);
  }
}

TEST(Verdict, IsRefutedByABreachWhateverProofsContradictIt) {
  for (Evidence evidence : {Evidence{}, by_two_solvers, joined(by_exhaustion, by_two_solvers)}) {
    evidence.breach = breach_of(120);
    EXPECT_EQ(verdicts(evidence), std::pair(Verdict::refuted, Verdict::refuted));
  }
}

TEST(Verdict, TakesNoProofFromSolversThatContradictEachOther) {
  Evidence evidence = by_one_solver;
  evidence.denial.disputed = true;
  EXPECT_EQ(verdicts(evidence), never_proved);
  EXPECT_EQ(verdicts(joined(evidence, by_two_solvers)), never_proved);
  EXPECT_EQ(verdicts(joined(evidence, by_exhaustion)), proved_unless_both);
}

TEST(Evidence, WhenJoinedKeepsTheFirstBreachAndWhatIsKnownOfIt) {
  const auto first = [](const Counterexample& x, const Counterexample& y) {
    const Counterexample one = joined({x}, {y}).breach.value();
    const Counterexample other = joined({y}, {x}).breach.value();
    EXPECT_EQ(std::pair(one.instance.n, one.smallest), std::pair(other.instance.n, other.smallest));
    return std::pair(static_cast<int>(one.instance.n), one.smallest);
  };
  EXPECT_EQ(first(breach_of(300, true), breach_of(200)), std::pair(200, false));
  EXPECT_EQ(first(breach_of(200, true), breach_of(200)), std::pair(200, true));
  EXPECT_EQ(first(breach_of(900, false, 3), breach_of(200)), std::pair(900, false));
  EXPECT_TRUE(joined({breach_of(200)}, by_two_solvers).breach);
}

TEST(Evidence, WhenJoinedAddsNothing) {
  const Evidence sum = joined({.clear_below = 400}, {.clear_below = 300, .domain_end = 500});
  EXPECT_EQ(std::tuple(sum.clear_below, sum.domain_end, sum.inhabited),
            std::tuple(400, 500, false));
}

}  // namespace
}  // namespace fibsqrt::detail
