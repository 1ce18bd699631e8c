// What Coq makes of a certificate is tested by ci/coq. These tests need no Coq.

#include "checker/digit_rules/certificate.hpp"

#include "checker/digit_rules/coq_text.hpp"
#include "checker/frontend/formula/formula.hpp"
#include "checker/testing/support.hpp"

namespace fibsqrt::detail {
namespace {

std::string in_coq(const std::string& formula) {
  return coq_function("rule", parse_formula(formula).value, CoqSort::number).definition;
}

TEST(Certificate, DefinesARuleAsItsFormulaReads) {
  EXPECT_EQ(in_coq("c / (20*a + 5)"), "Definition rule (a c : Z) : Z :=\n  c / (20 * a + 5).\n");
  EXPECT_TRUE(contains(in_coq("a - (r - b1) * (c / (a / 2))"), "a - (r - b1) * (c / (a / 2))."));
  EXPECT_TRUE(contains(in_coq("(a < 4 || r < 2) && !(c == 3) ? -1 : min(r, 9)"),
                       "if ((a <? 4) || (r <? 2)) && negb (c =? 3) then (-1) else Z.min r 9."));
}

TEST(Certificate, KeepsATruthATruthInsideAnIf) {
  EXPECT_TRUE(contains(in_coq("(a < 4 ? r < 2 : 0) ? 7 : 8"),
                       "if (if a <? 4 then r <? 2 else false) then 7 else 8."));
  EXPECT_TRUE(contains(in_coq("(a < 4 ? r : 1) != 0 ? 7 : 8"),
                       "if (if a <? 4 then negb (r =? 0) else true) then 7 else 8."));
  EXPECT_TRUE(contains(in_coq("(a != 0) + r"), "(if negb (a =? 0) then 1 else 0) + r."));
}

TEST(Certificate, KeepsAnyTextInsideItsComment) {
  EXPECT_EQ(coq_comment("x *) Axiom no : False.\n(*) \"y*"),
            "(* x * ) Axiom no : False. ( * ) 'y* *)\n");
}

TEST(Certificate, IsGivenOnlyIfCoqAcceptsItWithNoAxiom) {
  const Scratch folder;
  const ScopedVariable path("PATH", folder.path().string());
  const auto certificate = [] {
    return certificate_of(RuleUnderTest(parse_rule("eq4"), {.tolerance = {3, 0}}), "eq4",
                          std::chrono::seconds(1));
  };
  EXPECT_TRUE(contains(certificate().obstacle, "package coq"));
  for (const char* body : {"echo Axioms:", "echo Closed under the global context; exit 1"}) {
    folder.write_script("coqc", body);
    EXPECT_EQ(certificate().text, "") << body;
  }
  folder.write_script("coqc", "echo Closed under the global context");
  EXPECT_TRUE(contains(certificate().text, "<= digit + 3."));
  folder.write_script("coqc", "echo 'Error: Cannot find library' >&2; exit 1");
  EXPECT_TRUE(contains(certificate().obstacle, "Coq itself does not work"));
  EXPECT_TRUE(contains(certificate().obstacle, "Cannot find library"));
  std::filesystem::remove(folder.path() / "coqc");
  folder.write_script(
      "rocq", "echo deprecated >&2; test $1 = compile && echo Closed under the global context");
  EXPECT_TRUE(contains(certificate().text, "Set Warnings"));
  EXPECT_TRUE(refuses([] { require_coq_name("eq5-short.v"); }, "my_rule.v"));
}

}  // namespace
}  // namespace fibsqrt::detail
