// What the commands promise about the source files that they read.

#include "cli/tests/program.hpp"

namespace fibsqrt::detail {
namespace {

class StepInC : public Command {
 protected:
  void SetUp() override {
    SKIP_WITHOUT("clang");
    folder.write("k.h", "#define TWENTY 20\n");
    folder.write("k.c", code);
  }

  const std::string code = "#include \"k.h\"\nint f(int a, int c) { return c / (TWENTY * a); }\n";
  const std::string sweep = "sweep 'f(a, c)' --source k.c --below 10^4 ";
};

TEST_F(StepInC, IsJudgedUncappedUnlessTheUserAsksForTheCapInFull) {
  for (const std::string beyond : {"d == 0 ? -1 : d", "d == 9 ? 1000 : d"}) {
    folder.write("k.c", "int f(int a, int c) { int d = 9; while ((20*a + d)*d > c) --d; return " +
                            beyond + "; }");
    const std::string check = "check 'f(a, c)' --source k.c --below 10^4";
    EXPECT_EQ(fibsqrt(check).smallest_n(), beyond.ends_with("-1 : d") ? "100" : "361");
    const Ran capped = fibsqrt(check + " --capped");
    EXPECT_TRUE(capped.exit == 0 && contains(capped.out, "once capped"));
  }
}

TEST_F(StepInC, IsNeverWrittenOverAndNorIsItsHeader) {
  folder.write("r.toml",
               "[[rule]]\nname = 'x'\nsource = 'k.c'\nformula = 'f(a, c)'\nbelow = 10000\n");
  for (const std::string& command :
       {sweep + "-o k.c", sweep + "-o ./k.h", std::string("regress r.toml --junit k.c")}) {
    const Ran ran = fibsqrt(command);
    EXPECT_TRUE(ran.exit == 2 && contains(ran.err, "is read by this command")) << command;
  }
  EXPECT_EQ(read("k.c"), code);
  EXPECT_EQ(read("k.h"), "#define TWENTY 20\n");
}

TEST_F(StepInC, HasShardsThatMergeOnlyIfNoFileHasChangedInFull) {
  for (const char* shard : {"--shard 1/2 -o 1", "--shard 2/2 -o 2"})
    ASSERT_EQ(fibsqrt(sweep + shard).exit, 0);
  ASSERT_EQ(fibsqrt("merge 1 2").exit, 0);
  folder.write("k.h", "#define TWENTY (10 + 10)\n");
  const Ran stale = fibsqrt("merge 1 2");
  EXPECT_TRUE(stale.exit == 2 && contains(stale.err, "k.h") &&
              contains(stale.err, "has changed since"))
      << stale.err;
  ASSERT_EQ(fibsqrt(sweep + "--shard 2/2 -o 2").exit, 0);
  const Ran mixed = fibsqrt("merge 1 2");
  EXPECT_TRUE(mixed.exit == 2 && contains(mixed.err, "k.h")) << mixed.err;
}

TEST_F(StepInC, ThatReadsOnlyLowDigitsOfNIsProvedInFull) {
  folder.write("k.c", R"(#include <stdint.h>
    uint32_t f(uint32_t a, uint32_t r, uint64_t n) {
      uint64_t q = (((uint64_t)r << 16) + ((n & 0xFFFFFFFF) >> 16)) / (2 * a);
      return q > 0xFFFF ? 0xFFFF : q;
    })");
  const Ran ran = fibsqrt(
      "check 'f(a, r, N)' --source k.c --base 2^16 --when 'a >= 2^15' --below 2^64 --max-over 1");
  EXPECT_EQ(ran.exit, 0) << ran.out << ran.err;
}

TEST_F(StepInC, IsProvedOnASmallDomainWithNothingCutShortInFull) {
  folder.write("k.c",
               "unsigned f(unsigned n) { unsigned root = 0; for (unsigned bit = 128; bit; bit /= 2)"
               " if ((root + bit) * (root + bit) <= n) root += bit; return root; }");
  const Ran ran = fibsqrt("prove 'f(N) == 2*a + d' --source k.c --base 2 --below 2^16");
  EXPECT_TRUE(ran.exit == 0 && contains(ran.out, "proved by exhaustion")) << ran.out << ran.err;
  EXPECT_FALSE(contains(ran.out, "cut short"));
}

}  // namespace
}  // namespace fibsqrt::detail
