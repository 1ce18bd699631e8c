#include <algorithm>
#include <cstdlib>

#include "checker/testing/heuristic_support.hpp"
#include "fibsqrt/rules.hpp"

// With a type, a verdict is about what a compiler does on that type. Each smallest N here is also
// found by running the rule on that type.

namespace fibsqrt::detail {
namespace {

const Contract on_int32{.when = "a >= 4", .below = "2^31", .type = "int32"};
const Contract small_int32{.when = "a >= 4", .below = 20'000, .type = "int32"};

template <class Int>
Int first_guess(const Step<Int>& s) {
  return std::min<Int>(s.c / (20 * s.a), 9);
}

TestReport typed_proof(const Heuristic& rule, const Contract& contract) {
  return reports_for(rule, contract).at("Proof");
}

/// The first N from `from` at which the rule is wrong on Int, by counting.
template <class Int, class Rule>
int first_wrong_on(const Rule& rule, int from) {
  int root = 0;
  for (int n = from;; ++n) {
    while ((root + 1) * (root + 1) <= n) ++root;
    const int a = root / 10;
    const int c = n - 100 * a * a;
    if (BigInt(rule(narrowed<Int>(Step<int>{a, c / 100, c / 10 % 10, c % 10, c}))) != root % 10)
      return n;
  }
}

// These rules mix signs on purpose.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wsign-conversion"
#pragma GCC diagnostic ignored "-Wsign-compare"
#pragma GCC diagnostic ignored "-Wtype-limits"

const auto unsigned_twenty = [](const auto& s) {
  const auto q = first_guess(s);
  return s.c - (20U * s.a + q) * q < 0 ? q - 1 : q;
};

const auto above_minus_one = [](const auto& s) {
  auto d = s.B - 1;
  while (d > -1 && (20 * s.a + d) * d > s.c) --d;
  return d;
};

/// No step takes the side that is unsigned.
const auto unsigned_dead_branch = [](const auto& s) {
  const auto q = s.a == 0 ? 0U : first_guess(s);
  return s.c - (20 * s.a + q) * q < 0 ? q - 1 : q;
};

/// Right on int32_t, but wrong with `auto` for `Int`.
const auto converted_back = []<class Int>(const Step<Int>& s) {
  const Int q = first_guess(s);
  const Int twenty_a = 20U * s.a;
  return s.c - (twenty_a + q) * q < 0 ? q - 1 : q;
};

const auto unsigned_but_never_negative = [](const auto& s) {
  const auto q = first_guess(s);
  return (20U * s.a + q) * q > s.c ? q - 1 : q;
};

#pragma GCC diagnostic pop

TEST(OnAType, AnUnsignedLiteralMakesTheDifferenceUnsigned) {
  EXPECT_EQ(first_wrong_on<std::int32_t>(unsigned_twenty, 1600), 1680);
  const TestReport report =
      typed_proof(Heuristic::generic<std::int32_t>(unsigned_twenty), on_int32);
  EXPECT_TRUE(first_refuted_at(report, 1680));
  EXPECT_TRUE(fails_with(report, "is -1, but C++ computes it as uint32"));
}

TEST(OnAType, AConstantThatIsOnlyComparedWithIsConvertedInFull) {
  EXPECT_EQ(first_wrong_on<std::uint32_t>(above_minus_one, 100), 100);
  const TestReport report = proof_of_rule<std::uint32_t>(above_minus_one, {.below = "2^32"});
  EXPECT_TRUE(first_refuted_at(report, 100));
  EXPECT_TRUE(fails_with(report, "the constant -1, but C++ converts it to uint32"));
  // A uint16_t is compared as an int.
  EXPECT_TRUE(is_proved(proof_of_rule<std::uint16_t>(above_minus_one, {.below = 20'000})));
}

TEST(OnAType, AConstantMustFitTheVariableThatHoldsIt) {
  const auto rule = []<class Int>(const Step<Int>& s) {
    const Int q = std::min<Int>(Int(s.c / (20 * s.a)), Int(65'544));
    return (20 * s.a + q) * q > s.c ? q - 1 : q;
  };
  EXPECT_TRUE(fails_with(
      typed_proof(Heuristic::generic<std::int16_t>(rule), {.when = "a >= 4", .below = "2^15"}),
      "the constant 65544"));
}

TEST(OnAType, AShiftCountMustBeBelowTheWidthOfWhatIsShiftedInFull) {
  const auto widened = [](const auto& s) {
    return first_guess(s) + (1L * residual(s, first_guess(s)) >> 32);
  };
  const auto narrow = [](int count) {
    return [=](const auto& s) { return first_guess(s) + (residual(s, first_guess(s)) >> count); };
  };
  const Heuristic formula =
      Heuristic::formula("let q = min(c / (20*a), 9); q + ((c - (20*a + q)*q) >> 32)");
  const TestReport report = typed_proof(formula, on_int32);
  EXPECT_TRUE(first_refuted_at(report, 1600));
  EXPECT_TRUE(fails_with(report, "a shift of int32 needs a count below 32"));
  // In C++ the shift is really made. It traps under a sanitizer, and else gives a wrong digit.
  EXPECT_EQ(proof_of_rule<std::int32_t>(narrow(32), on_int32).verdict, "refuted");
  EXPECT_TRUE(is_proved(proof_of_rule<std::int32_t>(narrow(31), small_int32)));
  EXPECT_TRUE(is_proved(typed_proof(Heuristic::generic<std::int32_t>(widened), small_int32)));
  // Without a type the rule is right, and is just not called on int64_t.
  EXPECT_TRUE(
      passes_with(typed_proof(Heuristic::generic(narrow(64)), {.when = "a >= 4", .below = 20'000}),
                  "a shift of int64 needs a count below 64"));
}

TEST(OnAType, WhatIsMadeOfComparisonsAndLiteralsIsAnInt) {
  const auto rule = [](const auto& s) {
    return Eq1{}(s) + (s.a - 1 == 5'000'000) * 1'000'000 * 1'000'000 * 0;
  };
  const TestReport report = typed_proof(Heuristic::generic(rule), {});
  EXPECT_TRUE(first_refuted_at(report, 2'500'001'000'000'100));
  EXPECT_TRUE(fails_with(report, "C++ computes it as int32"));
}

TEST(OnAType, ARuleWhoseTypesCannotBeSeenIsDecidedOnlyByRunningItInFull) {
  EXPECT_EQ(first_wrong_on<std::int32_t>(unsigned_dead_branch, 1600), 1680);
  EXPECT_TRUE(first_refuted_at(
      typed_proof(Heuristic::generic<std::int32_t>(unsigned_dead_branch), small_int32), 1680));
  const Heuristic right = Heuristic::generic<std::int32_t>(converted_back);
  EXPECT_TRUE(passes_with(typed_proof(right, small_int32), "proved by exhaustion"));
  // These tests sweep no more than 10^6 N.
  EXPECT_TRUE(is_undecided(typed_proof(right, {.when = "a >= 4", .below = 1'001'601})));
}

TEST(OnAType, MixedSignsAreProvedIfNoValueIsNegativeInFull) {
  EXPECT_TRUE(is_proved(
      typed_proof(Heuristic::generic<std::int32_t>(unsigned_but_never_negative), on_int32)));
}

TEST(OnAType, AVerdictNamesTheTypesThatTheCodeRanOn) {
  const auto by_size = []<class Int>(const Step<Int>& s) {
    const Int q = first_guess(s);
    if constexpr (sizeof(Int) <= 4) return q;
    return residual(s, q) < 0 ? q - 1 : q;
  };
  EXPECT_TRUE(fails_with(reports_for(Heuristic::generic(by_size), small_int32).at("Declaration"),
                         "FIBSQRT_TEST(Mine, fibsqrt::Heuristic::generic<std::int32_t>("));
  const Heuristic real = Heuristic::generic<std::int32_t>(by_size);
  const Reports reports = reports_for(real, on_int32);
  for (const char* test : {"Sweep", "Proof"}) {
    EXPECT_TRUE(first_refuted_at(reports.at(test), 1680));
    EXPECT_TRUE(fails_with(reports.at(test), "called on int32_t\n"));
  }
  EXPECT_TRUE(fails_with(typed_proof(real, {.type = "int64"}), "but it is run on int32"));
}

TEST(OnAType, ABranchThatSymbolsNeverTakeIsSaidToBeOnlyCheckedInFull) {
  // It is wrong only at N = 100·4634² + 12345, which is just below 2^31.
  const auto rule = []<class Int>(const Step<Int>& s) -> Int {
    if constexpr (std::is_integral_v<Int>) {
      if (s.a == 4634 && s.c == 12'345) return 9;
    }
    return Eq1{}(s);
  };
  EXPECT_TRUE(passes_with(typed_proof(Heuristic::generic(rule), {}),
                          "for all N ≥ 100, on unbounded integers\n"
                          "  only checked on int64_t: at every N of the domain below 10^6"));
  // A domain that can be swept is, on the type that is named.
  EXPECT_TRUE(first_refuted_at(
      proof_of_rule<std::int64_t>(rule, {.when = "a >= 4634", .below = "2^31"}), 2'147'407'945));
}

TEST(OnAType, ARuleRunsOnUnsignedAndOnWideIntegersInFull) {
  const Contract below_64_bits{.when = "a >= 4", .below = "2^64"};
  EXPECT_TRUE(passes_with(
      typed_proof(Heuristic::generic<std::uint64_t>(unsigned_but_never_negative), below_64_bits),
      "ran on symbols, uint64_t and BigInt\n"));
  const auto wrong_when_wide = []<class Int>(const Step<Int>& s) {
    if constexpr (std::is_same_v<Int, Int128>)
      return static_cast<std::int64_t>(s.c) / (20 * s.a);
    else
      return s.c / (20 * s.a);
  };
  EXPECT_TRUE(fails_with(
      typed_proof(Heuristic::generic<Int128>(wrong_when_wide), {.max_over = 3, .below = "2^127"}),
      "called on int128_t\n"));
}

TEST(OnAType, ARuleThatFailsByItsConversionsIsNotWrittenAsAFormula) {
  const Scratch folder;
  const ScopedVariable wanted("FIBSQRT_RULES_DIR", folder.path().string());
  EXPECT_TRUE(
      fails_with(typed_proof(Heuristic::generic<std::int32_t>(unsigned_twenty), small_int32),
                 "as a formula it would be proved"));
  EXPECT_FALSE(exists(folder.path() / "Mine.toml"));
}

}  // namespace
}  // namespace fibsqrt::detail
