#include "checker/frontend/formula/formula.hpp"

#include "checker/contract/rule_under_test.hpp"
#include "checker/io/error.hpp"
#include "checker/testing/random_formula.hpp"
#include "checker/testing/support.hpp"

namespace fibsqrt::detail {
namespace {

/// At N = 743: a = 2, r = 3, b1 = 4, b0 = 3, c = 343.
std::optional<BigInt> at_743(std::string_view formula) {
  return value_at(parse_formula(formula), 743);
}

TEST(Formula, DividesAsPythonAndBindsAsC) {
  const std::vector<std::pair<const char*, int>> values{
      {"-7 / 2", -4},
      {"7 / -2", -4},
      {"-7 % 2", 1},
      {"7 % -2", -1},
      {"-a^2", -4},
      {"2^3^2", 512},
      {"010", 10},
      {"9 - 3 - 2", 4},
      {"1 + 2 * 3 < 8", 1},
      {"3 > 2 > 1", 1},
      {"1 < 3 < 2", 0},
      {"(1 < 3) < 2", 1},
      {"1 < 2 == 2", 1},
      {"2 < 1 < 1/0", 0},
      {"a^0", 1},
      {"a && 7", 1},
      {"0 && 1/0", 0},
      {"1 || 1/0", 1},
      {"a ? 5 : 1/0", 5},
      {"0 ? 1 : 0 ? 2 : 3", 3},
      {"N - B", 733},
      {"0xFf + 0b1_01", 260},
      {"2**3**2", 512},
      {"-a ** 2", -4},
      {"-c >> 3", -43},
      {"1 + a << 2 < 13", 1},
      {"-c & 0xF0", 160},
      {"c & -8", 336},
      {"-c | 5", -339},
      {"a | 4 & 6 == 6", 2},
      {"[12, -14, 16,][a - 1]", -14},
      {"unit(98765, 2)", 1000},
      {"unit(7, 2)", 1},
      {"unit(c, 3, 2)", 64},
      {"let B = 2; let N = 3; let unit = 4; B*N*unit", 24},
      {"largest(d, c/d >= 20*a + d)", 7}};
  for (const auto& entry : values) EXPECT_EQ(at_743(entry.first), entry.second) << entry.first;
  for (const char* text : {"1/0", "c % (a - 2)", "let q = 1/0; 5", "largest(d, 0)", "0 * (1/0)",
                           "[1, 2][a]", "[1, 2][-1]", "unit(-a, 1)"}) {
    EXPECT_EQ(at_743(text), std::nullopt) << text;
  }
}

TEST(Formula, MayBePastedWithTypographicSigns) {
  EXPECT_EQ(Program(parse_formula("largest(d,\u00A0c − 20·a×d − d² ≥ 0 && d ≤ 9)").value).listing(),
            Program(parse_formula("largest(d, c - 20*a*d - d^2 >= 0 && d <= 9)").value).listing());
  EXPECT_EQ(parse_rule(" EQ4 ").name, "eq4");
}

TEST(Formula, ErrorsPointAtTheirColumnAndSuggestAName) {
  const std::vector<std::pair<std::string, std::string>> errors{
      {"c / (20*aa)", "column 9: unknown name 'aa'; did you mean 'a'?"},
      {"c − b2", "column 5: unknown name 'b2'"},
      {"c + x", "\n  c + x\n      ^"},
      {"larges(d, 1)", "did you mean 'largest'?"},
      {"c / 20a", "column 7: expected an operator or the end, found 'a'; a product needs *"},
      {"(c", "column 3: expected ')'"},
      {"a = 1", "equality is =="},
      {"c +\n  $", "line 2, column 3: unexpected '$'"},
      {"0.5", "numbers are whole"},
      {"min(a)", "min takes 2 arguments"},
      {"let a = 1; a", "'a' is taken"},
      {"(let q = 1; q) + q", "unknown name 'q'"},
      {"2^a", "must be a constant"},
      {"c << a", "column 3: the shift must be a constant"},
      {"c >> -1", "must not be negative"},
      {"c & a", "one side of a mask must be a constant"},
      {"0x1G", "'0x1G' is no number in base 16"},
      {"[1, a][r]", "the entries of a table must be constants"},
      {"[1, 2]", "expected the table's index"},
      {"a[1]", "only a table takes an index"},
      {"unit(a, r)", "must be a constant"},
      {"unit(a, 1, 1)", "the radix must be"},
      {"unit(a)", "unit takes 2 or 3 arguments"},
      {"2^-1", "must not be negative"},
      {"4@2", "unexpected '@'"},
      {"t + 0", "unknown name 't'"},
      {" ", "empty"},
      {"eq6", "unknown rule 'eq6'"},
      {"eq5short", "did you mean 'eq5-short'?"}};
  for (const auto& entry : errors)
    EXPECT_TRUE(refuses([&] { parse_rule(entry.first); }, entry.second));
}

TEST(Formula, IsRefusedPastEachLimit) {
  std::string chain = "a";
  for (int i = 0; i < 600; ++i) chain += "+a";
  const std::vector<std::pair<std::string, std::string>> errors{
      {"10^10^10", "limit for an exponent"},
      {"a << 3001", "limit for a shift"},
      {"10^1000", "1000 digits"},
      {std::string(1001, '9'), "1000 digits"},
      {"let x = 10^999*a; x*x*x", "1000 digits"},
      {"let x = a^8; x^9", "degree"},
      {std::string(200, '(') + "a" + std::string(200, ')'), "nested too deeply"},
      {std::string(200, '-') + "a", "nested too deeply"},
      {chain, "in a row"},
      {std::string(4001, ' '), "4000 characters"},
      {"largest(i, largest(j, largest(k, largest(l, largest(m, a > i+j+k+l+m)))))",
       "10000 operations"}};
  for (const auto& entry : errors)
    EXPECT_TRUE(refuses([&] { parse_formula(entry.first); }, entry.second));
}

TEST(Formula, MeansWhatAPlainReferenceSays) {
  expect_for_formulas(1, [](const RandomFormula& formula) -> std::string {
    const GuardedTerm parsed = parse_formula(formula.text);
    for (const BigInt& n : probes) {
      if (value_at(parsed, n) != formula.meaning(last_step_of(n).step))
        return "differs at N = " + n.str();
    }
    return "";
  });
}

TEST(Formula, MeansWhatAPlainReferenceSaysInOtherBases) {
  for (const int B : {2, 37}) {
    expect_for_formulas(
        10,
        [&](const RandomFormula& formula) -> std::string {
          const GuardedTerm parsed = parse_formula(formula.text, B);
          for (const BigInt& n : probes) {
            if (value_at(parsed, n, B) != formula.meaning(last_step_of(n, B).step))
              return "differs at N = " + n.str();
          }
          return "";
        },
        B);
  }
  EXPECT_TRUE(refuses([] { parse_formula("largest(d, d < a)", 257); }, "a base of at most 256"));
}

TEST(Formula, IsParsedOrRefusedWhenACharacterIsLost) {
  expect_for_formulas(5, [](const RandomFormula& formula) -> std::string {
    for (std::size_t i = 0; i < formula.text.size(); ++i) {
      const std::string damaged = std::string(formula.text).erase(i, 1);
      try {
        parse_formula(damaged);
      } catch (const std::invalid_argument& error) {
        if (!damaged.empty() && !contains(error.what(), "column ")) return error.what();
      }
    }
    return "";
  });
}

TEST(Term, DividesAsCppDoesInAGenericRule) {
  const GuardedTerm traced =
      trace_rule([](const auto& s) { return (s.b0 - 10) / s.a * 10 + (s.b0 - 10) % s.a; });
  EXPECT_EQ(value_at(traced, 743), -7 / 2 * 10 + -7 % 2);
  // C++ divides before choose() can choose.
  EXPECT_EQ(value_at(trace_rule([](const auto& s) { return choose(s.r == 0, 0, s.c / s.r); }), 100),
            std::nullopt);
}

}  // namespace
}  // namespace fibsqrt::detail
