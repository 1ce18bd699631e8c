#include "checker/digit_rules/regress/regress.hpp"

#include "checker/io/decode.hpp"
#include "checker/io/error.hpp"
#include "checker/io/text.hpp"
#include "checker/testing/support.hpp"

namespace fibsqrt::detail {
namespace {

const std::string one_rule = "[[rule]]\nname = 'mine'\nformula = 'eq4'\nmax_over = 3\n";

// Format version 1, with the figures of the independent brute force for eq. 4.
const std::string stored_baseline = R"(version = 1

[[rule]]
name = "mine"
verdict = "proved"
domain = ""
worst_over = 3
worst_under = 0
sample = 999900
exact = 971816
corrections = 28215
)";

std::string changes_for(const std::string& rules_text) {
  const std::vector<NamedRule> rules = parse_rules(rules_text, "rules");
  const RegressResult result =
      regress_rule("mine", rules, parse_baseline(stored_baseline, "baseline"), {});
  return fmt::format("{}", fmt::join(result.regressions, "\n"));
}

TEST(RulesFile, IsRefusedWithItsLineIfItCouldWeakenAContract) {
  const std::vector<std::pair<std::string, std::string>> faults{
      {replaced(one_rule, "max_over", "max_ovr"),
       "r.toml:4: unknown key 'max_ovr'; did you mean 'max_over'?"},
      {replaced(one_rule, "[[rule]]", "[[rules]]"), "r.toml:1: unknown key 'rules'"},
      {replaced(one_rule, "[[rule]]", "[rule]"), "must be written [[rule]]"},
      {replaced(one_rule, "= 3", "= 30"), "r.toml:4: max_over: must be from 0 to 9"},
      {replaced(one_rule, "eq4", "c / q"), "r.toml:3: 'mine': in the rule: column 5"},
      {replaced(one_rule, "'mine'", "''"), "r.toml:2: a name is one line"},
      {one_rule + "when = 'a >'", "r.toml:5: 'mine': in the condition: column 4"},
      {one_rule + "base = 'any'", "r.toml:5: base: only `fibsqrt check` and `prove` take"},
      {one_rule + "type = 'int'", "r.toml:5: type: unknown type 'int'"},
      {one_rule + "uncapped = 1", "r.toml:5: 'uncapped' must be true or false"},
      {one_rule + one_rule, "r.toml:5: two rules are named 'mine'; the first is at r.toml:1"},
      {"# nothing\n", "r.toml: no rules"}};
  for (const auto& fault : faults)
    EXPECT_TRUE(refuses([&] { parse_rules(fault.first, "r.toml"); }, fault.second));
}

/// The result of one rule against the baseline that another has written. Each is the keys of a
/// [[rule]] but for its name.
std::string regressions_from(const std::string& before, const std::string& after) {
  const std::vector<NamedRule> old_rules = parse_rules("[[rule]]\nname = 'r'\n" + before, "old");
  const std::vector<NamedRule> rules = parse_rules("[[rule]]\nname = 'r'\n" + after, "new");
  const std::string stored = baseline_text({{"r", assess(old_rules[0], {}).score}});
  const RegressResult result = regress_rule("r", rules, parse_baseline(stored, "b"), {});
  return fmt::format("{}{}", fmt::join(result.regressions, "\n"),
                     result.unconfirmed ? "unconfirmed" : "");
}

std::string one_over(const std::string& formula, const std::string& when) {
  return fmt::format("formula = '{}'\nwhen = '{}'\nmax_over = 1\n", formula, when);
}

TEST(Baseline, NoticesARuleThatIsWorseOnlyForALongAInFull) {
  const std::string changes = regressions_from(
      one_over("c/(20*a)", "a >= 4"), one_over("a < 100 ? c/(20*a) : c/(20*a + 10) + 1", "a >= 4"));
  EXPECT_TRUE(changes.starts_with("for an a of 3 digits, exact first guesses fell from 99."))
      << changes;
  EXPECT_TRUE(changes.ends_with("17, 18, 19, 20, 40 digits too")) << changes;
  EXPECT_TRUE(contains(regressions_from(one_over("c/(20*a)", "a >= 4"),
                                        one_over("(c + (a > 10^18))/(20*a)", "a >= 4")),
                       "for an a of 19 digits, wrong first guesses rose from 1 in "));
}

TEST(Baseline, CountsEveryNOfADomainBelow2To32) {
  const auto rule = [](const std::string& more) {
    return one_over("c/(20*a)" + more, "a >= 5") + "\nbelow = '2^32'";
  };
  EXPECT_TRUE(contains(regressions_from(rule(""), rule(" + (a >= 1000 && c % (20*a) >= 100)")),
                       "for an a of 4 digits, exact first guesses fell from 99.9"));
  // One N in 2^32 is enough.
  EXPECT_TRUE(contains(regressions_from(rule(""), rule(" + (a == 4321 && c == 7)")),
                       "for an a of 4 digits, "));
}

TEST(Baseline, NoticesOneMistypedEntryOfATable) {
  const auto rule = [](const std::string& entry) {
    return one_over("c / (20*a - [0, " + entry + ", 0][a / 5 == 81 ? 1 : 2])", "a >= 5") +
           "\nbelow = '2^32'";
  };
  EXPECT_TRUE(contains(regressions_from(rule("0"), rule("300")), "for an a of 3 digits, "));
}

const std::string by_table = one_over(
    "let s = unit(2*a,4,2); (10*r+b1)/s * [32,29,26,24,22,20,19,18][2*a/s - 8] >> 8", "a >= 5");
const std::string by_two_digits = one_over("let s = unit(2*a,2); (10*r+b1)/s / (2*a/s)", "a >= 5");

TEST(Baseline, PassesAnImprovementThatSixValuesOfAWouldHideAndFailsItsReverseInFull) {
  EXPECT_EQ(regressions_from(by_table, by_two_digits), "");
  EXPECT_TRUE(contains(regressions_from(by_two_digits, by_table), "exact first guesses fell"));
}

TEST(LengthScore, IsWithinItsMarginOfAnIndependentSample) {
  // These are by 400,000 independent draws, with a uniform.
  for (const auto& [rule, share] : {std::pair(by_table, 0.733), std::pair(by_two_digits, 0.894)}) {
    const LengthScore score =
        score_on_sample(parse_rules("[[rule]]\nname = 'r'\n" + rule, "")[0].subject, 10);
    EXPECT_LT(margin_of(score), 0.01);
    EXPECT_NEAR(static_cast<double>(score.exact) / static_cast<double>(score.sample), share,
                margin_of(score));
  }
}

TEST(Baseline, ComparesOnItsOwnDomainInFull) {
  const std::string changes =
      regressions_from(one_over("c/(20*a)", "a >= 4 && a < 10"), one_over("c/(20*a-1)", "a >= 4"));
  EXPECT_TRUE(contains(changes, "fell from 79.64%"));
  EXPECT_TRUE(contains(changes, "to 76.42%"));
  EXPECT_EQ(regressions_from(one_over("c/(20*a)", "a >= 10"), one_over("c/(20*a)", "a >= 4")), "");
}

TEST(Baseline, StoresOnlyAWorstErrorThatIsProvedInFull) {
  const std::string rule =
      "formula = 'c * (2^32/(20*a)) / 2^32'\nwhen = 'a >= 4'\nmax_over = 9\nmax_under = 9\n";
  const std::vector<NamedRule> rules = parse_rules("[[rule]]\nname = 'r'\n" + rule, "rules");
  const Baseline baseline{{"r", assess(rules[0], {}).score}};
  EXPECT_EQ(baseline.at("r").under, BigInt(9));
  EXPECT_EQ(parse_baseline(baseline_text(baseline), "b"), baseline);
  CheckResult unsure;
  unsure.over = {.by = 1, .proved = false};
  EXPECT_FALSE(contains(baseline_text({{"r", score_of(rules[0].subject, unsure, {})}}), "worst"));
}

TEST(Baseline, OfFormatVersion1LacksOnlyTheLengthsOfAnUnchangedRule) {
  const std::vector<NamedRule> rules =
      parse_rules(decode_text(as_utf16(one_rule), "rules"), "rules");
  Baseline now{{"mine", assess(rules[0], {}).score}};
  EXPECT_EQ(parse_baseline(baseline_text(now), "b"), now);
  // For each a from 4 on, eq. 4 is 1 over at 285 N.
  for (const LengthScore& length : now.at("mine").lengths) {
    const int values_of_a =
        length.digits > 4
            ? 6
            : 9 * static_cast<int>(power_of_ten(static_cast<std::size_t>(length.digits - 1)));
    EXPECT_EQ(length.scoring, length.digits > 4 ? Scoring::six_values : Scoring::every_n);
    EXPECT_TRUE(length.digits == 1 || length.sample - length.exact == values_of_a * 285)
        << length.digits;
  }
  EXPECT_EQ(now.at("mine").lengths.size(), scored_lengths.size());
  now.at("mine").lengths.clear();
  now.at("mine").version = 1;
  EXPECT_EQ(now, parse_baseline(decode_text(as_utf16(stored_baseline), "b"), "b"));
}

TEST(Baseline, PassesABetterRule) {
  EXPECT_EQ(changes_for(replaced(one_rule, "eq4", "c/(20*a + 1)")), "");
}

TEST(Baseline, SaysHowARuleGotWorseWithinItsContract) {
  const std::string changes = changes_for(replaced(one_rule, "eq4", "(c + 5)/(20*a)"));
  EXPECT_TRUE(contains(changes, "exact first guesses fell from 97.19%"));
  EXPECT_TRUE(contains(changes, "mean corrections rose from 0.0282"));
}

TEST(Baseline, NoticesAWorseErrorBeyondTheSampleInFull) {
  const std::string worse = replaced(one_rule, "eq4", "a > 10^20 ? c/(20*a) - 1 : c/(20*a)");
  EXPECT_EQ(changes_for(worse + "max_under = 1"), "the worst error under rose from 0 to 1");
  EXPECT_TRUE(contains(changes_for(worse), "it was proved and is now refuted"));
}

TEST(Baseline, NoticesADomainThatShrankButNotOneSpeltAnewInFull) {
  EXPECT_EQ(changes_for(one_rule + "when = 'a != 10^6'"),
            "the domain shrank: N = 100000000000000 has left it");
  EXPECT_EQ(changes_for(one_rule + "when = 'a > 0'"), "");
}

TEST(Baseline, KeepsWhatAVerdictAssumedAndNoticesANewAssumptionInFull) {
  const std::string strict =
      "[[rule]]\nname = 'mine'\nformula = 'eq4'\nwhen = '2*a >= B'\nmax_over = 1\n"
      "base = '2^4'\nbelow = '2^16'\ntype = 'int64'\nuncapped = true\n";
  const std::vector<NamedRule> rules = parse_rules(strict, "rules");
  const Baseline baseline{{"mine", assess(rules[0], {}).score}};
  ASSERT_EQ(parse_baseline(baseline_text(baseline), "b"), baseline);
  EXPECT_GT(baseline.at("mine").sample, 100U);
  const auto changes = [&](std::string_view from, std::string_view to) {
    const std::vector<NamedRule> edited = parse_rules(replaced(strict, from, to), "rules");
    return fmt::format("{}",
                       fmt::join(regress_rule("mine", edited, baseline, {}).regressions, "\n"));
  };
  EXPECT_EQ(changes("'2^16'", "'65536'"), "");
  EXPECT_EQ(changes("uncapped = true", ""), "it was judged uncapped, and now only once capped");
  EXPECT_EQ(changes("int64", "int128"), "it had to fit int64, and now only int128");
  EXPECT_EQ(changes("2^4", "2^3"), "it was judged in base 16, and now in base 8");
  EXPECT_TRUE(contains(changes("2^16", "2^15"), "the domain shrank: N = 32768 has left it"));
}

TEST(Baseline, NoticesATypeThatIsWiderAtEitherEndInFull) {
  const auto changes = [](const std::string& before, const std::string& after) {
    const std::string rule = "formula = 'eq4'\nmax_over = 3\nbelow = 9999\ntype = ";
    return regressions_from(rule + before, rule + after);
  };
  EXPECT_EQ(changes("'uint32'", "'uint64'"), "it had to fit uint32, and now only uint64");
  EXPECT_EQ(changes("'uint32'", "'int32'"), "it had to fit uint32, and now only int32");
  EXPECT_EQ(changes("'int64'", "'uint32'"), "");
}

TEST(Baseline, BlamesNoRuleForWhatTheClockEndsInFull) {
  const Scratch folder;
  folder.write_script("z3", "sleep 3000");
  const ScopedVariable path("PATH", folder.path().string());
  const std::vector<NamedRule> rules = parse_rules(one_rule + "when = 'a > 0'", "rules");
  const RegressResult result = regress_rule("mine", rules, parse_baseline(stored_baseline, "b"),
                                            {{std::chrono::seconds(1)}, {.sweep_below = 0}});
  EXPECT_EQ(result.overall(), Verdict::undecided);
  EXPECT_EQ(result.check.cut_short, (std::vector<std::string>{"domain", "solvers"}));
}

TEST(Baseline, NoticesARuleThatDisappeared) {
  EXPECT_TRUE(contains(changes_for(replaced(one_rule, "mine", "other")), "disappeared"));
}

TEST(Baseline, IsNotPassedUnlessAWorseErrorIsRuledOutInFull) {
  SKIP_WITHOUT("z3");
  const Scratch folder;
  folder.write_script(
      "z3", "query=$(cat)\ncase $query in *'(< 3 '*) echo unknown;; *) printf '%s' \"$query\" | " +
                find_program("z3") + " \"$@\";; esac");
  const ScopedVariable path("PATH", folder.path().string());
  const std::vector<NamedRule> rules = parse_rules(replaced(one_rule, "= 3", "= 5"), "rules");
  const RegressResult result =
      regress_rule("mine", rules, parse_baseline(stored_baseline, "b"), {});
  EXPECT_EQ(result.score.verdict, Verdict::proved);
  EXPECT_EQ(result.overall(), Verdict::undecided);
}

TEST(Baseline, IsRefusedIfBroken) {
  EXPECT_TRUE(refuses([] { parse_baseline("version = 1\n", "b"); }, "holds no rules"));
  EXPECT_TRUE(
      refuses([] { parse_baseline(replaced(stored_baseline, "exact = 971816\n", ""), "b"); },
              "b:3: the key 'exact' is missing"));
}

}  // namespace
}  // namespace fibsqrt::detail
