#pragma once

#include <gtest/gtest.h>

#include <iostream>

#include "fibsqrt/detail/heuristic_tests.hpp"
#include "fibsqrt/detail/root_tests.hpp"

namespace fibsqrt::detail {

class ReportingTest : public testing::Test {
 public:
  ReportingTest(std::function<TestReport()> run, const char* file, int line)
      : run_(std::move(run)), file_(file), line_(line) {}

  void TestBody() override {
    const TestReport report = run_();
    if (report.skipped) GTEST_SKIP() << report.text;
    if (report.passed) {
      std::cout << report.text;
    } else {
      ADD_FAILURE_AT(file_, line_) << report.text;
    }
  }

 private:
  std::function<TestReport()> run_;
  const char* file_;
  int line_;
};

inline void register_test(const std::string& suite, const std::string& name,
                          const std::function<TestReport()>& run, const char* file, int line) {
  // As a plain testing::Test, it can share its suite with a user's own TEST.
  testing::RegisterTest(suite.c_str(), name.c_str(), nullptr, nullptr, file, line,
                        [=]() -> testing::Test* { return new ReportingTest(run, file, line); });
}

/// One use of a macro. Its arguments are the user's code, which may read a global that is not yet
/// initialised. So they are evaluated only once main() has started GoogleTest.
struct MacroUse {
  const char* suite;
  std::vector<NamedTest> (*tests)();
  const char* file;
  int line;
};

inline std::vector<MacroUse>& pending_declarations() {
  static std::vector<MacroUse> declarations;
  return declarations;
}

inline bool declare_later(const MacroUse& declaration) {
  pending_declarations().push_back(declaration);
  return true;
}

inline void register_declarations() {
  std::size_t count = 0;
  for (const MacroUse& it : std::exchange(pending_declarations(), {})) {
    for (const NamedTest& test : it.tests()) {
      const auto run = [test, full_name = it.suite + ("." + test.name), index = count++] {
        return test.run_as(full_name, index,
                           testing::UnitTest::GetInstance()->original_working_dir());
      };
      register_test(it.suite, test.name, run, it.file, it.line);
    }
  }
}

// InitGoogleTest asks each parameterized suite for its values before it lists or filters any test.
// That is the only hook at that moment, so this suite has no values and is there just to be asked.
class FibsqrtDeclarations : public testing::TestWithParam<int> {};
namespace {
TEST_P(FibsqrtDeclarations, AreRegistered) {}
INSTANTIATE_TEST_SUITE_P(, FibsqrtDeclarations,
                         (register_declarations(), testing::ValuesIn(std::vector<int>())));
GTEST_ALLOW_UNINSTANTIATED_PARAMETERIZED_TEST(FibsqrtDeclarations);
}  // namespace

}  // namespace fibsqrt::detail

#define FIBSQRT_DECLARE(variable, suite, ...)   \
  [[maybe_unused]] static const bool variable = \
      ::fibsqrt::detail::declare_later({suite, [] { return __VA_ARGS__; }, __FILE__, __LINE__})

/// FIBSQRT_TEST(Name, heuristic) or FIBSQRT_TEST(Name, heuristic, contract), at namespace scope.
///
/// Registers Name.Sweep, Name.Boundaries and Name.ManuscriptCases with GoogleTest, and Name.Proof
/// unless the heuristic is opaque.
#define FIBSQRT_TEST(Name, ...)                                                              \
  FIBSQRT_DECLARE(fibsqrt_test_##Name, #Name, ::fibsqrt::detail::heuristic_tests(#Name, [] { \
                    return ::fibsqrt::detail::declared(__VA_ARGS__);                         \
                  }))

/// FIBSQRT_TEST_ROOT(Name, function) or FIBSQRT_TEST_ROOT(Name, function, contract), at namespace
/// scope. `function` maps an integer of one type to its root, and may give the remainder too.
///
/// Registers Name.SmallNumbers, Name.Edges, Name.TypeEnds, Name.Boundaries and
/// Name.ManuscriptCases.
#define FIBSQRT_TEST_ROOT(Name, ...) \
  FIBSQRT_DECLARE(fibsqrt_test_##Name, #Name, ::fibsqrt::detail::root_tests(#Name, __VA_ARGS__))
