#include "harness/tests/support.hpp"
#include "harness/text/file.hpp"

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

TEST(UserProgram, PassesRightCodeInAnyOrderAndWritesOneReport) {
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

TEST(UserProgram, FailsATestWhoseCodeExitsAndRunsTheNext) {
  const UserRun run = run_user_program({"--gtest_filter=WrongExits.*"});
  EXPECT_FALSE(run.passed);
  for (const char* part : {"smallest N   743\n", "exit code 0", "OK ] WrongExits.Edges"})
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

}  // namespace
}  // namespace fibsqrt::detail
