// Whole roots from their source: exhausted, searched, and proved round by round.

#include "cli/tests/program.hpp"

namespace fibsqrt::detail {
namespace {

class SourceRoot : public Command {
 protected:
  void SetUp() override {
    SKIP_WITHOUT("clang");
    for (const char* name : {"kinds.c", "loops.c"})
      folder.write(name,
                   read_text(std::filesystem::path(FIBSQRT_SOURCE_DIR "/cli/tests/roots") / name));
  }

  Ran of_file(const std::string& file, const std::string& function,
              const std::string& more = "") const {
    return fibsqrt(
        fmt::format("test-root --source {} --function {} {}", file, shell_word(function), more));
  }

  /// Tests f. The code may call the functions of kinds.c.
  Ran of_code(const std::string& code, const std::string& more = "",
              const std::string& file = "f.c") const {
    folder.write(file, "#include \"kinds.c\"\n" + code);
    return of_file(file, "f", more);
  }

  /// Tests a loop of loops.c, in which the first `from` has become `to`.
  Ran of_changed_loop(const std::string& function, const std::string& from, const std::string& to,
                      const std::string& more = "") const {
    std::string code = read("loops.c");
    code.replace(code.find(from, code.find(' ' + function + '(')), from.size(), to);
    folder.write("changed.c", code);
    return of_file("changed.c", function, more);
  }
};

TEST_F(SourceRoot, ExhaustsAShortTypeAndCountsEachErrorOnce) {
  // Rounding to nearest goes up at the k² + k + 1, …, k² + 2k: at k numbers for each k below 256.
  const Ran ran =
      of_code("static int f(uint16_t x) { return lround(sqrt(x)); }", "--max-over 1 --json");
  const nlohmann::json report = ran.json();
  EXPECT_EQ(std::tuple(ran.exit, report["verdict"], report["tested"], report["exact"],
                       report["max_over"], report["max_under"]),
            std::tuple(0, "proved", 65536, 65536 - 255 * 256 / 2, 1, 0));
}

TEST_F(SourceRoot, JudgesEachOfARunOfEqualResultsWhoseUnitGrows) {
  // 5 is one unit under both 6 and 10, but two under the root of 49.
  const Ran ran = of_code("int f(uint8_t x) { return 5; }",
                          "--from 36 --below 101 --significant-digits 1 --max-under 1");
  EXPECT_EQ(ran.smallest_n(), "49") << ran.out;
}

TEST_F(SourceRoot, ProvesOrRefutesEachKindOfRootInFull) {
  EXPECT_EQ(of_file("kinds.c", "bit_by_bit", "--json").json()["tested"], std::uint64_t{1} << 32U);
  for (const char* right : {"newton", "karatsuba", "through_double"})
    EXPECT_TRUE(of_file("kinds.c", right, "--below 2^25").out.starts_with("proved by exhaustion"))
        << right;
  EXPECT_EQ(of_file("kinds.c", "q16", "--scale 2^16 --rounding nearest --below 2^25").exit, 0);
  EXPECT_EQ(of_file("kinds.c", "q16", "--scale 2^16").smallest_n(), "10");  // its root is 809.54
  EXPECT_EQ(of_file("kinds.c", "through_float").smallest_n(), "16785407");
  EXPECT_EQ(of_file("kinds.c", "table_and_newton").exit, 1);
}

TEST_F(SourceRoot, FindsTheSmallestOfFaultsThatNoSampleMeetsInFull) {
  for (const char* fault :
       {"return 0", "abort()", "exit(0)", "return 1 / (x - x)", "for (;;) sched_yield()"}) {
    folder.write(
        "f.c",
        fmt::format(
            "#include \"kinds.c\"\n#include <stdlib.h>\n#include <sched.h>\nuint32_t f(uint32_t x) "
            "{{ if (x == 31415926 || x == 41415926) {}; return bit_by_bit(x); }}",
            fault));
    const Ran ran =
        shell("FIBSQRT_PATIENCE=300ms fibsqrt test-root --source f.c --function f --below 2^26");
    EXPECT_EQ(ran.smallest_n(), "31415926") << fault << ran.out << ran.err;
  }
}

TEST_F(SourceRoot, RefutesUndefinedCodeWhoseResultsLookRightInFull) {
  for (const auto& [code, n] : std::map<std::string, std::string>{
           {"int f(uint16_t x) { int shift = __builtin_clz(x); return x ? newton(x) : shift & 0; }",
            "0"},
           {"int f(uint16_t x) { int r; while ((r + 1) * (r + 1) <= x) ++r; return r; }", "0"},
           {"int f(uint16_t x) { static const char t[9]; return newton(x) + t[x >> 12]; }",
            "36864"},
           {"int f(uint16_t x) { volatile int square = x * x; return newton(x); }", "46341"},
           {"int f(uint16_t x) { volatile int8_t r = sqrt(x); return newton(x); }", "16384"},
           {"int f(uint16_t x, unsigned* r) { if (x) *r = x - newton(x) * newton(x); return "
            "newton(x); }",
            "0"},
           {"int f(uint16_t x, uint8_t* r) { *r = x - newton(x) * newton(x); return newton(x); }",
            "16640"}})
    EXPECT_EQ(of_code(code).smallest_n(), n) << code;
}

TEST_F(SourceRoot, TakesStateAssemblyOtherFilesAndTheUsersOwnMacrosInFull) {
  EXPECT_EQ(of_code("volatile uint32_t kept; uint32_t f(uint32_t x) { kept = x; __asm__(\"\"); "
                    "return through_double(kept); }",
                    "--below 2^26")
                .exit,
            0);
  folder.write("table.c", "const unsigned char roots[] = {0, 1, 1, 1, 2, 2, 2, 2, 2, 3};");
  const std::string looked_up =
      "extern const unsigned char roots[]; int f(int x) { return roots[x]; }";
  EXPECT_EQ(of_code(looked_up, "--below 10 --cflags table.c").exit, 0);
  EXPECT_TRUE(contains(of_code(looked_up, "--below 10").err, "roots"));
  const std::string by_macro =
      "int f(uint16_t x) {\n#if defined __AVX2__ || defined __FMA__ || defined WRONG\n "
      "++x;\n#endif\n return newton(x); }";
  EXPECT_EQ(std::pair(of_code(by_macro).exit, of_code(by_macro, "--cflags=-DWRONG").exit),
            std::pair(0, 1));
  const Ran by_clang =
      of_code("int f(uint16_t x) {\n#ifdef __clang__\n x += x == 8;\n#endif\n return newton(x); }",
              "--json");
  EXPECT_EQ(std::pair(by_clang.smallest_n(), by_clang.json()["compiler"]),
            std::pair(std::string("8"), nlohmann::json("clang -O2")));
}

TEST_F(SourceRoot, TestsEachFormOfACppFunctionInFull) {
  const std::string forms =
      "double f(double x) { return 0; } int f(uint8_t x) { return newton(x); }\n"
      "int f(const uint16_t& x) { if (x == 999) throw 1; return newton(x); }\n"
      "int f(short x, long& rest) { rest = x - newton(x) * newton(x); return newton(x); }\n"
      "namespace math { template <class T> T root(T x) { return T(newton(x)); } }";
  const Ran ran = of_code(forms, "", "f.cpp");
  EXPECT_TRUE(ran.exit == 1 && ran.smallest_n() == "999" &&
              contains(ran.out, "on uint8_t at 256 N") &&
              contains(ran.out, "a remainder that meets eq. 2 on int16_t"))
      << ran.out << ran.err;
  EXPECT_EQ(of_code(forms, "--below 999", "f.cpp").exit, 0);
  EXPECT_EQ(of_file("f.cpp", "math::root<uint16_t>").exit, 0);
  EXPECT_TRUE(contains(of_file("f.cpp", "math::root").err, "name a template with its arguments"));
}

TEST_F(SourceRoot, RefusesWhatIsNoWholeRoot) {
  for (const auto& [ran, words] : std::vector<std::pair<Ran, std::string>>{
           {of_file("kinds.c", "sqrt"), "must take one integer and return one"},
           {of_file("kinds.c", "nweton"), "has no function 'nweton'"},
           {of_file("kinds.c", "f); exit(0"), "is no name of a function"},
           {of_file("kinds.c", "q16", "--below 2^32"), "int32_t holds no N from 2^31 on"},
           {fibsqrt("test-root --source kinds.c"), "go together"},
           {of_file("kinds.c", "q16", "-- cat"), "not both"}})
    EXPECT_TRUE(ran.exit == 2 && contains(ran.err, words)) << words << ran.err;
}

TEST_F(SourceRoot, ClimbsToARareWorstErrorThroughAPipeInFull) {
  ASSERT_EQ(shell("clang -O2 -DPROGRAM=q31 kinds.c -o q31 -lm").exit, 0);
  const Ran ran = fibsqrt(
      "test-root --below 2^31 --scale 2^31 --rounding nearest --max-over 7 --max-under 9 --json -- "
      "./q31");
  EXPECT_EQ(std::pair(ran.exit, ran.json()["max_over"].get<int>()), std::pair(1, 8));
}

TEST_F(SourceRoot, ProvesEachKindOfLoopForEveryInputInFull) {
  SKIP_WITHOUT("z3");
  for (const auto& [loop, contract] :
       std::map<std::string, std::string>{{"moving_bit", ""},
                                          {"brought_down", ""},
                                          {"moving_bit_by_masks", ""},
                                          {"brought_down_by_masks", ""},
                                          {"from_clz", ""},
                                          {"skipping_zeros", ""},
                                          {"with_remainder", ""},
                                          {"fixed_point", "--scale 2^32"},
                                          {"to_nearest", "--rounding nearest"},
                                          {"by_squaring", ""},
                                          {"in_base_10", ""},
                                          {"narrow_fixed_point", "--scale 2^32 --below 2^62"}}) {
    const Ran ran =
        shell(fmt::format("FIBSQRT_DEPTH=10 FIBSQRT_SECOND_SOLVER=0 fibsqrt test-root --source "
                          "loops.c --function {} {}",
                          loop, contract));
    EXPECT_TRUE(ran.out.starts_with("proved: '" + loop + "' gives")) << ran.out << ran.err;
  }
  EXPECT_EQ(of_file("loops.c", "narrow_fixed_point", "--scale 2^32").exit, 1);
}

/// Each fault makes one guess false at so few x that no sample meets it.
TEST_F(SourceRoot, RefutesAFaultAtOneRemainderOfOneRoundInFull) {
  SKIP_WITHOUT("z3");
  for (const int round : {19, 25, 31}) {
    const Ran ran = of_changed_loop("brought_down", "x <<= 2;",
                                    fmt::format("x <<= 2; if (i == {} && rest == 1234567 && root "
                                                "== 424242 << (i - 19)) rest += 4 * root;",
                                                round),
                                    "--json");
    const BigInt n(ran.json()["counterexample"]["n"].get<std::string>());
    const BigInt leading = n >> (62 - 2 * round);
    EXPECT_EQ(leading, 4 * pow(BigInt(424242) << (round - 19), 2) + 1234567) << round;
  }
  for (const auto& [loop, from, to] : std::vector<std::array<std::string, 3>>{
           {"with_remainder", "= x;", "= x + (x == 1234567891 && root == 987654321);"},
           {"moving_bit", "return root;", "return root + (x == 1234567891 && root == 987654321);"},
           {"moving_bit", "return root;",
            "if (x == 1234567891 && root == 987654321) __builtin_trap(); return root;"},
           {"from_clz", "return root;", "return root + (x == 1234567 && root == 987654);"},
           {"moving_bit", "return root;",
            "word u[1]; if (x != 1234567891 || root != 987654321) u[0] = 0; return root + u[0] * "
            "0;"}})
    EXPECT_EQ(of_changed_loop(loop, from, to).exit, 1) << to;
}

TEST_F(SourceRoot, SaysWhyThereIsNoProofAndWritesTheLemmasOfOneInFull) {
  SKIP_WITHOUT("z3");
  const Ran by_newton = of_code(
      "uint64_t f(uint64_t x) { if (x < 2) return x; uint64_t r = 1ULL << (65 - "
      "__builtin_clzll(x)) / 2;\n"
      "  for (uint64_t next; (next = (r + x / r) / 2) < r;) r = next; return r; }");
  EXPECT_TRUE(by_newton.out.starts_with("checked") && contains(by_newton.out, "lost at round"))
      << by_newton.out;
  EXPECT_TRUE(contains(of_code("uint64_t f(uint64_t x) { return sqrt(x); }", "--below 2^40").out,
                       "floating point"));
  folder.write_script("z3", "cat >/dev/null; echo unsat");
  folder.write_script("cvc5", "cat >/dev/null; echo unsat");
  EXPECT_TRUE(shell("PATH=$PWD:$PATH fibsqrt test-root --source loops.c --function moving_bit")
                  .out.starts_with("checked"));
  EXPECT_EQ(of_file("loops.c", "moving_bit", "--below 2^34 --emit-smt lemmas").exit, 0);
  EXPECT_EQ(shell("for it in lemmas/lemma*; do z3 $it; done | uniq -c | tr -d ' '").out,
            "18unsat\n");
}

constexpr const char* float_step =
    "uint32_t f(uint32_t a, uint32_t c) { uint32_t d = fminf(9, c / (20.0f * a));\n"
    "  while ((20*a + d) * d > c) --d; return d; }\n"
    "uint32_t guess(uint64_t a, uint64_t c) { return fminf(9, c / (20.0f * a + 5)); }\n"
    "uint32_t traps(uint32_t a, uint32_t c) { return a >= 30 ? (uint32_t)(c / 0.0f) : f(a, c); }\n";

TEST_F(SourceRoot, SweepsADigitRuleThatCannotBeFollowedInFull) {
  folder.write("f.c", std::string("#include \"kinds.c\"\n") + float_step);
  EXPECT_TRUE(fibsqrt("check 'f(a, c)' --source f.c --below 2*10^6").out.starts_with("proved"));
  EXPECT_EQ(fibsqrt("check 'f(a, c) + (c == 50)' --source f.c --below 2*10^6").smallest_n(), "150");
  EXPECT_EQ(fibsqrt("check 'guess(a, c)' --source f.c --below 10^6").smallest_n(),
            "121");  // 21 < 25
  EXPECT_EQ(fibsqrt("check 'traps(a, c)' --source f.c --below 10^6").smallest_n(), "90000");
  EXPECT_EQ(fibsqrt("check 'f(a, c)' --source f.c --when 'N >= 2^70' --below 2^71").exit, 1);
  EXPECT_EQ(fibsqrt("check 'f(a, c)' --source f.c --below 10^4 --emit-coq f.v").exit, 3);
  const std::string rule =
      "version = 1\n[[rule]]\nname = 'float'\nformula = 'guess(a, c)'\nsource = 'f.c'\nbelow = "
      "'10^7'\nmax_over = 1\nmax_under = 2\n";
  folder.write("rules.toml", rule);
  EXPECT_EQ(fibsqrt("regress rules.toml --baseline b.toml --update").exit, 0);
  EXPECT_EQ(fibsqrt("regress rules.toml --baseline b.toml").exit, 0);
  folder.write("traps.toml", replaced(rule, "guess(", "traps("));
  EXPECT_EQ(fibsqrt("regress traps.toml").exit, 1);
  folder.write("f.c", replaced(read("f.c"), "a + 5", "a + 9"));
  EXPECT_TRUE(
      contains(fibsqrt("regress rules.toml --baseline b.toml").out, "exact first guesses fell"));
}

TEST_F(SourceRoot, NeedsNoSolverForAFewNInFull) {
  folder.write_script("z3", "exit 1");
  folder.write_script("cvc5", "exit 1");
  folder.write("f.c",
               "#include \"kinds.c\"\n#include \"loops.c\"\n"
               "int digit(uint32_t a, uint32_t c) { return from_clz(100ULL*a*a + c) % 10; }\n"
               "int q15(int16_t x) { return newton((uint32_t)x << 15) + (x % 5000 == 4999); }");
  EXPECT_EQ(
      shell("PATH=$PWD:$PATH fibsqrt sweep 'digit(a, c)' --source f.c --below 1124 --max-over 0")
          .exit,
      0);
  EXPECT_EQ(shell("PATH=$PWD:$PATH fibsqrt prove 'q15(N)^2 <= N*2^15' --source f.c --below 2^15")
                .smallest_n(),
            "4999");
  EXPECT_EQ(of_file("f.c", "q15", "--scale 2^15").smallest_n(), "4999");
}

}  // namespace
}  // namespace fibsqrt::detail
