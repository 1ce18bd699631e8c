#include "checker/property/strategies.hpp"

#include <future>
#include <numeric>

#include "checker/frontend/formula/formula.hpp"
#include "checker/io/number.hpp"
#include "checker/search/sweep/chunk.hpp"
#include "checker/testing/support.hpp"
#include "fibsqrt/detail/decimal.hpp"

// Each strategy alone, on properties whose counterexamples are known by construction.

namespace fibsqrt::detail {
namespace {

Property failing_where(const std::function<bool(const BigInt&)>& fails, Domain domain = {}) {
  return {std::move(domain), [=](const BigInt& n) { return Trial{{Output()}, fails(n)}; }};
}

/// A property of steps that fails where the formula is true, with its term.
Property failing_at_steps(const std::string& formula, const std::optional<BigInt>& below = {}) {
  const Domain domain = domain_of_steps({.below = below}, {1});
  const Term fails = domain.includes && parse_formula(formula).value;
  Property property = failing_where(
      [goal = Program(fails)](const BigInt& n) { return goal.evaluate(last_step_of(n).step) != 0; },
      domain);
  property.fails = fails;
  return property;
}

/// The counterexample's N, negative if it is not known to be the smallest, and 0 if there is none.
BigInt found_in(const Evidence& evidence) {
  const std::optional<Counterexample>& example = evidence.counterexample;
  if (!example) return 0;
  return example->smallest ? example->instance.n : BigInt(-example->instance.n);
}

const auto is_743_or_960 = [](const BigInt& n) { return (n - 743) * (n - 960) == 0; };

TEST(OnList, StopsAtTheFirstFailureAndTriesOnlyTheDomain) {
  const std::vector<BigInt> numbers{5, 200, 2000, 960, 743};
  const Evidence evidence =
      on_list(failing_where(is_743_or_960, {.first = 100, .testable_below = 2000}), numbers);
  EXPECT_EQ(std::tuple(found_in(evidence), evidence.tested, evidence.clear_below),
            std::tuple(-960, 2, 0));
  const Evidence none = on_list(failing_where(is_743_or_960, {.first = 2001}), numbers);
  EXPECT_FALSE(none.witness || none.counterexample);
}

TEST(OnLongList, GivesTheSameOnAnyThreadsAndClearsOnlyAListWithNoGap) {
  LongList list{.numbers = {1000, 1001}, .is_from_start = true};
  for (std::uint64_t first = 0; first < 1000; first += 10) {
    list.batches.emplace_back([=] {
      std::vector<std::uint64_t> words(10);
      std::iota(words.begin(), words.end(), first);
      return words;
    });
  }
  const Property property = failing_where(is_743_or_960);
  for (const unsigned threads : {1U, 4U}) {
    const Evidence all =
        on_long_list(property, list, {}, {.threads = threads, .stop_at_violation = true});
    EXPECT_EQ(std::tuple(found_in(all), all.tested, all.clear_below), std::tuple(743, 744, 743));
    const Evidence part = on_long_list(property, list, 743, {threads});
    EXPECT_EQ(std::tuple(found_in(part), part.clear_below), std::tuple(0, 743));
  }
  EXPECT_EQ(
      found_in(on_long_list(failing_where([](const BigInt& n) { return n > 1000; }), list, {}, {})),
      1001);
  list.is_from_start = false;
  EXPECT_EQ(on_long_list(property, list, 743, {}).clear_below, 0);
}

TEST(OnLongList, CountsNoBatchThatAThreadHasDoneBeyondTheFailure) {
  std::promise<void> third_is_begun;
  const auto first = [&] {
    third_is_begun.get_future().wait();
    return std::vector<std::uint64_t>{743};
  };
  const auto third = [&] {
    third_is_begun.set_value();
    return std::vector<std::uint64_t>{900};
  };
  const LongList list{.batches = {first, [] { return std::vector<std::uint64_t>{800}; }, third}};
  EXPECT_EQ(on_long_list(failing_where(is_743_or_960), list, {}, {2}).tested, 1);
}

TEST(EachN, GoesOnFromWhatIsKnownAndLeavesOutNeitherEnd) {
  const Property property = failing_where(is_743_or_960);
  EXPECT_EQ(each_n(property, {}, 743).clear_below, 743);
  EXPECT_EQ(found_in(each_n(property, {}, 744)), 743);
  EXPECT_EQ(found_in(each_n(property, {.clear_below = 743}, 2000)), 743);
  EXPECT_EQ(found_in(each_n(property, {.clear_below = 744}, 2000)), 960);
}

TEST(AtRandom, FindsAFaultAtSquaresAndShrinksIt) {
  const auto at_long_squares = [](const BigInt& n) {
    return n >= power_of_ten(40) && pow(floor_sqrt(n), 2) == n;
  };
  const Evidence evidence = at_random(failing_where(at_long_squares), {}, power_of_ten(100));
  EXPECT_EQ(found_in(evidence), -power_of_ten(40));
  const Evidence short_of_it = at_random(failing_where(at_long_squares), {}, power_of_ten(40));
  EXPECT_EQ(std::tuple(found_in(short_of_it), short_of_it.tested, short_of_it.clear_below),
            std::tuple(0, 1000, 0));
}

TEST(AtRandom, ReachesTheLastN) {
  const BigInt last = power_of_ten(40) + 4321;
  EXPECT_EQ(
      found_in(at_random(failing_where([&](const BigInt& n) { return n >= last; }), {}, last + 1)),
      -last);
}

TEST(ByRuns, KnowsTheTrueDigitInTheLoopToo) {
  // The roots of 1,000,003·k are 1000, 1414, 1732, 2000, 2236 and 2449.
  const Term goal = parse_formula("N % 1000003 == 0").value && true_digit() == 9;
  EXPECT_EQ(first_in_chunk(Program(goal), 10, 100, 7'000'000, default_isa()), 6'000'018);
}

TEST(ByRuns, FindsTheLastNOfADomainAndClearsOneThatEndsBeforeIt) {
  // The second has too many pieces for runs, and is left to the loop.
  for (const char* formula : {"a == 1234 && c == 5678", "N % 1000003 == 280822 && a > 1233"}) {
    const BigInt n = 100 * 1234 * 1234 + 5678;
    EXPECT_EQ(found_in(by_runs(failing_at_steps(formula, n + 1), {}, long_search)), n) << formula;
    const Evidence clear = by_runs(failing_at_steps(formula, n), {}, long_search);
    EXPECT_EQ(std::tuple(found_in(clear), clear.clear_below, clear.witness.value().n),
              std::tuple(0, n, 100));
  }
}

TEST(BySolvers, FindAFarCounterexampleOrNoneAndThenTheSmallest) {
  Prover prover({});
  const Property wrong = failing_at_steps("a > 10^30 && c > 76");
  const BigInt a = power_of_ten(30) + 1;
  EXPECT_LE(found_in(by_solvers(wrong, {}, prover)), -(100 * a * a + 77));
  const Evidence known{confirm(wrong, power_of_ten(70) + 99)};
  EXPECT_EQ(found_in(by_descent(wrong, known, prover)), 100 * a * a + 77);
  const Property right = failing_at_steps("r > 2*a");
  EXPECT_EQ(verdict_from(right.domain, by_solvers(right, {}, prover), Standard::proof),
            Verdict::proved);
}

TEST(ByDescent, CallsNoNTheSmallestWhereNoSolverAnswers) {
  const ScopedVariable no_solvers("PATH", "");
  Prover prover({});
  const Property wrong = failing_at_steps("a * a % 1000000000039 == 1 && a > 1");
  const Evidence known{confirm(wrong, 100 * pow(BigInt(1'000'000'000'040), 2))};
  EXPECT_LT(found_in(by_descent(wrong, known, prover)), 0);
}

Counterexample shrunk_from(const Property& property, const BigInt& n) {
  return shrink(property, confirm(property, n), std::chrono::seconds(1));
}

TEST(Shrink, FindsTheThresholdOfAFaultAndStaysInTheDomain) {
  const BigInt edge = power_of_ten(30) + 12'345;
  EXPECT_EQ(shrunk_from(failing_where([&](const BigInt& n) { return n >= edge; }), power_of_ten(90))
                .instance.n,
            edge);
  EXPECT_EQ(shrunk_from(failing_where([](const BigInt& n) { return n > 5; }, {.first = 777}), edge)
                .instance.n,
            777);
}

TEST(Shrink, KeepsAWrongValueIfASmallerNHangs) {
  const Property property{.at = [](const BigInt& n) {
    return Trial{{{.fault = {n < 5000 ? "hang" : "", n < 5000}}}, true};
  }};
  EXPECT_FALSE(shrunk_from(property, 1'000'000).output.fault);
}

TEST(Shrink, SaysIfTheFailureNeedsOtherCalls) {
  int calls = 0;
  EXPECT_FALSE(
      shrunk_from(failing_where([&](const BigInt& /*n*/) { return ++calls == 1; }), 743).repeats);
  EXPECT_TRUE(shrunk_from(failing_where(is_743_or_960), 743).repeats);
}

}  // namespace
}  // namespace fibsqrt::detail
