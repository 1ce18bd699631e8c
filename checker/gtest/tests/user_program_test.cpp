#include "checker/io/file.hpp"
#include "checker/testing/support.hpp"

// Runs user_program.cpp as its author would.

namespace fibsqrt::detail {
namespace {

struct UserRun {
  bool passed;
  std::string output;
};

UserRun run_user_program(const std::vector<std::string>& arguments) {
  Child child(FIBSQRT_USER_PROGRAM, arguments, "");
  child.wait(Clock::time_point::max());
  return {child.failure().empty(), child.output()};
}

TEST(UserProgram, PassesRightCodeInAnyOrderAndWritesOneReportInFull) {
  const Scratch folder;
  const std::string report = (folder.path() / "report.xml").string();
  const std::string filter = "--gtest_filter=Right*.SmallNumbers:Right*.Proof:Right.*:*Death*";
  for (const char* order : {"--gtest_random_seed=1", "--gtest_shuffle"}) {
    const UserRun run =
        run_user_program({filter, "--gtest_random_seed=2", order, "--gtest_output=xml:" + report});
    EXPECT_TRUE(run.passed && contains(run.output, "[  PASSED  ] 6 tests")) << run.output;
    EXPECT_EQ(run.output.find("Running main()"), run.output.rfind("Running main()"));
    EXPECT_TRUE(contains(read_text(report), R"(<testsuites tests="6" failures="0")"));
  }
}

TEST(UserProgram, FailsATestWhoseCodeExitsAndRunsTheNextInFull) {
  const UserRun run = run_user_program({"--gtest_filter=WrongExits.*"});
  EXPECT_FALSE(run.passed);
  for (const char* part : {"smallest N 743\n", "exit code 0", "OK ] WrongExits.Edges"})
    EXPECT_TRUE(contains(run.output, part));
}

TEST(UserProgram, FailsATestInWhichItsOwnCheckFails) {
  const UserRun run = run_user_program({"--gtest_filter=WrongExpects.SmallNumbers"});
  EXPECT_TRUE(!run.passed && contains(run.output, "the user's own check")) << run.output;
}

TEST(UserProgram, FailsATestWhoseProcessPassesALimitOnItsWayOut) {
  const ScopedVariable memory("FIBSQRT_MEMORY", "64");
  const UserRun run = run_user_program({"--gtest_filter=WrongAtExit.SmallNumbers"});
  EXPECT_TRUE(!run.passed && contains(run.output, "at its end") && contains(run.output, "MiB"))
      << run.output;
}

TEST(UserProgram, RunsAndFailsTheProofOfARuleThatCannotBeTracedOrDeclared) {
  const UserRun run = run_user_program({"--gtest_filter=Wrong*.Proof"});
  for (const char* part : {"one side of a mask", "column 4", " 2 FAILED TESTS"})
    EXPECT_TRUE(contains(run.output, part));
}

TEST(UserProgram, FailsWhereARuleIsUndefinedWithNoFlagOfItsOwn) {
  // r is 0 at 100; c first passes 2147 at 100·11² + 2148; the digit is first 9 at 19².
  for (const auto& [name, n] : {std::pair("Quotient", 100), std::pair("Product", 14'248),
                                std::pair("Index", 361), std::pair("Element", 361)}) {
    const UserRun run = run_user_program({fmt::format("--gtest_filter=Undefined{}.Sweep", name)});
    EXPECT_TRUE(!run.passed && contains(run.output, fmt::format("N {} ", n))) << run.output;
  }
}

TEST(UserProgram, FailsAsWellIfItsParentIgnoresTheEndsOfChildren) {
  Child child(
      find_program("env"),
      {"--ignore-signal=CHLD", FIBSQRT_USER_PROGRAM, "--gtest_filter=WrongExpects.SmallNumbers"},
      "");
  child.wait(Clock::time_point::max());
  EXPECT_TRUE(contains(child.output(), "1 FAILED TEST"));
}

}  // namespace
}  // namespace fibsqrt::detail
