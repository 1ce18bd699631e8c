// The second witness: the code that compilers make of a source file.

#include "checker/frontend/llvm/tests/source_support.hpp"

namespace fibsqrt::detail {
namespace {

class SourceWitness : public SourceTest {
 protected:
  /// Has the system's compiler build the file with `from` changed to `to`, while its preprocessor
  /// shows the file as it is. So only the compiled code can show the change, as if we had misread.
  void miscompile(const std::string& from, const std::string& to) const {
    folder.write_script("cc", fmt::format(R"(case "$*" in *-shared*) ;; *) exec cc "$@";; esac
sed {} {} >changed.c && sed 's|#include.*|#include "changed.c"|' | cc "$@")",
                                          shell_word(fmt::format("s|{}|{}|", from, to)), file));
  }

  Report judge_miscompiled(const std::string& code, const std::string& from,
                           const std::string& to) {
    miscompile(from, to);
    const ScopedVariable compiler("CC", (folder.path() / "cc").string());
    return judge(code);
  }

  const std::string right = body("long d = digit(a, c); return d;");
};

TEST_F(SourceWitness, NamesTheCompilersThatRanAndCountsTheFirstMillionNInFull) {
  const ScopedVariable compiler("CC", "cc -DOWN");
  contract.when = "a >= 10^6";
  contract.below = BigInt(1) << 64;
  const Json compiled = judge(right).fields["compiled"];
  EXPECT_EQ(compiled["by"], Json({"clang -O2", "cc -DOWN -O2"}));
  EXPECT_GT(compiled["tested"], 1'001'000);
  EXPECT_EQ(compiled["difference"], nullptr);
}

TEST_F(SourceWitness, RefutesAtTheSmallestNWhatOnlyCompiledCodeGetsWrong) {
  contract.when = "a >= 10^6";
  contract.below = BigInt(1) << 64;
  const Report report =
      judge_miscompiled(right, "d = digit(a, c)", "d = digit(a, c) + (c == 999999)");
  const Json& example = report.fields["counterexample"];
  EXPECT_EQ(report.verdict, Verdict::refuted);
  EXPECT_EQ(example["n"], "100000000999999");
  EXPECT_EQ(example["smallest"], true);
  EXPECT_EQ(example["chosen"], 1);
  EXPECT_TRUE(contains(example["compiler"].get<std::string>(), "/cc -O2"));
}

TEST_F(SourceWitness, TriesTheWholeDomainAndShrinksInFull) {
  contract.below = BigInt(1) << 64;
  const Json example = judge_miscompiled(right, "d = digit(a, c)", "d = digit((short)a, c)")
                           .fields["counterexample"];
  EXPECT_EQ(example["n"], to_decimal(BigInt(100) << 30));
  EXPECT_EQ(example["smallest"], false);
}

TEST_F(SourceWitness, RefutesCodeThatTrapsOrHangsInFull) {
  const ScopedVariable patience("FIBSQRT_PATIENCE", "1");
  for (const auto& [change, words] : std::vector<std::pair<std::string, std::string>>{
           {"volatile int x = 2147483641 + (int)a;", "it trapped"},
           {"for (volatile long x = a; x == 7;) continue;", "it had not returned"}}) {
    const Report report = judge_miscompiled(right, "long d = digit", change + " long d = digit");
    EXPECT_EQ(report.fields["counterexample"]["n"], "4900");
    EXPECT_TRUE(contains(text_of(report), words));
  }
}

TEST_F(SourceWitness, ProvesNothingOfCodeThatOnlyDiffersInFull) {
  contract.tolerance.over = 1;
  const Report report = judge_miscompiled(right, "d = digit(a, c)", "d = digit(a, c) + 1");
  EXPECT_EQ(report.verdict, Verdict::undecided);
  EXPECT_EQ(report.fields["exhausted"], false);
  EXPECT_TRUE(contains(text_of(report), "at N = 100, where f(1, 0) gives 1, and not 0"));
  // Among differences at every N, it finds the one that is too large.
  EXPECT_EQ(judge_miscompiled(right, "d = digit(a, c)", "d = digit(a, c) + 1 + (c == 1777)")
                .fields["counterexample"]["n"],
            "9877");
}

TEST_F(SourceWitness, JudgesARemainderAndAConditionOnRealResultsInFull) {
  const std::string code = right + "\nlong g(long a, long c, long e) { return c - (20*a + e)*e; }";
  contract.remainder = "g(a, c, d)";
  EXPECT_TRUE(is_proved(code));
  const Json example = judge_miscompiled(code, "(20.a + e)", "(20*a + 1)").fields["counterexample"];
  EXPECT_EQ(example["n"], "144");
  EXPECT_EQ(example["cause"], "remainder");
  contract.remainder.clear();
  const ScopedVariable compiler("CC", (folder.path() / "cc").string());
  EXPECT_EQ(prove("g(a, c, f(a, c)) <= 2*(10*a + d)", code).fields["counterexample"]["n"], "167");
}

TEST_F(SourceWitness, ConfirmsACounterexampleUnlessItIsUndefinedBehaviourInFull) {
  const std::string wrong = body("long d = digit(a, c) + (a == 7); return d;");
  EXPECT_EQ(judge_miscompiled(wrong, "a == 7", "0").fields["compiled"]["confirming"],
            Json({"clang -O2"}));
  EXPECT_EQ(
      judge(body("long x; return a == 7 ? x + 1 : digit(a, c);")).fields["compiled"]["confirming"],
      Json::array());
  // If no build fails there, the fault is in our reading.
  folder.write_script("clang", fmt::format(R"(case "$*" in *-shared*) exit 1;; esac; exec {} "$@")",
                                           shell_word(find_program("clang"))));
  const ScopedVariable compiler("CC", (folder.path() / "cc").string());
  const ScopedVariable path("PATH", folder.path().string() + ":" + std::getenv("PATH"));
  const Report report = judge(wrong);
  EXPECT_EQ(report.verdict, Verdict::undecided);
  EXPECT_EQ(report.fields["compiled"]["left_out"][0]["compiler"], "clang -O2");
}

TEST_F(SourceWitness, FindsEvenARareFaultThatAMacroKeepsForOneBuildInFull) {
  const ScopedVariable compiler("CC", "cc -DOTHER");
  contract.below = BigInt(1) << 64;
  for (const auto& [test, name] :
       std::vector<std::pair<std::string, std::string>>{{"ifdef __OPTIMIZE__", ""},
                                                        {"ifndef __OPTIMIZE__", "clang -O0"},
                                                        {"ifdef OTHER", "cc -DOTHER -O2"}}) {
    const Json example =
        json_of(judge(fmt::format("#include <limits.h>\n#{}\n#define SLIP (a * 3 == "
                                  "370370367)\n#else\n#define SLIP 0\n#endif\n{}",
                                  test, body("return digit(a, c) + SLIP;"))))["counterexample"];
    ASSERT_NE(example, nullptr) << test;
    EXPECT_EQ(last_step_of(from_decimal(example["n"].get<std::string>())).step.a, 123456789);
    EXPECT_EQ(example.value("compiler", ""), name);
  }
}

TEST_F(SourceWitness, ProvesTwoBuildsOnlyIfBothCanBeReadInFull) {
  const ScopedVariable compiler("CC", "cc -DOTHER");
  const auto with = [](const std::string& other) {
    return "#include <assert.h>\n#ifdef OTHER\n" + body(other) + "\n#else\n" +
           body("assert(a); return digit(a, c);") + "\n#endif";
  };
  EXPECT_TRUE(is_proved(with("long d = 0; while ((20*a + d + 1)*(d + 1) <= c) ++d; return d;")));
  const Report report = judge(with(R"(__asm__("" : "+r"(a)); return digit(a, c);)"));
  EXPECT_EQ(report.verdict, Verdict::undecided);
  EXPECT_TRUE(contains(text_of(report), "cc -DOTHER -O2 other code for f: f.c:4: assembly"));
}

TEST_F(SourceWitness, LeavesOutACompilerThatCannotBuildTheFileInFull) {
  for (const char* name : {"no-such-compiler", "cc -fno-such-flag"}) {
    const ScopedVariable compiler("CC", name);
    const Report report =
        judge(right + "extern int g(void), z; int main(void) { return g() + z; }");
    EXPECT_EQ(report.verdict, Verdict::proved);
    EXPECT_EQ(report.fields["compiled"]["by"], Json({"clang -O2"}));
    EXPECT_EQ(report.fields["compiled"]["left_out"][0]["compiler"], name + std::string(" -O2"));
  }
}

TEST_F(SourceWitness, SaysThatATargetWhichCannotRunHereHasNone) {
  contract.cflags = {"--target=riscv64-linux-gnu"};
  const Report report = judge(right);
  EXPECT_EQ(report.verdict, Verdict::proved);
  EXPECT_EQ(report.fields["compiled"]["by"], Json::array());
  EXPECT_TRUE(contains(text_of(report), "none: no compiled code can run here"));
}

TEST_F(SourceWitness, CoversEveryBaseInFull) {
  contract.base = any_base;
  contract.below.reset();
  const std::string code = "int g(int m) { return m + 1; }";
  EXPECT_GT(prove("g(b0 == 2) <= 2", code).fields["compiled"]["tested"], 900'000);
  miscompile("m + 1", "m + m + 1");
  const ScopedVariable compiler("CC", (folder.path() / "cc").string());
  EXPECT_EQ(prove("g(b0 == 2) <= 2", code).fields["counterexample"]["base"], "3");
}

}  // namespace
}  // namespace fibsqrt::detail
