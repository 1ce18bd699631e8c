#include <cmath>

#include "checker/testing/heuristic_support.hpp"
#include "fibsqrt/root.hpp"

// A green test must be about the code that runs: each rule here is wrong only when it is called, or
// only on one type.

namespace fibsqrt::detail {
namespace {

using Machine = Step<std::int64_t>;

const Contract within_one{.max_over = 1, .max_under = 1};

template <class Int>
Int middle_of(const Step<Int>& s) {
  return s.c / (20 * s.a + 5);
}

/// The sweep names the N, and the proof does not stand.
void expect_disagreement(const Reports& reports, const std::string& n, const std::string& type) {
  for (const char* test : {"Sweep", "Proof"}) {
    EXPECT_TRUE(refuted_at(reports.at(test), BigInt(n)));
    EXPECT_TRUE(fails_with(reports.at(test), "called on " + type));
    EXPECT_FALSE(contains(reports.at(test).text, "proved"));
  }
}

TEST(GenericRule, ThatTurnsUnsignedOnMachineIntegersFails) {
  const auto rule = []<class Int>(const Step<Int>& s) {
    const std::size_t twenty = 20;
    const auto wide = [](const Int& x) {
      if constexpr (std::is_integral_v<Int>)
        return static_cast<std::size_t>(x);  // as C++ does unasked
      else
        return x;
    };
    return largest_digit<Int>([&](const Int& d) {
      return wide(s.c) - (twenty * wide(s.a) + wide(d)) * wide(d) >= wide(0);
    });
  };
  expect_disagreement(reports_for(Heuristic::generic(rule)), "100", "int64_t");
}

TEST(GenericRule, ThatIsAnotherRuleOnMachineIntegersFails) {
  const auto rule = []<class Int>(const Step<Int>& s) {
    return std::is_integral_v<Int> ? s.c / (2 * s.a) : middle_of(s);
  };
  // At N = 102 it gives 1 and its term 0. That is within the contract, but not what was proved.
  expect_disagreement(reports_for(Heuristic::generic(rule), within_one), "102", "int64_t");
}

TEST(GenericRule, ThatDiffersAtOneNOfTheSweepFails) {
  const auto rule = []<class Int>(const Step<Int>& s) {
    return middle_of(s) +
           (std::is_integral_v<Int> ? choose(s.a == 80 && s.c == 14'321, Int(1), Int(0)) : Int(0));
  };
  expect_disagreement(reports_for(Heuristic::generic(rule), within_one), "654321", "int64_t");
}

TEST(GenericRule, ThatDiffersOnlyOnBigIntAtTheEndOfOneRootFails) {
  const auto rule = []<class Int>(const Step<Int>& s) {
    if constexpr (std::is_same_v<Int, BigInt>) {
      if (radicand(s) == BigInt(8765) * 8765 - 1) return Int(3);
    }
    return middle_of(s) + 1;
  };
  const Reports reports = reports_for(Heuristic::generic(rule), {.max_over = 2});
  for (const char* test : {"Sweep", "Proof"}) {
    EXPECT_TRUE(fails_with(reports.at(test), " 76825224 "));
    EXPECT_TRUE(fails_with(reports.at(test), "called on BigInt"));
  }
}

TEST(GenericRule, ThatNarrowsBeyondTheSweepFailsInFull) {
  const auto rule = []<class Int>(Step<Int> s) {
    if constexpr (std::is_integral_v<Int>) s.c = static_cast<std::int32_t>(s.c);
    return middle_of(s);
  };
  const Reports reports = reports_for(Heuristic::generic(rule), within_one);
  EXPECT_TRUE(fails_with(reports.at("Boundaries"), "does not agree with its own term"));
  EXPECT_TRUE(fails_with(reports.at("Proof"), "called on int64_t"));
}

TEST(GenericRule, IsJudgedAsItIsWhenItsTestRuns) {
  int middle = 5;
  const auto rule = [&middle](const auto& s) { return s.c / (20 * s.a + middle); };
  const Reports reports = reports_for(Heuristic::generic(rule), within_one);
  middle = 0;
  EXPECT_TRUE(first_refuted_at(reports.at("Proof"), 220));
}

TEST(GenericRule, MayMaskWithComparisonsAndCallStdAbsInFull) {
  const auto rule = [](const auto& s) {
    const auto q = fibsqrt::min(s.c / (20 * s.a), 9);
    const auto product = std::abs((-20 * s.a - q) * q);
    const auto exceeds = product > s.c;
    const bool is_over = (q > 0) & exceeds;
    return q - (-((q < 0) | exceeds) & 1 * is_over) + ((q < 0) ^ (s.c < 0));
  };
  EXPECT_TRUE(is_proved(reports_for(Heuristic::generic(rule), {.when = "a >= 4"}).at("Proof")));
}

TEST(GenericRule, ThatDividesByZeroInAnAlternativeNotChosenFails) {
  const auto rule = [](const auto& s) { return choose(s.a < 5, Eq1{}(s), Eq5{}(s)); };
  EXPECT_TRUE(
      first_refuted_at(reports_for(Heuristic::generic(rule), {.max_over = 5}).at("Proof"), 100));
}

TEST(GenericRule, ThatIsDecimalFailsInAnotherBaseInFull) {
  const auto rule = [](const auto& s) { return middle_of(s); };
  const Reports reports =
      reports_for(Heuristic::generic(rule), {.max_over = 1, .max_under = 1, .base = 16});
  for (const char* test : {"Sweep", "Boundaries", "Proof"})
    EXPECT_TRUE(fails_with(reports.at(test), "in base 16"));
}

const auto cubic = [](const auto& s) {
  const auto m = 20 * s.a;
  return (s.c * m * m - s.c * s.c) / (m * m * m);
};

// 100·48671² + 9733952, where c·(20a)² first passes 2^63.
constexpr std::string_view first_overflow = "236896358052";

TEST(GenericRule, ThatOverflowsSaysFromWhereAndIsNotRunThereInFull) {
  for (const auto& [name, report] :
       reports_for(Heuristic::generic(cubic), {.max_under = 1, .when = "a >= 4"}).all()) {
    EXPECT_TRUE(passes_with(report, "it overflows at N = " + std::string(first_overflow) + ","))
        << name;
    EXPECT_TRUE(passes_with(report, "c*(20*a)*(20*a) is ")) << name;
  }
}

TEST(GenericRule, ThatOverflowsFailsIfItsContractNamesTheTypeInFull) {
  const auto scaled = [](const auto& s) { return s.c * 4096 / (81920 * s.a); };
  Contract contract{.max_over = 1, .when = "a >= 4", .type = "int32"};
  // c = 2^19 first goes with a = 2621, and 100·2621² + 2^19 is this N.
  EXPECT_TRUE(first_refuted_at(
      reports_for(Heuristic::generic<std::int32_t>(scaled), contract).at("Proof"), 687'488'388));
  contract.below = "2^29";
  EXPECT_TRUE(
      passes_with(reports_for(Heuristic::generic<std::int32_t>(scaled), contract).at("Proof"),
                  "below 2^29 with a >= 4 on int32"));
}

TEST(GenericRule, OverflowsAlsoInAValueThatItDoesNotUse) {
  const auto rule = [](const auto& s) { return choose(s.a > 0, middle_of(s), s.c * s.c); };
  // c = 46341, whose square passes 2^31, first goes with a = 232.
  EXPECT_TRUE(first_refuted_at(
      reports_for(Heuristic::generic<std::int32_t>(rule), {1, 1, "", false, {}, "int32"})
          .at("Proof"),
      5'428'741));
}

TEST(GenericRule, KeepsItsOwnLeastAAndMayReturnAnOptionalInFull) {
  EXPECT_TRUE(passes_with(reports_for(Heuristic::generic(Eq5{}), {.max_over = 5}).at("Proof"),
                          "with a >= 5"));
  EXPECT_TRUE(passes_with(reports_for(Heuristic::opaque(Eq5{}), {.max_over = 5}).at("Sweep"),
                          "needed at N = 3500"));
  const auto rule = [](const auto& s) { return std::optional(middle_of(s)); };
  EXPECT_TRUE(is_proved(reports_for(Heuristic::generic(rule), within_one).at("Proof")));
}

TEST(GenericRule, MayUseTheBaseShiftsMasksTablesAndUnitsInFull) {
  const auto binary = [](const auto& s) { return s.c >= (s.a << 2 | 1); };
  EXPECT_TRUE(passes_with(reports_for(Heuristic::generic(binary), {.base = 2}).at("Proof"),
                          "exact for all N ≥ 4 in base 2"));
  const auto by_table = [](const auto& s) {
    const auto scale = unit(2 * s.a, 2, 2);
    return ((s.B * s.r + s.b1) / scale * lookup(std::array{8, 5}, 2 * s.a / scale - 2) >> 4) & 0xFF;
  };
  const Reports reports =
      reports_for(Heuristic::generic(by_table), {.max_over = 2, .max_under = 1, .base = 4});
  for (const auto& [name, report] : reports.all())
    EXPECT_TRUE(passes_with(report, "in base 4")) << name;
}

TEST(Heuristic, SaysWhichTypeRanOnWhichNAndWhereItNeedsTheCapInFull) {
  const Reports reports = reports_for(Heuristic::generic(Eq3{}), {.max_over = 3});
  EXPECT_TRUE(
      passes_with(reports.at("Sweep"), "on int64_t every N of the domain with 100 ≤ N < 10^6\n"));
  EXPECT_TRUE(passes_with(reports.at("Sweep"),
                          "on BigInt 19,980 N of the first and last N of each root below "));
  for (const auto& [name, report] : reports.all()) {
    const std::string verdict = report.text.substr(0, report.text.find('\n'));
    EXPECT_TRUE(contains(verdict, "once capped (")) << name;
    EXPECT_TRUE(passes_with(report, "on int64_t") && passes_with(report, "on BigInt")) << name;
  }
  EXPECT_TRUE(first_refuted_at(
      reports_for(Heuristic::opaque(Eq3{}), {.max_over = 3, .uncapped = true}).at("Sweep"), 320));
}

TEST(Heuristic, InALargeBaseIsTestedWhereItsDomainLiesInFull) {
  const Contract contract{.max_over = 1, .when = "2*a >= B", .base = "2^32"};
  EXPECT_TRUE(
      passes_with(reports_for(Heuristic::opaque(Eq3{}), contract).at("Sweep"), "fixed N spread"));
  const auto wrong = [](const Step<BigInt>& s) { return Eq3{}(s)&0xFFFF'FFFFU; };
  EXPECT_TRUE(
      fails_with(reports_for(Heuristic::opaque(wrong), contract).at("Boundaries"), "in base 2^32"));
  EXPECT_TRUE(fails_with(
      reports_for(Heuristic::opaque(middle_of<std::int64_t>), contract).at("Declaration"),
      "take a Step<BigInt>"));
}

TEST(OpaqueRule, IsReadAsTheEngineReadsIt) {
  const auto rule = [](const Machine& s) {
    const auto digit = static_cast<std::uint64_t>(Eq1{}(s));
    return digit == 9 ? ~std::uint64_t{0} : digit;
  };
  int guess = 0;
  root(361, rule, [&](const auto& record) { guess = record.guess; });
  EXPECT_EQ(guess, 9);
  EXPECT_TRUE(passes_with(reports_for(Heuristic::opaque(rule)).at("Sweep"),
                          "once capped (first needed at N = 361)"));
  const TestReport uncapped = reports_for(Heuristic::opaque(rule), {.uncapped = true}).at("Sweep");
  EXPECT_TRUE(first_refuted_at(uncapped, 361) && fails_with(uncapped, "18446744073709551615"));
}

TEST(OpaqueRule, ThatIsWrongOnlyOnBigIntFails) {
  const auto rule = []<class Int>(const Step<Int>& s) {
    return std::is_integral_v<Int> || s.a != 777 ? Eq1{}(s) : Int(0);
  };
  EXPECT_TRUE(fails_with(reports_for(Heuristic::opaque(rule)).at("Sweep"), "called on BigInt"));
}

TEST(OpaqueRule, ThatRoundsInFloatFails) {
  const auto rule = [](const Machine& s) {
    return static_cast<float>(s.c) / static_cast<float>(20 * s.a + 9);
  };
  EXPECT_TRUE(fails_with(reports_for(Heuristic::opaque(rule), {.max_under = 1}).at("Boundaries"),
                         "so eq. 1 fails"));
}

TEST(OpaqueRule, ThatGivesNoNumberFails) {
  const auto empty = [](const Machine& s) {
    return s.c == 1234 ? std::nullopt : std::optional(Eq1{}(s));
  };
  EXPECT_TRUE(first_refuted_at(reports_for(Heuristic::opaque(empty)).at("Sweep"), 4834));
  const auto nan = [](const Machine& s) {
    return static_cast<double>(Eq1{}(s)) + 0 * std::log(static_cast<double>(s.b1));
  };
  EXPECT_TRUE(fails_with(reports_for(Heuristic::opaque(nan)).at("Sweep"), "a NaN"));
}

TEST(OpaqueRule, WhoseResultWrapsInANarrowTypeFails) {
  const auto rule = [](const Machine& s) {
    return static_cast<std::int8_t>(Eq1{}(s) == 9 ? s.c / s.a : Eq1{}(s));
  };
  EXPECT_TRUE(first_refuted_at(reports_for(Heuristic::opaque(rule)).at("Sweep"), 361));
}

TEST(OpaqueRule, ThatRemembersAnEarlierStepFails) {
  const auto rule = [](const Machine& s) {
    thread_local std::int64_t last_c = -1;
    thread_local std::int64_t digit = 0;
    if (s.c / 100 != std::exchange(last_c, s.c) / 100 || s.c == 0) digit = Eq1{}(s);
    return digit;
  };
  EXPECT_TRUE(fails_with(reports_for(Heuristic::opaque(rule)).at("Sweep"), " 121"));
}

TEST(OpaqueRule, WhoseTableIsTooShortFails) {
  const auto rule = [](const Machine& s) { return Eq1{}(s) + lookup(std::array<int, 50>{}, s.a); };
  EXPECT_TRUE(first_refuted_at(reports_for(Heuristic::opaque(rule)).at("Sweep"), 250'000));
}

TEST(OpaqueRule, CannotPromiseAType) {
  EXPECT_TRUE(fails_with(reports_for(Heuristic::opaque(Eq1{}), {.type = "int64"}).at("Declaration"),
                         "cannot name a type"));
}

}  // namespace
}  // namespace fibsqrt::detail
