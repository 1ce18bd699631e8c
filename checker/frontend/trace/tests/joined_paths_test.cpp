#include <algorithm>
#include <set>

#include "checker/frontend/formula/formula.hpp"
#include "checker/frontend/formula/term_text.hpp"
#include "checker/frontend/trace/paths.hpp"
#include "checker/testing/heuristic_support.hpp"
#include "fibsqrt/rules.hpp"

// Each function that joins the paths of a rule is held to what the rule does at every small N. No
// other call of the rule is made, which could hide a fault of theirs.

namespace fibsqrt::detail {
namespace {

/// What joining_rule does at a step, as plain C++ on int has it.
struct Truth {
  int path;
  std::optional<int> value;
  bool overflows_int16 = false;
  bool wraps = false;
  const char* fault = "";
};

const auto joining_rule = []<class Int>(const Step<Int>& s) -> std::optional<Int> {
  if (s.b0 < 3) {
    if (12 / s.b1 > 2) return s.r;
    return s.c * 100;
  }
  if (s.b0 == 3) throw std::range_error("three");
  if (s.b0 == 4) return std::nullopt;
  if (s.b0 == 5) return s.c * 101;
  if (s.b0 == 6) return (s.b1 > 4) - 1U + 0U;
  return 60 / (s.b1 - 7);
};

Truth truth_at(int r, int b1, int b0) {
  const int c = 100 * r + 10 * b1 + b0;
  if (b0 < 3 && b1 == 0) return {1, std::nullopt};
  if (b0 < 3) return 12 / b1 > 2 ? Truth{0, r} : Truth{1, c * 100, c * 100 > 32'767};
  if (b0 == 3) return {2, std::nullopt, false, false, "it threw 'three'"};
  if (b0 == 4) return {3, std::nullopt, false, false, "it gave an empty optional"};
  if (b0 == 5) return {4, c * 101, c * 101 > 32'767};
  if (b0 == 6) return {5, b1 > 4 ? 0 : -1, false, b1 <= 4};
  return {6, b1 == 7 ? std::nullopt : std::optional(60 / (b1 - 7))};
}

void expect_joined_rightly(const Paths& paths, unsigned followed) {
  const GuardedTerm joined = paths.joined();
  for (int c = 0; c < 500; ++c) {
    SCOPED_TRACE(c);
    const Truth truth = truth_at(c / 100, c / 10 % 10, c % 10);
    const bool is_known = (followed >> truth.path & 1U) != 0;
    const Step<BigInt> at = step_at(2, c, 10);
    Evaluator step(at);
    ASSERT_EQ(step.value_of(paths.unexplored()) != 0, !is_known);
    ASSERT_EQ(step.value_of(joined.defined) != 0, is_known && truth.value);
    ASSERT_EQ(paths.fault_at(at), is_known ? truth.fault : "");
    if (!is_known || !truth.value) continue;
    ASSERT_EQ(step.value_of(joined.value), *truth.value);
    ASSERT_EQ(step.value_of(paths.marked()), *truth.value);
    ASSERT_EQ(std::ranges::any_of(joined.computed,
                                  [&](const Computed& it) {
                                    return step.value_of(it.reached && it.value > 32'767) != 0;
                                  }),
              truth.overflows_int16);
    ASSERT_EQ(std::ranges::any_of(joined.hazards,
                                  [&](const Hazard& it) { return step.value_of(it.happens) != 0; }),
              truth.wraps);
  }
}

TEST(JoinedPaths, AreTheRuleOnThePathsThatWereFollowedAndUndefinedElsewhere) {
  constexpr std::array<int, 7> couple_on_path{10, 90, 3, 4, 5, 6, 7};
  for (const unsigned followed : {0x7FU, 0x01U, 0x02U, 0x0CU, 0x40U, 0x55U, 0x2AU, 0x7EU, 0x3FU}) {
    SCOPED_TRACE(followed);
    Paths paths(traced_rule<false>(joining_rule));
    for (std::size_t path = 0; path < couple_on_path.size(); ++path) {
      if ((followed >> path & 1U) == 0) continue;
      EXPECT_TRUE(paths.follow(solved_step(2, couple_on_path[path])).is_new);
      EXPECT_FALSE(paths.follow(solved_step(3, couple_on_path[path] + 100)).is_new);
    }
    expect_joined_rightly(paths, followed);
  }
}

TEST(JoinedPaths, MarkEachPathWithoutAValueByADivisionByZero) {
  Paths paths(traced_rule<false>(joining_rule));
  for (const int c : {10, 3}) paths.follow(solved_step(2, c));
  const GuardedTerm formula = parse_formula(formula_text(paths.marked()));
  for (const auto& [c, is_defined] : {std::pair(10, 1), {90, 0}, {3, 0}, {7, 0}})
    EXPECT_EQ(Program(formula.defined).evaluate(step_at(2, c, 10)), is_defined) << c;
}

TEST(JoinedPaths, HoldToTheTypeAVariableThatIsOnlyComparedOrReturned) {
  Paths paths(traced_rule<false>([](const auto& s) { return s.c > 50 ? s.a : s.b0; }));
  paths.follow(solved_step(200, 300));
  Evaluator step(step_at(200, 300, 10));
  std::set<BigInt> values;
  for (const Computed& it : paths.joined().computed) values.insert(step.value_of(it.value));
  EXPECT_TRUE(values.contains(300) && values.contains(200));
}

template <class Narrow>
void expect_cast_rightly(int least, int most) {
  const auto rule = [](const auto& s) { return 1 * static_cast<Narrow>(s.c - 300); };
  Paths paths(traced_rule<false>(rule));
  const std::array values{-300, -130, -129, -128, -127, -2,  -1,  0,
                          1,    126,  127,  128,  129,  255, 256, 257};
  for (const int x : values) paths.follow(solved_step(9, x + 300));
  const GuardedTerm joined = paths.joined();
  for (const int x : values) {
    Evaluator step(step_at(9, x + 300, 10));
    ASSERT_EQ(step.value_of(joined.defined) != 0, least <= x && x <= most) << x;
    if (x < least || x > most) continue;
    EXPECT_EQ(step.value_of(joined.value), static_cast<Narrow>(x));
  }
  // Each path has one value alone.
  for (const int x : {2, 125})
    EXPECT_EQ(Program(joined.defined).evaluate(step_at(9, x + 300, 10)), 0);
}

TEST(JoinedPaths, CastEachValueThatTheTypeHoldsAndWrapOnlyIntoAnUnsignedType) {
  expect_cast_rightly<std::int8_t>(-128, 127);
  expect_cast_rightly<std::uint8_t>(0, 1000);
}

// The same faults as a user would meet them: only at an N that no sweep or sample reaches.

TEST(JoinedPaths, KeepAnOverflowInAnElseAtAFarN) {
  const auto rule = [](const auto& s) {
    if (s.a - 1 != 20'000 || s.c - 1 != 3'000'000) return Eq3{}(s);
    return Eq3{}(s) + s.c * 1000 * 0;
  };
  EXPECT_TRUE(first_refuted_at(
      reports_for(Heuristic::generic<std::int32_t>(rule), {3, 0, "", false, "2^40", "int32"})
          .at("Proof"),
      40'007'000'101));
}

TEST(JoinedPaths, KeepADivisionByZeroInAConditionAtAFarN) {
  const auto rule = [](const auto& s) {
    if (1 / (3 * s.a - 370'370'367) > 5) return s.a;
    return Eq3{}(s);
  };
  // 100·123456789²
  EXPECT_TRUE(first_refuted_at(reports_for(Heuristic::generic(rule), {3}).at("Proof"),
                               BigInt("1524157875019052100")));
}

}  // namespace
}  // namespace fibsqrt::detail
