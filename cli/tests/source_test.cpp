// Formulas that call the functions of a source file.

#include "cli/tests/program.hpp"

namespace fibsqrt::detail {
namespace {

const std::filesystem::path c_examples = FIBSQRT_SOURCE_DIR "/properties/heuristics";

class SourceFile : public Command {
 protected:
  void SetUp() override { SKIP_WITHOUT("clang"); }

  /// Checks `f(a, c)` below 2^31. The code is line 2 of its file.
  Ran check(const std::string& code, const std::string& more = "",
            const std::string& file = "f.c") const {
    folder.write(file, "#include <stdint.h>\n" + code);
    return fibsqrt(fmt::format("check 'f(a, c)' --source {} --below 2^31 {}", file, more));
  }

  /// The same for the body of a function on int32_t, in which q is the capped guess of eq. 3.
  Ran check_body(const std::string& body, const std::string& more = "") const {
    return check("int32_t f(int32_t a, int32_t c) { int32_t q = c / (20*a); if (q > 9) q = 9; " +
                     body + " }",
                 more);
  }

  /// The smallest N at which a shipped rule fails once its C is changed.
  nlohmann::json planted(const std::string& rule, std::string_view from,
                         std::string_view to) const {
    folder.write("sqrt.c", replaced(read_text(c_examples / "sqrt.c"), from, to));
    folder.write("rules.toml", read_text(c_examples / "c_rules.toml"));
    const Ran ran = fibsqrt("regress rules.toml --json --only " + rule);
    EXPECT_EQ(ran.exit, 1) << ran.err;
    const nlohmann::json example = ran.json()["rules"][0]["counterexample"];
    EXPECT_EQ(example["smallest"], true);
    return example["n"];
  }
};

TEST_F(SourceFile, WithAWrongWidthShiftOrCastIsRefutedAtItsSmallestNInFull) {
  // The trial 4a + 1 first loses a bit at a = 2^30, and then fits c = 1.
  EXPECT_EQ(planted("binary", "uint64_t trial", "uint32_t trial"),
            to_decimal((BigInt(1) << 62) + 1));
  // At N = 8, r is not 0 for the first time, and the remainder comes out as 2 for 4.
  EXPECT_EQ(planted("binary", "*rest << 2", "*rest << 1"), "8");
  // The quotient first reaches 2^16 at a = 2^15 and r = 2a.
  EXPECT_EQ(planted("low-sixteen", "uint32_t q", "uint16_t q"),
            to_decimal((BigInt(1) << 62) + (BigInt(1) << 48)));
  // B·r + b1 first passes 2^31 − 1 at the least a, which is B/2.
  EXPECT_EQ(planted("billion", "((long long)r1", "(r1"), "250000000000000002147483648000000000");
}

TEST_F(SourceFile, WithAWrongWrapOrEntryIsRefutedAtItsSmallestNInFull) {
  // At the least a, 2^31, the first correction is at c = 2^64, where it adds 2·2^63 + 1.
  EXPECT_EQ(planted("limb", "2 * (__int128)", "2 * (uint64_t)"),
            to_decimal((BigInt(1) << 126) + (BigInt(1) << 64)));
  // 10·25/256 is 0, and 51² is 2601.
  EXPECT_EQ(planted("table", "26, 24", "25, 24"), "2601");
  // c first passes 2^15 − 1 at a = 164, where it may reach 200a + 99.
  EXPECT_EQ(planted("schoolbook", "int32_t c", "int16_t c"),
            std::to_string(100 * 164 * 164 + 32768));
}

TEST_F(SourceFile, HasTheConversionsOfCInFull) {
  const auto example = [](const Ran& ran) { return ran.json()["counterexample"]; };
  EXPECT_EQ(example(check_body("return c - (20u*a + q)*q < 0 ? q - 1 : q;",
                               "--when 'a >= 4' --json"))["n"],
            "1680");
  EXPECT_EQ(example(check("uint32_t f(uint32_t a, uint32_t c) { uint32_t d = 9; while (d > -1 && "
                          "(20*a + d)*d > c) --d; return d; }",
                          "--json"))["n"],
            "100");
  const nlohmann::json shifted =
      example(check_body("return q + ((c - (20*a + q)*q) >> 32);", "--when 'a >= 4' --json"));
  EXPECT_EQ(shifted["n"], "1600");
  EXPECT_EQ(shifted["cause"], "undefined");
  EXPECT_EQ(shifted["place"], "f.c:2");
  EXPECT_EQ(check_body("return q + ((c - (20*a + q)*q) >> 31);", "--when 'a >= 4'").exit, 0);
}

TEST_F(SourceFile, NamesTheLineAndTheValuesOfUndefinedBehaviourInFull) {
  folder.write("sqrt.c", "int f(int a, long c) {\n  return c / (20*a);\n}\n");
  const Ran ran = fibsqrt("check 'f(a, c)' --source sqrt.c --max-over 5 --below 2^64");
  EXPECT_TRUE(contains(ran.out, "sqrt.c:2: 20*a is 2147483660, which overflows int\n"));
  for (const auto& [body, words] : std::vector<std::pair<std::string, std::string>>{
           {"return q / (a - 1);", "undefined f.c:2: a - 1 is 0, and the code divides by it"},
           {"static const char t[] = {1}; return t[a];", "the index a is 1, which is outside"},
           {"int t[1] = {0}, *p = t; return p[a];", "the index of p[a] is 1, which is outside"},
           {"static const int t[2][1] = {0}; return t[0][1];", "an index is outside its array"},
           {"int x; if (a > 1) x = 0; return q + x;", "x is read, but was never set"},
           {"int x; return x;", "was never set"},
           {"return a << 31;", "overflow f.c:2: a is 1, and a << 31 overflows"},
           {"return q >> ((long)a << 32);", "is 4294967296, but a shift of 32 bits"},
           {"return __builtin_clz(c);", "c is 0, which has no"},
           {"int d = 0; for (int i = 0; i < 2; ++i) { int x; if (i == 0) x = 0; d = x; } return d;",
            "was never set"},
           {"int m = INT32_MIN; return m % -a;", "m is -2147483648, and m%(0 - a) overflows"},
           {"int* p; { int d = q; p = &d; } return *p;", "has outlived its variable"},
           {"int* p = &q; if (a < 2) { int d; p = &d; } *p = 0; return q;", "has outlived"},
           {"int* p = 0; return *p;", "a pointer is null"}}) {
    const std::string out = check_body(body).out;
    EXPECT_TRUE(contains(out, words) && contains(out, "smallest N 100 ")) << out;
  }
  EXPECT_TRUE(
      contains(check("#include <assert.h>\nint f(int a, int c) { assert(c < 21); return 0; }").out,
               "f.c:3: an assert fails"));
}

TEST_F(SourceFile, KeepsATemporaryForAsLongAsCppDoesInFull) {
  const auto with = [&](const std::string& declaration) {
    return check("#include <algorithm>\nint f(int a, int c) { " + declaration + "; return q; }",
                 "--max-over 5", "f.cpp");
  };
  EXPECT_TRUE(contains(with("const int& q = std::min(c / (20*a), 9)").out, "f.cpp:3: a pointer"));
  EXPECT_TRUE(contains(with("int q = std::min((&a)[1], 9)").out, "f.cpp:3: "));
  EXPECT_EQ(with("const int& q = a > 5 ? +std::min(c / (20*a), 9) : c / (20*a)").exit, 0);
}

TEST_F(SourceFile, LetsSignedArithmeticWrapOnlyUnderFwrapvInFull) {
  folder.write("f.c", "int f(int a, int c) { return (c + 2147483647 - 2147483647) / (20 * a); }");
  const std::string command = "check 'f(a, c)' --source f.c --below 10^8 --max-over 5";
  EXPECT_EQ(fibsqrt(command).exit, 1);
  EXPECT_EQ(fibsqrt(command + " --cflags= --json").exit, 1);
  EXPECT_EQ(fibsqrt(command + " --cflags=-fwrapv").exit, 0);
  EXPECT_EQ(fibsqrt(command + " --cflags='-fwrapv -fno-wrapv'").exit, 1);
}

TEST_F(SourceFile, RefusesWhatItCannotFollowByFileAndLineInFull) {
  for (const auto& [code, words] : std::vector<std::pair<std::string, std::string>>{
           {"int f(int a, int c) { return c / (20.0 * a); }", "f.c:2: floating point"},
           {R"(int f(int a, int c) { __asm__("" : "+r"(a)); return a; })", "f.c:2: assembly"},
           {"static int n; int f(int a, int c) { return n++; }", "f.c:2: 'n' is a global that may"},
           {"int t[] = {1}; int f(int a, int c) { return t[0]; }",
            "f.c:2: 't' is a global that may"},
           {"static int t[1]; int* g() { return t; } int f(int a, int c) { return *t; }",
            "'t' is a"},
           {"int g(int); int f(int a, int c) { return g(a); }", "f.c:2: 'g' is not defined"},
           {"int f(int a, int c) { return (a * 999u) ^ (c * 99u); }", "f.c:2: the two sides of"},
           {"int f(int a, int c) { while (c > 0) --c; return c; }",
            "a loop still goes round at N = "},
           {"int f(int a, int c) { return a++ + a++; }", "f.c:2:31: error: multiple unsequenced"},
           {"int f(int a, int c) { return *(short*)&a; }", "f.c:2: a value of 32 bits is used"},
           {"int f(int a, int c) { return __builtin_bswap32(a); }", "f.c:2: the built-in"},
           {"int f(int a, int* c) { return a; }", "f.c:2: f must take and return only integers"},
           {"int f(int a) { return a; }", "f takes 1 argument"},
           {"int f(int a, int c) { return x; }", "f.c:2:30: error: "},
           {"int f(int a, int c);", "does not define a function 'f'"},
           {"int g;", "undeclared identifier 'f'"}}) {
    // With a type, a rule cannot be only run.
    const Ran ran = check(code, "--type int64");
    EXPECT_EQ(ran.exit, 2) << code;
    EXPECT_TRUE(contains(ran.err, words));
  }
  EXPECT_TRUE(contains(check("int mode; int f(int a, int c) { return c / (20.0 * a) + mode; }").err,
                       "'mode' is a global that may"));
  EXPECT_TRUE(contains(fibsqrt("check 'f(a)' --source none.c").err, "none.c"));
}

TEST_F(Command, NamesAMissingClang) {
  folder.write("f.c", "");
  const Ran ran = shell("PATH=${PATH%%:*} fibsqrt check 'f(a)' --source f.c");
  EXPECT_EQ(ran.exit, 2);
  EXPECT_TRUE(contains(ran.err, "clang, which is not on the PATH"));
}

TEST_F(SourceFile, MayBeCppWithItsLibraryInFull) {
  const Ran ran = check(R"(#include <algorithm>
    #include <array>
    #include <utility>
    namespace {
    template <class T> constexpr std::pair<T, T> trial(T a, T d) { return {d, (20 * a + d) * d}; }
    void lower(int& d, int a, int c) { if (trial(a, d).second > c) lower(--d, a, c); }
    static int offsets[] = {0, 0};
    inline int f(int a, int c) noexcept {
      constexpr std::array<int, 2> caps{9, 9};
      int d = std::min(c / (20 * a), caps[a & 1]);
      lower(d, a, c);
      for (int x : {0, 0}) d += x + offsets[c & 1];
      return d + int(std::find(caps.begin(), caps.end(), 9) - caps.begin());
    }
    })",
                        "--uncapped", "f.cpp");
  EXPECT_EQ(ran.exit, 0) << ran.out << ran.err;
}

TEST_F(SourceFile, FailsWhereItThrowsAndIsRefusedIfItCatches) {
  const std::string guess =
      "struct E { E(); }; int g(int a, int c) { if (a == 7) throw E(); return c / (20*a); }\n";
  const auto with = [&](const std::string& f) { return check(guess + f, "--max-over 5", "f.cpp"); };
  const std::string out = with("int f(int a, int c) noexcept { return g(a, c); }").out;
  EXPECT_TRUE(contains(out, "smallest N 4900 ") && contains(out, "f.cpp:2: it aborts, throws"));
  EXPECT_TRUE(
      contains(with("int f(int a, int c) { try { return g(a, c); } catch (E&) { return 0; } }").err,
               "f.cpp:3: a catch cannot be followed"));
}

TEST_F(SourceFile, AndItsFlagsReachNoShellAndMayBeUtf16InFull) {
  const std::string code =
      "#include \"own.h\"\ninline int f(int a, int c) { return c / (TWICE * a) + Z; }";
  std::filesystem::create_directory(folder.path() / "my code");
  folder.write("my code/own.h", "#define Z 0\n");
  for (const std::string& bytes : {code, as_utf16(code), "\xEF\xBB\xBF// \xE9\r\n" + code}) {
    folder.write("my code/$(touch x);.c", bytes);
    const Ran ran = fibsqrt(
        "check 'f(a, c)' --source 'my code/$(touch x);.c' --below 1000 --max-over 5 --cflags " +
        shell_word("-O2 '-DTWICE=(2 * 10)' -DX=`touch`;>x"));
    EXPECT_EQ(ran.exit, 0) << ran.err;
  }
  EXPECT_FALSE(std::filesystem::exists(folder.path() / "x"));
}

TEST_F(SourceFile, ServesAConditionASweepAndItsShardsInFull) {
  folder.write("f.c", "short f(short a, int c) { return c / (20*a); }");
  EXPECT_EQ(fibsqrt("prove 'f(a, c) >= d' --source f.c --below 10^10").exit, 0);
  const nlohmann::json beyond =
      fibsqrt("prove 'f(a, c) >= d' --source f.c --json").json()["counterexample"];
  EXPECT_EQ(beyond["n"], to_decimal(BigInt(100) << 30));
  EXPECT_EQ(beyond["cause"], "overflow");
  const std::string sweep = "fibsqrt sweep 'f(a, c)' --source f.c --capped --below 10^5 -o ";
  const Ran merged = shell(sweep + "1 --shard 1/2 >x && " + sweep +
                           "2 --shard 2/2 >x && fibsqrt merge 1 2 --json");
  EXPECT_EQ(merged.json()["errors"], fibsqrt("sweep eq3 --below 10^5 --json").json()["errors"]);
  EXPECT_EQ(fibsqrt("sweep 'f(a - 1, c)' --source f.c --below 1000").exit, 1);
  EXPECT_TRUE(
      contains(fibsqrt("check eq1 --source f.c").err, "no formula calls a function of 'f.c'"));
}

TEST_F(SourceFile, IsHeldToItsCompiledCodeByEveryCommandInFull) {
  folder.write("f.c",
               "int f(int a, int c) {\n#ifdef OTHER\n  if (a == 7) c += 20 * a;\n#endif\n"
               "  return c < 200 * a ? c / (20 * a) : 9;\n}\n");
  folder.write("r.toml",
               "[[rule]]\nname = 'x'\nsource = 'f.c'\nformula = 'f(a, c)'\nwhen = 'a >= 4'\n"
               "below = 10000\nmax_over = 1\n");
  const std::string flags = " --source f.c --when 'a >= 4' --below 10000";
  const auto by_other = [&](const std::string& command) {
    return shell("CC='cc -DOTHER' fibsqrt " + command);
  };
  for (const std::string& command :
       {"check 'f(a, c)' --max-over 1" + flags, "prove 'min(f(a, c), 9) <= d + 1'" + flags,
        "sweep 'f(a, c)' --max-over 1" + flags, std::string("regress r.toml")}) {
    EXPECT_EQ(fibsqrt(command).exit, 0) << command;
    const Ran ran = by_other(command);
    EXPECT_EQ(ran.exit, 1) << command;
    // 10·7 + 1 is the root from 5041 on, but the quotient is 1 from 4900 + 140 on.
    EXPECT_EQ(ran.smallest_n(), "5040");
    EXPECT_TRUE(
        contains(ran.out, "compiled by cc -DOTHER -O2, where f(7, 140) gives 2, and not 1"));
  }
  // Counts that are not those of the code are neither printed nor stored.
  const Ran differs = by_other("sweep 'f(a, c)' -o counts.json" + flags);
  EXPECT_EQ(differs.exit, 3);
  EXPECT_TRUE(contains(differs.out, "differs from our reading at N = 4900"));
  EXPECT_FALSE(std::filesystem::exists(folder.path() / "counts.json"));
}

TEST_F(SourceFile, ThatIsMadeWorseFailsItsBaselineInFull) {
  std::filesystem::create_directories(folder.path() / "rules/include");
  folder.write("rules/include/own.h", "");
  folder.write("rules/r.toml",
               "[[rule]]\nname = 'x'\nsource = 'f.c'\ncflags = ['-Iinclude', '-DK=(4 * 5)']\n"
               "formula = 'f(a, c)'\nwhen = 'is_meant(a)'\nbelow = '2^31'\nmax_over = 9\n");
  const std::string code =
      "#include <own.h>\nint f(int a, int c) { return c / (K*a); }\n_Bool is_meant(int a) { return "
      "a > 2; }";
  const auto regress = [&](const std::string& source, const std::string& more = "") {
    folder.write("rules/f.c", source);
    return fibsqrt("regress rules/r.toml --baseline b.toml" + more);
  };
  ASSERT_EQ(regress(code, " --update").exit, 0);
  EXPECT_EQ(regress(code).exit, 0);
  EXPECT_TRUE(contains(regress(replaced(code, "K*a", "19*a")).out, "exact first guesses fell"));
  EXPECT_TRUE(contains(regress(replaced(code, "a > 2", "a > 3")).out, "N = 900 has left it"));
}

}  // namespace
}  // namespace fibsqrt::detail
