#include "checker/property/verdict.hpp"

#include <gtest/gtest.h>

#include <fibsqrt/detail/decimal.hpp>

namespace fibsqrt::detail {
namespace {

Counterexample failure_at(int n, bool smallest = false, int base = 10) {
  return {last_step_of(n, base), {}, smallest};
}

const Evidence by_two_solvers{.witness = last_step_of(100), .unsat = {{"z3", "cvc5"}}};
const Evidence by_one_solver{.witness = last_step_of(100), .unsat = {{"cvc5"}}};
const Evidence by_exhaustion{.witness = last_step_of(100), .clear_below = 5000};

/// The verdicts if one solver is enough, and if both are needed.
std::pair<Verdict, Verdict> verdicts(const Evidence& evidence,
                                     const std::optional<BigInt>& end = 5000) {
  return {verdict_from({.end = end}, evidence, Standard::proof),
          verdict_from({.end = end}, evidence, Standard::two_solvers)};
}

constexpr std::pair always_proved{Verdict::proved, Verdict::proved};
constexpr std::pair proved_unless_both{Verdict::proved, Verdict::undecided};
constexpr std::pair never_proved{Verdict::undecided, Verdict::undecided};

TEST(Verdict, IsUndecidedWithoutAProofHoweverFarASweepWent) {
  EXPECT_EQ(verdicts({}), never_proved);
  EXPECT_EQ(
      verdicts({.witness = last_step_of(100), .clear_below = power_of_ten(100)}, std::nullopt),
      never_proved);
}

TEST(Verdict, OfATestIsCheckedUnlessItWasEmptyOrExhaustive) {
  EXPECT_EQ(verdict_from({.end = 5001}, by_exhaustion, Standard::test), Verdict::checked);
  EXPECT_EQ(verdict_from({.end = 5000}, by_exhaustion, Standard::test), Verdict::proved);
  EXPECT_EQ(verdict_from({.base = any_base, .end = 5000}, by_exhaustion, Standard::test),
            Verdict::checked);
  EXPECT_EQ(verdict_from({}, {}, Standard::test), Verdict::undecided);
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
  evidence.unsat.from = evidence.clear_below = 900;
  EXPECT_EQ(verdicts(evidence), proved_unless_both);
  --evidence.clear_below;
  EXPECT_EQ(verdicts(evidence), never_proved);
}

TEST(Verdict, ProvesNothingOfADomainThatMayBeEmpty) {
  for (Evidence evidence : {by_two_solvers, by_exhaustion}) {
    evidence.witness.reset();
    EXPECT_EQ(verdicts(evidence), never_proved);
  }
}

TEST(Verdict, IsRefutedByACounterexampleWhateverProofsContradictIt) {
  for (Evidence evidence : {Evidence{}, by_two_solvers, joined(by_exhaustion, by_two_solvers)}) {
    evidence.counterexample = failure_at(120);
    EXPECT_EQ(verdicts(evidence), std::pair(Verdict::refuted, Verdict::refuted));
  }
}

TEST(Verdict, TakesNoProofFromSolversThatContradictEachOther) {
  Evidence evidence = by_one_solver;
  evidence.unsat.disputed = true;
  EXPECT_EQ(verdicts(evidence), never_proved);
  EXPECT_EQ(verdicts(joined(evidence, by_two_solvers)), never_proved);
  EXPECT_EQ(verdicts(joined(evidence, by_exhaustion)), proved_unless_both);
}

TEST(Evidence, WhenJoinedKeepsTheFirstCounterexampleAndWhatIsKnownOfIt) {
  const auto first = [](const Counterexample& x, const Counterexample& y) {
    const Counterexample one = joined({x}, {y}).counterexample.value();
    const Counterexample other = joined({y}, {x}).counterexample.value();
    EXPECT_EQ(std::pair(one.instance.n, one.smallest), std::pair(other.instance.n, other.smallest));
    return std::pair(static_cast<int>(one.instance.n), one.smallest);
  };
  EXPECT_EQ(first(failure_at(300, true), failure_at(200)), std::pair(200, false));
  EXPECT_EQ(first(failure_at(200, true), failure_at(200)), std::pair(200, true));
  EXPECT_EQ(first(failure_at(900, false, 3), failure_at(200)), std::pair(900, false));
  EXPECT_TRUE(joined({failure_at(200)}, by_two_solvers).counterexample);
}

TEST(Evidence, WhenJoinedAddsNothing) {
  const Evidence sum = joined({.clear_below = 400}, {.clear_below = 300});
  EXPECT_EQ(sum.clear_below, 400);
  EXPECT_FALSE(sum.witness);
}

}  // namespace
}  // namespace fibsqrt::detail
