#include "checker/digit_rules/check.hpp"
#include "checker/digit_rules/regress/rules_file.hpp"
#include "checker/io/file.hpp"
#include "checker/testing/heuristic_support.hpp"
#include "fibsqrt/rules.hpp"

// C++ rules that give their remainder beside their digit.

namespace fibsqrt::detail {
namespace {

/// Zimmermann's step. Each bit of `flipped` changes one sign of its update.
struct ZimmermannStep {
  unsigned flipped = 0;

  template <class Int>
  std::pair<Int, Int> operator()(const Step<Int>& s) const {
    const auto sign = [&](unsigned bit) { return (flipped >> bit & 1U) != 0 ? -1 : 1; };
    const Int u = s.B * s.r + s.b1;
    const Int q = u / (2 * s.a);
    const Int high = u % (2 * s.a) * s.B;
    const Int rest = high + sign(0) * s.b0 - sign(1) * q * q;
    if (high + s.b0 >= q * q) return {q, rest};
    return {q - 1, rest + sign(2) * 2 * (s.B * s.a + sign(3) * q) - sign(4)};
  }
};

const Contract in_words{.when = "2*a >= B", .base = "2^32"};

TEST(Remainder, OfZimmermannsStepIsProvedAndWrittenAsAFormula) {
  SKIP_WITHOUT("z3");
  const Scratch folder;
  const ScopedVariable rules("FIBSQRT_RULES_DIR", folder.path().string());
  const TestReport proof = reports_for(Heuristic::generic(ZimmermannStep{}), in_words).at("Proof");
  for (const char* part : {"proved: ", "meets eq. 2", "the digit and the remainder"})
    EXPECT_TRUE(passes_with(proof, part));
  const RuleUnderTest written =
      parse_rules(read_text(folder.path() / "Mine.toml"), "file").at(0).subject;
  EXPECT_TRUE(written.has_remainder());
  EXPECT_EQ(check(written, {{}, {}, 0}).verdict, Verdict::proved);
}

TEST(Remainder, OfZimmermannsStepIsRefutedWithAnyOneSignChangedInFull) {
  for (unsigned bit = 0; bit < 5; ++bit) {
    const TestReport proof =
        reports_for(Heuristic::generic(ZimmermannStep{1U << bit}), in_words).at("Proof");
    EXPECT_TRUE(fails_with(proof, "\n  remainder ")) << bit;
  }
}

TEST(Remainder, ThatIsWrongAtOneFarNIsFoundByTheProofInFull) {
  const auto rule = [](const auto& s) {
    const auto d = Eq1{}(s);
    if (s.a - 7 == 1'000'000'000'000 && s.b1 == 3 && s.r == 0)
      return std::pair(d, residual(s, d) + 1);
    return std::pair(d, residual(s, d));
  };
  // 100·(10^12 + 7)² + 30
  EXPECT_TRUE(first_refuted_at(reports_for(Heuristic::generic(rule)).at("Proof"),
                               BigInt("100000000001400000000004930")));
}

TEST(Remainder, OfAnOpaqueRuleIsJudgedAtEachNAndForItsCappedDigit) {
  const auto wrong_at = [](std::int64_t c) {
    return Heuristic::opaque([c](const Step<std::int64_t>& s) {
      const std::int64_t guess = Eq3{}(s);
      return std::optional(
          std::pair(guess, residual(s, cap(guess)) + (s.a == 77 && s.c == c ? 1 : 0)));
    });
  };
  EXPECT_TRUE(passes_with(reports_for(wrong_at(-1), {3}).at("Sweep"), "with its remainder"));
  EXPECT_TRUE(first_refuted_at(reports_for(wrong_at(1234), {3}).at("Sweep"), 594'134));
  // Eq. 3 first gives 10 at N = 300.
  EXPECT_TRUE(first_refuted_at(reports_for(wrong_at(-1), {99, 0, "", true}).at("Sweep"), 300));
}

TEST(Remainder, MustFitTheTypeAndAgreeOnEachBackendInFull) {
  const auto estimate = []<class Int>(const Step<Int>& s) {
    const Int d = std::min<Int>(s.c / (20 * s.a), 9);
    return std::pair<Int, Int>(d, s.c - (20 * s.a + d) * d);
  };
  EXPECT_TRUE(is_proved(
      reports_for(Heuristic::generic<std::int32_t>(estimate), {3, 0, "", false, 99'999, "int32"})
          .at("Proof")));
  // At 120 the digit is 1 over, so its remainder is −1.
  EXPECT_TRUE(first_refuted_at(
      reports_for(Heuristic::generic<std::uint32_t>(estimate), {3, 0, "", false, 99'999, "uint32"})
          .at("Proof"),
      120));
  const auto two_faced = []<class Int>(const Step<Int>& s) {
    return std::pair<Int, Int>(Eq1{}(s), residual(s, Eq1{}(s)) + (std::is_integral_v<Int> ? 1 : 0));
  };
  EXPECT_TRUE(
      fails_with(reports_for(Heuristic::generic(two_faced)).at("Proof"), "called on int64_t"));
}

}  // namespace
}  // namespace fibsqrt::detail
