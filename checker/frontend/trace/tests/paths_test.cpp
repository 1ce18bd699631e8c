#include <algorithm>

#include "checker/digit_rules/check.hpp"
#include "checker/digit_rules/regress/rules_file.hpp"
#include "checker/frontend/formula/formula.hpp"
#include "checker/frontend/formula/term_text.hpp"
#include "checker/frontend/trace/exploration.hpp"
#include "checker/io/error.hpp"
#include "checker/io/file.hpp"
#include "checker/search/random/numbers.hpp"
#include "checker/testing/heuristic_support.hpp"
#include "checker/testing/random_property.hpp"
#include "fibsqrt/rules.hpp"
#include "properties/heuristics/heuristics.hpp"

// C++ rules as they are written, with their ifs and loops.

namespace fibsqrt::detail {
namespace {

constexpr examples::Schoolbook schoolbook;

TEST(Paths, OfTheSchoolbookRuleAreProvedAndWrittenAsARulesFile) {
  const Scratch folder;
  const ScopedVariable wanted("FIBSQRT_RULES_DIR", (folder.path() / "new").string());
  const TestReport report = proof_of_rule(schoolbook);
  EXPECT_TRUE(
      passes_with(report, "proved: Mine is exact for all N ≥ 100, on unbounded integers\n"));
  const NamedRule read = parse_rules(read_text(folder.path() / "new/Mine.toml"), "file").at(0);
  EXPECT_EQ(read.name, "Mine");
  EXPECT_EQ(check(read.subject, {{}, {}, 0}).verdict, Verdict::proved);
}

TEST(Paths, WithAnIfForTheWhileAreRefutedAt220) {
  const auto rule = [](const auto& s) {
    auto d = s.c / (20 * s.a);
    if (d > 9) d = 9;
    if ((20 * s.a + d) * d > s.c) --d;
    return d;
  };
  EXPECT_TRUE(first_refuted_at(proof_of_rule(rule), 220));
}

const auto wrong_at_one_far_n = [](const auto& s) {
  auto d = schoolbook(s);
  if (s.a == 123456789012 && s.c == 7) return d + 1;
  return d;
};

TEST(Paths, ThatOnlyOneFarNTakesAreFound) {
  EXPECT_TRUE(
      first_refuted_at(proof_of_rule(wrong_at_one_far_n), BigInt("1524157875315348393614407")));
}

TEST(Paths, AreAddedAsATestMeetsThemWhereThereIsNoSolverInFull) {
  const Scratch empty;
  const ScopedVariable path("PATH", empty.path().string());
  const auto rule = [](const auto& s) {
    return s.a * 3 == 231 && s.c * 3 == 3702 ? Eq1{}(s) : schoolbook(s);
  };
  const Reports reports = reports_for(Heuristic::generic(rule));
  EXPECT_TRUE(passes_with(reports.at("Sweep"), " explored\n"));
  EXPECT_TRUE(is_undecided(reports.at("Proof")));
  EXPECT_TRUE(passes_with(reports_for(Heuristic::generic(rule), {.below = 999'999}).at("Proof"),
                          "exhaustion"));
}

TEST(Paths, GiveGuardsClampsAndCastsTheirMeaningInCppInFull) {
  const auto rule = []<class Int>(const Step<Int>& s) -> Int {
    if (s.c == 0 || 20 * s.a / s.c > 0) return 0;
    const bool is_high = s.r != 0 && s.a / s.r < 1;
    static constexpr int same[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9};  // NOLINT(*-c-arrays)
    Int d = same[static_cast<std::size_t>(std::clamp<Int>(s.c / (20 * s.a), 0, 9))];
    switch (static_cast<int>(d - 5)) {
      case -4: return s.c > 20 * s.a;
      case 4: d = is_high ? std::max<Int>(d, 3) : d; break;
      default: break;
    }
    for (; residual(s, d) < 0; d -= 1) continue;
    return d;
  };
  EXPECT_TRUE(is_proved(proof_of_rule(rule)));
}

TEST(Paths, CountAnOperationOnlyWhereItIsExecutedInFull) {
  const auto guarded = [](const auto& s) { return s.a < 5 ? Eq1{}(s) : Eq5{}(s); };
  EXPECT_TRUE(is_proved(proof_of_rule(guarded, {.max_over = 5})));
  const auto squares_below = [](int end) {
    return [end](const auto& s) { return s.c < end && s.c * s.c < 0 ? s.c : Eq3{}(s); };
  };
  const Contract narrow{.max_over = 3, .below = "2^32", .type = "int32"};
  EXPECT_TRUE(passes_with(proof_of_rule<std::int32_t>(squares_below(46'341), narrow), "on int32"));
  // c = 46341, whose square passes 2^31, first goes with a = 232.
  EXPECT_TRUE(
      first_refuted_at(proof_of_rule<std::int32_t>(squares_below(46'342), narrow), 5'428'741));
}

TEST(Paths, ThatThrowGiveNothingOrCastTooMuchAreUndefinedInFull) {
  const auto throws = [](const auto& s) {
    if (s.a - 1 == 5'000'000 && s.c == 3) throw std::range_error("no entry");
    return Eq1{}(s);
  };
  const TestReport report = proof_of_rule(throws);
  EXPECT_TRUE(refuted_at(report, 2'500'001'000'000'103) && fails_with(report, "threw 'no entry'"));
  const auto empty = [](const auto& s) {
    return s.c == 250 ? std::nullopt : std::optional(Eq1{}(s));
  };
  EXPECT_TRUE(first_refuted_at(proof_of_rule(empty), 350));
  const auto casts = [](const auto& s) { return Eq1{}(s) + 0 * static_cast<std::int8_t>(s.a); };
  EXPECT_FALSE(proof_of_rule(casts).passed);
}

TEST(Paths, OfALoopThatNeverEndsAreRefutedInFull) {
  const ScopedVariable patience("FIBSQRT_PATIENCE", "50ms");
  const auto rule = [](const auto& s) {
    auto d = schoolbook(s);
    for (volatile bool on = true; s.a - 1 == 5'000'000 && s.c == 3 && d < 10 && on;) d = -d * 0;
    return d;
  };
  EXPECT_TRUE(fails_with(proof_of_rule(rule), " 2500001000000103 "));
}

const auto by_leading_digit = []<class Int>(const Step<Int>& s) {
  Int leading = 2 * s.a;
  Int scale = 10;
  for (; leading >= 10; leading /= 10) scale *= 10;
  return s.c / (leading * scale);
};

TEST(Paths, WithoutEndLeaveTheProofUndecidedAndTheOtherTestsRunningInFull) {
  const Scratch folder;
  const ScopedVariable wanted("FIBSQRT_RULES_DIR", folder.path().string());
  const Reports reports = reports_for(Heuristic::generic(by_leading_digit), {.max_over = 5});
  for (const char* part : {"undecided", "more than 300 decisions", "unit", "below", "not written"})
    EXPECT_TRUE(fails_with(reports.at("Proof"), part));
  EXPECT_TRUE(passes_with(reports.at("Sweep"), "called as an opaque rule"));
  EXPECT_TRUE(is_proved(proof_of_rule(by_leading_digit, {.max_over = 5, .below = "10^10"})));
}

TEST(Paths, OfARuleWithChooseMayBeMoreThanTheLimitInFull) {
  const auto rule = [](const auto& s) {
    auto sum = 0 * s.a;
    for (int bit = 0; bit < 12; ++bit) sum += choose((s.c >> bit & 1) == 1 && s.a > 0, 1, 0);
    return Eq3{}(s) + choose(sum < 0, 1, 0);
  };
  EXPECT_TRUE(passes_with(proof_of_rule(rule, {.max_over = 3}), "both sides of each &&"));
  // Taken so, this one would divide by zero, which it does not.
  const auto guarded = [=](const auto& s) {
    return rule(s) + choose(s.r != 0 && 1 / s.r > 1, 1, 0);
  };
  EXPECT_TRUE(is_undecided(proof_of_rule(guarded, {.max_over = 3})));
}

TEST(Paths, OfARuleThatRemembersAreNoTermInFull) {
  const auto rule = [calls = std::make_shared<std::atomic<int>>()](const auto& s) {
    return s.a > -++*calls ? Eq1{}(s) : s.a;
  };
  EXPECT_TRUE(fails_with(proof_of_rule(rule), "does not depend on its step alone"));
}

TEST(Paths, OfARuleWithACacheAreNoTermWhateverRanBeforeInFull) {
  const auto rule = []<class Int>(const Step<Int>& s) {
    thread_local Int key = -1;
    thread_local Int divisor = 1;
    if (s.a % 1'000'000'007 != key) {
      key = s.a % 1'000'000'007;
      divisor = 20 * s.a;
    }
    return s.c / divisor;
  };
  const Reports reports = reports_for(Heuristic::generic(rule), {.max_over = 3});
  const std::string alone = proof_of_rule(rule, {.max_over = 3}).text;
  reports.at("Sweep");
  EXPECT_TRUE(fails_with(reports.at("Proof"), "it keeps a value from an earlier call"));
  EXPECT_EQ(reports.at("Proof").text, alone);
}

TEST(Paths, GoThroughAHandlerOnlyWhereTheRealCallDoes) {
  // NOLINTNEXTLINE(bugprone-exception-escape): the test is that nothing of ours escapes it.
  const auto past_its_table = []<class Int>(const Step<Int>& s) noexcept {
    try {
      return s.c / lookup(std::array{1, 20, 40, 60}, s.a);
    } catch (const std::out_of_range&) {
      return Eq3{}(s);
    }
  };
  EXPECT_TRUE(is_proved(proof_of_rule(past_its_table, {.max_over = 3, .below = 10'000})));
  // On symbols the mask throws, which the real call never does.
  const auto hides_our_refusal = [](const auto& s) {
    try {
      return Eq1{}(s) + (s.a & s.c) * 0;
    } catch (...) {
      return Eq1{}(s);
    }
  };
  EXPECT_TRUE(fails_with(proof_of_rule(hides_our_refusal, {.below = 1000}), "one side of a mask"));
}

TEST(Paths, FollowAShiftByAVariableAndBitsThatCannotOverlapInFull) {
  const auto joining = [](int shift) {
    return [=](const auto& s) { return ((s.r << shift) | s.b1) / (s.a << (s.b0 / s.B + 1)); };
  };
  const Contract contract{.max_over = 1, .when = "a >= 8", .base = 16};
  EXPECT_TRUE(is_proved(proof_of_rule(joining(4), contract)));
  EXPECT_TRUE(fails_with(proof_of_rule(joining(3), contract), "refuted"));
  const auto by_negative = [](const auto& s) { return Eq1{}(s) >> (s.a < 9 ? s.a - s.a : -s.a); };
  EXPECT_TRUE(fails_with(proof_of_rule(by_negative), "8100"));
}

TEST(Paths, ThatACastMakesTooManyPointToASourceFileInFull) {
  const auto rule = []<class Int>(const Step<Int>& s) {
    return Int(static_cast<std::uint64_t>((s.r << 31) + (s.b1 >> 1))) / s.a;
  };
  const Contract contract{.max_over = 1, .when = "a >= 2^31", .below = "2^128", .base = "2^32"};
  EXPECT_TRUE(fails_with(proof_of_rule(rule, contract), "`fibsqrt check --source`"));
}

TEST(Paths, AreEachHeldToTheRealCallsInFull) {
  const auto rule = []<class Int>(const Step<Int>& s) {
    if (s.a - 5 == 123456789012 && s.c == 7) return Int(std::is_same_v<Int, BigInt> ? 1 : 0);
    return Eq1{}(s);
  };
  EXPECT_TRUE(fails_with(proof_of_rule(rule), "does not agree with its own term"));
}

/// A rule of random branches and loops that is exact, but at one step if it has a `wrong` one.
struct BranchingRule {
  struct Branch {
    std::size_t variable;
    BigInt threshold;
    std::size_t kind;
  };
  int B = 2;
  std::vector<Branch> branches;
  SolvedStep wrong;
  std::size_t hiding_place = 0;

  explicit BranchingRule(SeededRandom& random) {
    const auto draw = [&](std::size_t bound) {
      return static_cast<std::size_t>(random.below(bound));
    };
    B += static_cast<int>(draw(3));
    const BigInt a = power_of_ten(15) + random.below(power_of_ten(15 + draw(20)));
    wrong = solved_step(a, random.below(max_c(a, B) + 1), B);
    for (std::size_t count = 1 + draw(2); count > 0; --count)
      branches.push_back({draw(4), random.below(power_of_ten(1 + draw(6))), draw(3)});
    hiding_place = draw(3);
  }

  template <class Int>
  bool is_wrong(const Step<Int>& s) const {
    // The constants are shifted, so that only a solver finds them.
    const bool same_c = s.c + 5 == BigInt(wrong.step.c + 5);
    return hiding_place == 0 ? same_c && s.a + 7 == BigInt(wrong.step.a + 7)
                             : !(s.a + 7 != BigInt(wrong.step.a + 7) || !same_c);
  }

  template <class Int>
  requires(!std::is_integral_v<Int>) Int operator()(const Step<Int>& s) const {
    Int d = std::min<Int>(s.c / (2 * B * s.a), B - 1);
    for (const Branch& branch : branches) {
      if (std::array{s.a, s.r, s.b0, s.c}.at(branch.variable) < branch.threshold) continue;
      if (branch.kind == 0) return hiding_place != 2 || !is_wrong(s) ? finish(s, d) : other(s);
      if (branch.kind == 1 && residual(s, d) < 0) --d;
      if (branch.kind == 2 && d < B - 1) ++d;
    }
    return is_wrong(s) ? other(s) : finish(s, d);
  }

  template <class Int>
  Int finish(const Step<Int>& s, Int d) const {
    while (residual(s, d) < 0) --d;
    return is_wrong(s) ? other(s) : d;
  }

  template <class Int>
  Int other(const Step<Int>& /*s*/) const {
    return BigInt((wrong.digit + 1) % B);
  }
};

TEST(Paths, OfRandomRulesWithOneWrongStepAreNeverProvedInFull) {
  int count = 0;
  int found = 0;
  const auto property = [&] {
    SeededRandom random(*rc::gen::resize(rc::kNominalSize, rc::gen::arbitrary<std::uint64_t>()));
    const BranchingRule rule(random);
    ++count;
    // Without the calls of a Proof test, which could find the step by luck.
    const Rule traced = rule_of(Heuristic::generic(rule), "Mine");
    const Exploration exploration(traced, {.base = rule.B});
    const CheckResult checked = check(exploration.subject(), {{}, {.depth = 20}, 0});
    if (checked.verdict == Verdict::proved) RC_FAIL("proved, but wrong at " + rule.wrong.n.str());
    found += checked.counterexample && checked.counterexample->instance.n == rule.wrong.n ? 1 : 0;

    // One path alone leaves the rest undefined.
    Paths one(traced.traced);
    one.follow(last_step_of(743, rule.B));
    RC_ASSERT(Program(one.joined().defined).evaluate(rule.wrong.step) == 0);
    // The formula is the rule.
    const GuardedTerm formula = parse_formula(formula_text(exploration.marked()), rule.B);
    std::vector<SolvedStep> steps = spread_steps(rule.B, 50);
    steps.push_back(rule.wrong);
    for (const SolvedStep& at : steps) {
      RC_ASSERT(Program(formula.defined).evaluate(at.step) != 0);
      RC_ASSERT(Program(formula.value).evaluate(at.step) == rule(at.step));
    }
  };
  ASSERT_TRUE(holds_at_random(property, {.one_case_in = 200, .most_shrinks = 1}));
  EXPECT_GT(4 * found, 3 * count) << "the solvers gave up too often to be tested";
}

}  // namespace
}  // namespace fibsqrt::detail
