// What our reading of C and C++ makes of wrong code, and of right code that is much like it.

#include "checker/frontend/llvm/tests/source_support.hpp"
#include "checker/io/file.hpp"

namespace fibsqrt::detail {
namespace {

using SourceReading = SourceTest;

TEST_F(SourceReading, GivesACalleeItsOwnCopyOfALargeStructInFull) {
  const std::string helper =
      "struct S { long a, c, d; }; static long mend(struct S s) { return s.d = digit(s.a, s.c); }";
  EXPECT_TRUE(
      is_refuted(helper + body("struct S s = {a, c, 9}; mend(s); return s.d;"), 100, "digit"));
  EXPECT_TRUE(is_proved(helper + body("struct S s = {1, 0, digit(a, c)}; mend(s); return s.d;")));
}

TEST_F(SourceReading, TakesSizesAndAlignmentsFromTheDataLayoutInFull) {
  contract.type = parse_machine_type("int64");  // so that no code is only run
  EXPECT_TRUE(
      is_refuted(body("struct { double t; long d; } s; s.d = 1; __builtin_memset(&s, 0, 8); "
                      "while ((20*a + s.d + 1)*(s.d + 1) <= c) ++s.d; return s.d;"),
                 100, "digit"));
  EXPECT_TRUE(
      is_proved("struct S { double t; long d; }; struct F { float x, y; int d; }; "
                "struct L { char c; long double t; long d; }; struct E { char x[11]; };"
                "static long all(struct S s, struct F f, struct L l, struct E e) "
                "{ return s.d + f.d + l.d + e.x[10]; }" +
                body("struct S s = {1.5, digit(a, c)}; struct F f; f.d = 1; struct L l = {.d = 2}; "
                     "struct E e; e.x[10] = -3; return all(s, f, l, e);")));
  EXPECT_TRUE(
      is_refused(body("union { double t; long d; } u = {1.5}; return u.d;"), "floating point"));
}

TEST_F(SourceReading, SwitchesOnAnEnumOfOneBitInFull) {
  file = "f.cpp";
  const auto with = [](const std::string& more) {
    return "enum class E : bool { no, yes };" +
           body("switch (E(c >= 20*a + 1)) { case E::yes: return digit(a, c)" + more +
                "; default: return digit(a, c); }");
  };
  EXPECT_TRUE(is_refuted(with(" - 1"), 121, "digit"));
  EXPECT_TRUE(is_proved(with("")));
}

TEST_F(SourceReading, ChoosesBetweenAddressesInATableInFull) {
  const auto with = [](const std::string& table) {
    return "static const long T[] = " + table + ";" +
           body("const long* q = T; const long* p = a == 7 ? &T[1] : q; return digit(a, c) + *p;");
  };
  EXPECT_TRUE(is_refuted(with("{0, 1}"), 4900, "digit"));
  EXPECT_TRUE(is_proved(with("{0, 0, 1}")));
}

TEST_F(SourceReading, ComparesATruthValueAsZeroOrOneInFull) {
  contract.below.reset();
  const std::string code = "int g(int m) { return m == 2; }";
  EXPECT_EQ(prove("g(a > 5) == (a > 5)", code).fields["counterexample"]["n"], "3600");
  EXPECT_EQ(prove("g(a > 5) == 0", code).verdict, Verdict::proved);
}

TEST_F(SourceReading, GivesABitIntItsOwnWidthInFull) {
  contract.below = 10'000'000'000;
  const std::string code = "_BitInt(12) g(int x) { return x; }";
  const Json example = prove("g(a) == a", code).fields["counterexample"];
  EXPECT_EQ(example["n"], std::to_string(100 * 2048 * 2048));
  EXPECT_FALSE(example.contains("compiler"));
  EXPECT_EQ(prove("g(a % 4096) == (a + 2048) % 4096 - 2048", code).verdict, Verdict::proved);
  EXPECT_TRUE(is_refused("_BitInt(40) f(long a, long c) { return a; }", "a wide _BitInt"));
}

TEST_F(SourceReading, SeesWhatClangWouldFoldAwayInFull) {
  const std::string use = body("return a < LIMIT ? 0 : digit(a, c);");
  EXPECT_TRUE(is_refused("static const unsigned long LIMIT = 1u << 32;" + use,
                         "f.c:2: a constant expression is undefined"));
  EXPECT_TRUE(is_refused("static const long LIMIT = 100000 * 100000;" + use, "f.c:2: a constant"));
  EXPECT_TRUE(is_refused("enum { LIMIT = 1 << 40 };" + use, "f.c:2: a constant"));
  EXPECT_TRUE(is_refuted(body("return a < 100000 * 100000 ? digit(a, c) : 0;"), 100, "overflow"));
  EXPECT_TRUE(
      is_refuted("static inline __attribute__((always_inline)) long q(long x, long y) "
                 "{ return x / y; }" +
                     body("q(1, 0); return digit(a, c);"),
                 100, "undefined"));
  EXPECT_TRUE(
      is_proved("static const unsigned long LIMIT = 1ul << 32; int g(int x) { return x >> 32; }" +
                body("return sizeof(int) > 4 ? 1u << 32 : a < LIMIT ? digit(a, c) : 0;")));
}

TEST_F(SourceReading, RefusesOperandsWhoseOrderMattersInFull) {
  const std::string next =
      "static long next(long** p) { return *(*p)++; }"
      "struct P { long x; }; static struct P box(long** p) { struct P b = {next(p)}; return b; }"
      "static long both(struct P a, struct P c) { return digit(a.x, c.x); }";
  const std::string start = "long t[] = {a, c}, *p = t; struct { int i; } s = {0}; ";
  for (const char* rest :
       {"return digit(next(&p), next(&p));", "return digit(t[s.i++], t[s.i++]);",
        "return digit(t[s.i], t[++s.i]);", "return digit(*p, t[s.i++]) + s.i;",
        "return both(box(&p), box(&p));", "return digit(a, c) + (*p - next(&p));",
        "return digit(next(&p) ? a : t[0], *p);"}) {
    EXPECT_TRUE(is_refused(fmt::format("{}{}", next, body(start + rest)),
                           "f.c:2: one operand changes a variable"));
  }
  EXPECT_TRUE(is_proved(
      next + body(start + "long x = next(&p), *q = t, u[2]; u[0] = u[1] = u[1] = 0; "
                          "u[s.i++] += (t[1] = t[1] + 0) - *q; u[1] = next(&q) && next(&q); "
                          "for (int i = 0; i < 2; ++i) { q = t; x = both(box(&q), (struct P){c}); }"
                          "return digit(t[--s.i], next(&p)) + (x - x);")));
}

TEST_F(SourceReading, RefusesTemporariesWhoseOrderMattersInFull) {
  file = "f.cpp";
  const std::string next =
      "static long next(long*& p) { return *p++; }"
      "static long both(const long& a, const long& c) { return digit(a, c); }"
      "struct P { long a, c; }; static long of(P p) { return digit(p.a, p.c); }";
  const std::string start = "long t[] = {a, c}, *p = t; ";
  EXPECT_TRUE(is_refused(next + body(start + "return both(next(p), next(p));"), "one operand"));
  EXPECT_TRUE(
      is_refused(next + body(start + "long*& q = p; return digit(*++q, *p);"), "one operand"));
  EXPECT_TRUE(is_proved(
      next + "struct M { long a; long at(long c) { long e = c; ++a; --a; return digit(a, e); } };" +
      body(start + "long u[] = {next(p), next(p)}; p = u; long& k = c; "
                   "long x = both(a, --++k); return of({next(p), next(p)}) + x - M{a}.at(c);")));
}

TEST_F(SourceReading, RefusesAnAccessThroughAPointerToAnotherTypeInFull) {
  const std::string member =
      body("struct { long x, d; } s = {0, 0}; *(int*)&s.d = digit(a, c); return s.d;");
  for (const std::string& code :
       {member, body("__int128 d = 0; *(long*)&d = digit(a, c); return d;"),
        body("long d = 0; *(long long*)&d = digit(a, c); return d;"),
        body("long t[2] = {0, 0}; return digit(a, c) + *(int*)&t[1];"),
        "struct A { long x; }; struct B { long y; };" +
            body("struct A s; s.x = 0; ((struct B*)&s)->y = digit(a, c); return s.x;")}) {
    EXPECT_TRUE(is_refused(code, "is used through a pointer to"));
  }
  EXPECT_TRUE(is_proved(
      "struct I { int x; long d; }; struct O { short k; struct I i[2]; };"
      "static void set(struct I* i, long* d, long v) { i->d = v; *d += 0; }" +
      body("union { __int128 w; long h[2]; } u = {0}; struct O o; set(&o.i[1], &o.i[1].d, digit(a, "
           "c)); "
           "u.h[0] = o.i[1].d; *(unsigned long*)&o.i[1].d = 0; return u.w + *(char*)&o.i[1].d;")));
  contract.cflags = {"-fno-strict-aliasing"};
  EXPECT_TRUE(is_proved(member));
}

TEST_F(SourceReading, HoldsRestrictPointersToTheirPromiseInFull) {
  const std::string helper =
      "static long g(long* restrict x, long* restrict y, long d) { *x = 0; *y = d; return *x + *y; "
      "}"
      "static long sum(const long* restrict x, const long* restrict y) { return *x + *y; }";
  EXPECT_TRUE(is_refuted(helper + body("long t[2]; return g(t, t + (a != 7), digit(a, c));"), 4900,
                         "undefined"));
  EXPECT_TRUE(is_refuted(body("long d = 0; long* restrict p = &d; *p = digit(a, c); return d;"),
                         100, "undefined"));
  EXPECT_TRUE(
      is_proved(helper + body("long t[2]; g(t, t + 1, 0); { long* restrict p = t; *p = 0; } "
                              "long d = g(t + 1, t, digit(a, c)); return sum(t, t) - d;")));
  EXPECT_TRUE(
      is_refused("struct S { long* restrict p; };" + body("struct S s = {&a}; return *s.p;"),
                 "a restrict pointer in a struct"));
}

TEST_F(SourceReading, HoldsFunctionsToTheirAttributesInFull) {
  const std::string use = body("long d = 0; g(&d, digit(a, c)); return d;");
  EXPECT_TRUE(
      is_refused("__attribute__((pure)) static long g(long* p, long d) { return *p = d; }" + use,
                 "declared pure writes"));
  EXPECT_TRUE(
      is_refused("__attribute__((const)) static long g(long* p, long d) { return *p; }" + use,
                 "declared const reads"));
  EXPECT_TRUE(is_refuted("__attribute__((nonnull)) static long g(long* p) { return p ? *p : 0; }" +
                             body("long z = 0; return digit(a, c) + g(a == 7 ? 0 : &z);"),
                         4900, "undefined"));
  EXPECT_TRUE(is_refuted(
      "static long g(long unused) { return 0; }" + body("long x; return digit(a, c) + g(x);"), 100,
      "undefined"));
  EXPECT_TRUE(
      is_proved("struct S { long x, y, d; }; __attribute__((const, cold, noinline)) static struct "
                "S g(struct S s) "
                "{ s.d = digit(s.x, s.y); return s; } __attribute__((pure, nonnull)) static long "
                "h(const long* p) { return *p; }" +
                body("struct S s = g((struct S){a, c}); return __builtin_expect(h(&s.d), 0);")));
}

TEST_F(SourceReading, RefusesByNameWhatItDoesNotKnowInFull) {
  contract.type = parse_machine_type("int64");  // so that no code is only run
  const std::string use = body("return g(a);");
  EXPECT_TRUE(is_refused("__attribute__((returns_twice)) long g(long a) { return a; }" + use,
                         "'returns_twice'"));
  EXPECT_TRUE(is_refused("__attribute__((preserve_most)) long g(long a) { return a; }" + use,
                         "'preserve_mostcc'"));
  EXPECT_TRUE(is_refused(body("_Atomic long x = a; return x;"), "'atomic'"));
  EXPECT_TRUE(is_refused(body("return __sync_fetch_and_add(&a, 1);"), "'atomicrmw'"));
  EXPECT_TRUE(is_refused(body("return __builtin_constant_p(a);"), "'llvm.is.constant"));
  EXPECT_TRUE(
      is_refused(body("long __attribute__((address_space(1)))* p = 0; return !p;"), "'addrspace'"));
  EXPECT_TRUE(is_refused("typedef long V __attribute__((vector_size(16)));" +
                             body("V v; __builtin_memset(&v, 0, 16); v += v; return *(long*)&v;"),
                         "vectors cannot"));
}

TEST_F(SourceReading, EndsALifeThatClangDoesNotMarkInFull) {
  for (const char* start :
       {"long* p; { p = &(long){0}; }", "long* p; again: { long z = 0; p = &z; }",
        "long* p; goto in; { long z; in: z = 0; p = &z; }",
        "long z = 0, *p = &z; for (int i = 0; i < 2; ++i) { if (i) goto in; long x = 0; in: z = x; "
        "}",
        "long z = 0, *p = &z; for (int i = 0; i < 2; ++i) switch (i) { long x; case 0: x = 0; "
        "default: z = x; }"}) {
    EXPECT_TRUE(
        is_refuted(body(start + std::string(" return digit(a, c) + *p;")), 100, "undefined"));
  }
  EXPECT_TRUE(is_proved(body(
      "long d = 0; again: for (int i = 0; i < 2; ++i) { long* p = &(long){digit(a, c)}; long z = "
      "0; "
      "if (c & 1) { long y = z; z = y; } for (int k = 0; k < 2; ++k) z += *p; "
      "switch (i) { long x; case 0: x = z; d = x; break; default: x = 2; d /= x; } } return d;")));
}

TEST_F(SourceReading, KeepsTheValueOfAStatementExpressionInFull) {
  EXPECT_TRUE(is_proved("#define MIN(x, y) ({ long p = (x), q = (y); p < q ? p : q; })\n" +
                        body("return MIN(digit(a, c), 9) + MIN(a, 0);")));
}

TEST_F(SourceReading, FindsAnOverlappingMemcpyInFull) {
  const auto with = [](const std::string& copy) {
    return body("long t[3] = {0, digit(a, c), 0}; __builtin_" + copy +
                "(t, t + 1, 16); return t[0];");
  };
  EXPECT_TRUE(is_refuted(with("memcpy"), 100, "undefined"));
  EXPECT_TRUE(is_proved(with("memmove")));
}

TEST_F(SourceReading, HoldsAPointerToItsMemberInFull) {
  const std::string type =
      "struct S { long x[8], y[8]; }; static const struct S G = {{0, 0, 0}, {0, 0}};"
      "struct V { long x, y; }; static const struct { char x[8], y[8]; } C = {{0}};";
  for (const char* start : {"struct S s = {0}; long* p = s.x;", "const long* p = G.x;",
                            "const char* p = C.x;", "struct S s[2] = {0}; long* p = s[c & 0].y;"}) {
    EXPECT_TRUE(is_refuted(type + body(start + std::string(" return digit(a, c) + p[a];")), 6400,
                           "undefined"));
  }
  EXPECT_TRUE(is_refuted(type + body("struct V v = {0}; return digit(a, c) + (&v.x)[a == 7];"),
                         4900, "undefined"));
  EXPECT_TRUE(is_refuted(body("long t[4] = {0}, *p = t - (a == 7); return digit(a, c) + p[1];"),
                         4900, "undefined"));
  EXPECT_TRUE(is_proved(
      type +
      body("long d = digit(a, c), m[2][3] = {0}, *p = m[0]; struct S s = {0}; struct V v = {0}; "
           "for (const long* e = G.x + 8; e != G.x;) d += *--e; for (const char* e = C.y + 8; e != "
           "C.y;) d += *--e; "
           "return d + p[a % 6] + ((struct S*)s.x)->y[a % 8] + ((char*)&s)[a * 10] + ((struct "
           "V*)&v.x)->y + G.y[a % 8];")));
}

TEST_F(SourceReading, HoldsAnIndexToItsStdArrayInFull) {
  file = "f.cpp";
  const auto with = [](const std::string& index) {
    return "#include <array>\nstruct S { std::array<long, 8> x, y; };" +
           body("S s{}; return digit(a, c) + s.x[" + index + "];");
  };
  EXPECT_TRUE(is_refuted(with("a"), 6400, "undefined"));
  EXPECT_TRUE(is_proved(with("a % 8")));
}

TEST_F(SourceReading, RefusesAStaticThatAnUnusedFunctionWritesInFull) {
  const std::string use = body("return digit(a, c) + T[a & 1];");
  for (const char* name : {"f.c", "f.cpp"}) {
    file = name;
    EXPECT_TRUE(is_refused("static long T[2]; static inline void fill(void) { T[1] = 1; }" + use,
                           "'T' is a global that may change"));
    EXPECT_TRUE(
        is_proved("static long T[2]; static inline long first(void) { return T[0]; }" + use));
  }
}

TEST_F(SourceReading, FindsTheEdgesOfSignedArithmeticAndWritesToConstantsInFull) {
  const std::string least = "int m = a == 7 ? -2147483647 - 1 : 0, k = -1; ";
  // With -fwrapv, Clang adds no check of its own to these two.
  for (const std::vector<std::string>& flags : {std::vector<std::string>{}, {"-fwrapv"}}) {
    contract.cflags = flags;
    EXPECT_TRUE(is_refuted(body(least + "return digit(a, c) + (m / k & 1);"), 4900, "overflow"));
    EXPECT_TRUE(is_refuted("int abs(int);" + body(least + "return digit(a, c) + (abs(m) & 1);"),
                           4900, "overflow"));
  }
  const std::string set = "static void set(long* p) { *p = 0; }";
  for (const char* start : {"static const long z = 0; if (a == 7) set((long*)&z);",
                            "const long z = 0; if (a == 7) set((long*)&z);",
                            "const long z = 0; if (a == 7) *(long*)&z = 0;"}) {
    EXPECT_TRUE(
        is_refuted(set + body(start + std::string("return digit(a, c) + z;")), 4900, "undefined"));
  }
  EXPECT_TRUE(is_refuted(body("_Bool b; char two = a == 7 ? 2 : 0; __builtin_memcpy(&b, &two, 1); "
                              "return digit(a, c) + b;"),
                         4900, "undefined"));
}

TEST_F(SourceReading, LetsASelectDiscardTheBitCountOfZeroInFull) {
  EXPECT_TRUE(is_proved(
      body("return digit(a, c) + __builtin_ffs(0) + (__builtin_ffsl(c) == 0) - (c == 0);")));
  EXPECT_TRUE(
      is_proved("#if !__has_builtin(__builtin_clzg)\n#define __builtin_clzg(x, y) ((x) ? "
                "__builtin_clz(x) : (y))\n#endif\n" +
                body("return digit(a, c) + __builtin_clzg(0u, 32) - 32 + "
                     "(__builtin_clzg((unsigned)c, 32) == 32) - (c == 0);")));
  EXPECT_TRUE(
      is_refuted(body("int z = __builtin_clz(c) + 1; return c ? digit(a, c) + (z & 0) : 0;"), 100,
                 "undefined"));
}

TEST_F(SourceReading, FollowsTablesWithATailOfZerosInFull) {
  EXPECT_TRUE(
      is_proved(body("static const int t[256] = {1, 2, 3}; int u[128] = {0}; u[a] = 1; "
                     "return digit(a, c) + t[a + 2 + c % 200] + u[c % 100 + 10];")));
  EXPECT_TRUE(is_refuted(
      body("static const int t[256] = {1, 0, 0}; return digit(a, c) + t[(a * 32 + 32) % 256];"),
      4900, "digit"));
}

TEST_F(SourceReading, FollowsAnyNameInlineFunctionsAndFencesInFull) {
  EXPECT_TRUE(
      is_proved("extern inline long g(long bf, long c) { __atomic_thread_fence(__ATOMIC_SEQ_CST); "
                "return digit(bf, c); }"
                "inline long h(long d) { return d < 2 ? d : h(d / 2) + h(d - d / 2); }" +
                body("return h(g(a, c));")));
  EXPECT_TRUE(is_refused(body("struct { long d : 5; } s = {0}; return s.d;"), "bit-fields"));
}

TEST_F(SourceReading, TakesTheOverloadWithAsManyParametersInFull) {
  file = "f.cpp";
  const std::string right = body("return digit(a, c);");
  EXPECT_TRUE(is_proved(right + "long f(long n) { return n; }"));
  EXPECT_TRUE(
      is_refused(right + "int f(int a, int c) { return 0; }", "'f' is overloaded or a template"));
}

TEST_F(SourceReading, ReadsAHeaderAndNotItsPrecompiledFormInFull) {
  file = "f.h";
  const std::string stale = folder.write("old.h", "long f(long a, long c) { return 0; }");
  Child compiler(find_program("cc"),
                 {"-O2", "-x", "c-header", stale, "-o", (folder.path() / "f.h.gch").string()}, "");
  compiler.wait(Clock::time_point::max());
  ASSERT_EQ(compiler.failure(), "");
  EXPECT_TRUE(is_proved(body("return digit(a, c);")));
}

TEST_F(SourceReading, ReadsAFileOfManyFunctionsInFull) {
  // LLVM's text for 30,000 has 30 MiB, and only the deep tier waits for them to be optimised.
  std::string code = body("return digit(a, c);");
  for (int i = 0; i < (Settings::from_environment().deep ? 30'000 : 300); ++i)
    code += fmt::format("\nint g{0}(int x) {{ return x + {0}; }}", i);
  EXPECT_TRUE(is_proved(code));
}

}  // namespace
}  // namespace fibsqrt::detail
