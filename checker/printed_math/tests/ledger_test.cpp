#include "checker/claims/ledger.hpp"

#include "checker/printed_math/line_reading.hpp"
#include "checker/printed_math/line_text.hpp"
#include "checker/testing/support.hpp"

namespace fibsqrt::detail {
namespace {

const std::vector<Case>& all_cases() {
  static const std::vector<Case> cases = load_cases();
  return cases;
}

Status verdict_of(const std::string& keys) {
  const std::string head = "[[claim]]\nid = 'x'\ncase = 'practica-864'\nstatement = 'x'\n";
  return parse_ledger(head + keys, "ledger", all_cases()).at(0).check().verdict;
}

TEST(Ledger, RefutesEachKindOfFalseLine) {
  for (const std::string line :
       {"1 == 1 == 2", "2 == 1 == 1", "1 < 2 == 3", "5 == 5 && 1 == 0", "7/2 == 3", "4@1 == 4",
        "1/0 == 1/0", "all(d, d < 9)", "largest(d, d < 0) == 0", "same(1 < 2, 2 < 1)", "eq2(8)",
        "columns(1) == 8", "place(99) == 0", "in_abaci(864) == 1", "from_floor(10, 1) == 3"}) {
    EXPECT_EQ(verdict_of("holds = ['1 == 1', '" + line + "']"), Status::refuted) << line;
  }
  EXPECT_EQ(verdict_of("holds = ['join(4@2, b1) == 46 < 47 == 94/2']"), Status::holds);
}

TEST(Ledger, CallsSomethingAnErratumOnlyIfItFailsAsPrintedAndHoldsCorrected) {
  const auto erratum = [](const std::string& printed, const std::string& corrected) {
    return verdict_of("printed = 'p'\ncorrect = 'c'\nfails = ['" + printed + "']\nholds = ['" +
                      corrected + "']");
  };
  EXPECT_EQ(erratum("N == 854", "N == 864"), Status::erratum);
  EXPECT_EQ(erratum("N == 864", "N == 864"), Status::refuted);
  EXPECT_EQ(erratum("N == 854", "N == 865"), Status::refuted);
  EXPECT_TRUE(refuses([&] { erratum("M == 854", "N == 864"); }, "ledger:7: unknown name 'M'"));
}

TEST(Ledger, ReadsFractionsSideBySideAndTheSyntaxOfFormulas) {
  for (const std::string line :
       {"½ ¼ = ¾", "1/2 1/4 = 3/4", "2 ½ ¼ = 11/4", "3½ = 7/2", "1/½ = 2", "½² = ¼", "√¼ = ½",
        "7 % 2 = 1", "-7 % 2 = 1", "min(3, ½) + max(1, 2) = 2½", "abs(1 - 3) = 2", "1 = 2 || 2 = 2",
        "!(1 = 2)", "1_000 = 1e3 = 0o1750", "７４３ = 743", "1.05 = 21/20"}) {
    EXPECT_EQ(verdict_of("holds = ['" + line + "']"), Status::holds) << line;
  }
  for (const std::string line : {"½ ¼ = 4/9", "1 = 2 || 2 = 3", "7 % 0 = 7", "min(1, 2) = 2"})
    EXPECT_EQ(verdict_of("holds = ['" + line + "']"), Status::refuted) << line;
  EXPECT_EQ(verdict_of("holds = ['½ 3 = 7/2', '1/400 1/20 85 = 85 + 1/20 + 1/400']"),
            Status::holds);
  EXPECT_EQ(verdict_of("holds = ['½ 3 = 3/2']"), Status::undecided);
}

TEST(Ledger, CallsNoLineFalseThatHoldsOnAnotherReading) {
  for (const std::string line :
       {"8.754 = 93² + 105", "√10 > 3,162", "6/2(1 + 2) = 1", "√4/9 = 2/3"})
    EXPECT_EQ(verdict_of("holds = ['" + line + "']"), Status::undecided) << line;
  EXPECT_EQ(verdict_of("holds = ['8.754 = 93² + 106']"), Status::refuted);
  EXPECT_EQ(verdict_of("holds = ['8.754 = 93² + 105', '1 = 2']"), Status::refuted);
}

TEST(Ledger, RefusesAClaimThatChecksNothing) {
  EXPECT_TRUE(refuses([] { verdict_of(""); }, "needs lines"));
  EXPECT_TRUE(refuses([] { verdict_of("holds = ['1 == 1 && 46 - 36']"); }, "states nothing"));
}

TEST(Ledger, CallsALineMalformedOnlyIfItIs) {
  const std::string rest = "printed = 'p'\ncorrect = 'c'\nholds = ['1 = 1']\nmalformed = ";
  EXPECT_EQ(verdict_of(rest + "['(1 = 1']"), Status::erratum);
  EXPECT_EQ(verdict_of(rest + "['(1) = 1']"), Status::refuted);
}

TEST(Ledger, SaysWhereTomlHasEatenABackslash) {
  EXPECT_TRUE(refuses([] { verdict_of("holds = ['1 = 1',\n\"\\frac{1}{2} = 0.5\"]"); },
                      "ledger:6: in double quotes"));
  EXPECT_TRUE(refuses([] { verdict_of("holds = [\"\\sqrt{4} = 2\"]"); }, "in single quotes"));
}

TEST(Line, WithNoCaseIsProvedForEveryNOrRefutedAtItsSmallestInFull) {
  for (const char* line : {"(a + r/(2a))² − N = (r/(2a))²", "N − (10a + α₀)² ≤ 2(10a + α₀)",
                           "√N − a = r/(√N + a)", "r > 0 ⇒ ⌈√N⌉ = a + 1"}) {
    const Outcome outcome = check_line(line, nullptr);
    EXPECT_EQ(std::tuple(outcome.verdict, outcome.method),
              std::tuple(Status::holds, Method::proved))
        << outcome.evidence;
  }
  for (const auto& [line, n] : std::vector<std::pair<std::string, std::string>>{
           {"⌊(10r + β₁)/2a⌋ ≤ α₀", "120"},
           {"a ≥ 5 ⇒ ⌊r/⌊2a/10⌋⌋ ≤ α₀", "2600"},
           {"√N < a + r/2a", "1"},
           {"1/r > 0", "1"},
           {"⌊√(N + 1)⌋ = a", "3"},
           {"N ≠ 10³⁰ + 7", "1000000000000000000000000000007"}}) {
    EXPECT_TRUE(contains(check_line(line, nullptr).evidence, "first fails at N = " + n + ","))
        << line;
  }
  // Each is true of the first iterate or of the first N, and of no more.
  for (const char* line : {"a_i = a", "$a_i \\le \\sqrt N$", "β₉ = 0", "√N ≈ a + r/(2a + 1)"})
    EXPECT_THROW(check_line(line, nullptr), std::invalid_argument) << line;
}

TEST(Line, IsReadAsItWouldBePasted) {
  for (const char* line : {"4383 − 4 = 4379", "1234 − 35² = 9.", "72,340,000 − 8505² = 4,975",
                           "⌊46/4⌋ = 11", "(3 1/6)² = 10 1/36", "[12 − 8·1]10 + (4 − 4×8) = 12",
                           "23 ≤ 2(10·2 + 9) = 58", "√(9/4) = 1.5", "6.27 < 2√186 − 21 < 6.28",
                           "2^-1 = ½", "72 340 000 = 72.340.000 = 7234·10⁴", "√6.25 = 2.5",
                           "0.5 = 1/2", "1₅0₅4 − α₀² = 23₆", "β₂ − α₁² = 4₂"}) {
    EXPECT_EQ(check_line(line, &find_case(all_cases(), "practica-864")).verdict, Status::holds)
        << line;
  }
  EXPECT_EQ(check_line("4383 − 16 = 4379", nullptr).evidence,
            "false: 4383 − 16 = 4379\n  the left side is 4367, and the right side 4379");
}

Outcome line_in(const std::string& id, const std::string& line) {
  return check_line(line, &find_case(all_cases(), id));
}

TEST(Line, IsReadInTheNotationOfThePaperAsUnicodeAndAsTex) {
  for (const char* line :
       {"2α₁ = 4", "β₂10² = 800", "2(α₁·10 + α₀)α₀ = 522", "α₁² ≤ β₂ = 8, α₁ = 2",
        "3: 2α₁ = 4 (in tens)", "4₂𝟔 − 36 = 10 (in tens)), 𝛼0 = 9", "(β₂, β₁, β₀) = (8, 6, 4)",
        "⌊√8⌋ = 2, and insert the number 2", "The two give α₀ = 9", "2·29 ≥ 23 so α₀ = 9",
        "464/20a = 11.6", "= 46 − 36 = 1₅0₅", "β₃ = 0",
        R"(5:\ 4_2\bm6-(2\alpha_1)\alpha_0 = 10 \text{ (in tens)}\\)",
        R"($\beta_210^2 + \beta_1 10 = {\bf 8}{\bf 6}0$)",
        R"(\left\lfloor\frac{4_2\bm 6}{4_3}\right\rfloor = 11. \quad 2\frac12 = \frac{5}{2})",
        R"(\frac{1}{2}3 = 3.5)", R"(\alpha_0 = 9 \quad \alpha_1 = 2)", "4_26 = 46"}) {
    const Outcome outcome = line_in("practica-864", line);
    EXPECT_EQ(outcome.verdict, Status::holds) << outcome.evidence;
  }
  for (const char* line : {"723400 − 850² = 9₇00", "723400-850^2=9_700", "n = 7234, a = 85"})
    EXPECT_EQ(line_in("liber-abaci-72340000", line).verdict, Status::holds) << line;
  for (const char* line :
       {"2α₁ = 5", "α₁ = 2, α₀ = 8", "(β₂, β₁) = (8, 5)", "α₂ = 0", R"(4_1\bm6 = 46)"})
    EXPECT_EQ(line_in("practica-864", line).verdict, Status::refuted) << line;
}

TEST(Line, WithTwoReadingsIsAmbiguous) {
  EXPECT_TRUE(contains(line_in("practica-864", "4₂6 − 4₃9₄ = 10").evidence, "are multiplied"));
  EXPECT_TRUE(contains(line_in("liber-abaci-743", "N − a² = 14").evidence, "as in §5"));
  EXPECT_EQ(check_line(R"(2^10 \geq 1000)", nullptr).verdict, Status::undecided);
}

TEST(Line, WithDecimalsMayBeRoundedOrCutOff) {
  for (const char* line : {"√8755 − 91 ≈ 2.57", "√8755 − 91 ≈ 2.56", "√743 − 20 = 7.25…",
                           "20 − √743 ≈ −7.26", "[√2, √3] ≈ [1.41..., 1.73...]", "√10 ≈ 3 1/6",
                           "4975/17010 ≈ 1/4", "√2 ≈ 99/70", "4375 ≈ 4400"})
    EXPECT_EQ(check_line(line, nullptr).verdict, Status::holds) << line;
  for (const char* line : {"√8755 − 91 ≈ 2.58", "√8755 − 91 ≈ 2.55", "√743 − 20 = 7.24…", "√10 ≈ 5",
                           "4975/17010 ≈ 1/2 + 1/7", "99 ≈ 97"})
    EXPECT_EQ(check_line(line, nullptr).verdict, Status::refuted) << line;
}

TEST(Line, ThatIsFalseNamesItsLinkAndAPowerThatMayBeFlattened) {
  EXPECT_TRUE(contains(check_line("4383 − 2² = 4383 − 16 = 4379", nullptr).evidence,
                       "in 4383 − 2² = 4383 − 16, the left side is 4379, and the right side 4367"));
  const Outcome flat = check_line("104 − 92 = 23", nullptr);
  EXPECT_EQ(flat.verdict, Status::refuted);
  EXPECT_TRUE(
      contains(flat.evidence, "may have been flattened, as a PDF does: 104 − 9² = 23 is true"));
}

TEST(Line, IsNeverJudgedByARoundedRoot) {
  const std::string sixty = "1.414213562373095048801688724209698078569671875376948073176679";
  for (const std::string& line :
       {std::string("(√2)² < 2"), std::string("√8 = 2√2"), "√2 = " + sixty})
    EXPECT_TRUE(refuses([&] { check_line(line, nullptr); }, "square them")) << line;
  EXPECT_TRUE(contains(check_line("√2 = 1.4142", nullptr).evidence,
                       "√2 = 1.4142\n  the left side is 1.414213…"));
}

TEST(Line, IsRefusedIfItHasNoMeaningOrNoEnd) {
  const std::vector<std::pair<std::string, std::string>> faults{
      {"4383 − 4", "states nothing"},
      {"4383 − = 4", "column"},
      {"⌊√8⌋ + § = 2", "column 8: unexpected '§'\n  ⌊√8⌋ + § = 2\n         ^"},
      {R"(1 + \sum 2 = 3)", "column 5: unknown command"},
      {"((1 + 2) = 3", "column 1: this bracket is not closed"},
      {"2 times 3 = 6", "'times' is not read"},
      {"twice 3 = 6", "'twice' is not read"},
      {"10 without 3 = 7", "words stand within"},
      {"flor(7/2) = 3", "did you mean 'floor'"},
      {"√10 < 3,17", "decimals take a point"},
      {"√2 ≈ √3 − √(1/9)", "how near"},
      {"eq1(0)", "only in a case"},
      {"4₂ = 4", "only in a case"},
      {"floor(1, 2) = 1", "cannot take 2 arguments"},
      {"√(0 - 1) < 5", "negative"},
      {"9^9^9 > 0", "no whole number from"},
      {"(9^4000)^4000 > 0", "too large"},
      {"all(a, all(b, all(c, all(d, all(e, all(f, all(g, a = a)))))))", "too long"}};
  for (const auto& fault : faults)
    EXPECT_TRUE(refuses([&] { check_line(fault.first, nullptr); }, fault.second)) << fault.first;
}

TEST(Line, IsShownAsArithmeticWithItsNotationExplained) {
  const Syntax line = parse_line("join(4@7, 3@7, 3) - (2 - b0)*2@4^2 <= floor(1/(2*3))");
  EXPECT_EQ(line_text(line), "4₇3₇3 − (2 − β₀)·2₄² ≤ ⌊1/(2·3)⌋");
  EXPECT_EQ(notation_of({line}).at(0), "4₇ is the 4 that step 7 writes in the table");
}

}  // namespace
}  // namespace fibsqrt::detail
