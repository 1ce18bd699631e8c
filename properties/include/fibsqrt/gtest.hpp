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

inline bool register_tests(const std::string& suite, const std::vector<NamedTest>& tests,
                           const char* file, int line) {
  for (const NamedTest& test : tests) {
    // As a plain testing::Test, it can share its suite with a user's own TEST.
    testing::RegisterTest(
        suite.c_str(), test.name.c_str(), nullptr, nullptr, file, line,
        [=]() -> testing::Test* { return new ReportingTest(test.run, file, line); });
  }
  return true;
}

}  // namespace fibsqrt::detail

/// FIBSQRT_TEST(Name, heuristic) or FIBSQRT_TEST(Name, heuristic, contract), at namespace scope.
///
/// Registers Name.Sweep, Name.Boundaries and Name.ManuscriptCases with GoogleTest, and Name.Proof
/// unless the heuristic is opaque.
#define FIBSQRT_TEST(Name, ...)                                                                    \
  [[maybe_unused]] static const bool fibsqrt_test_##Name = ::fibsqrt::detail::register_tests(      \
      #Name,                                                                                       \
      ::fibsqrt::detail::heuristic_tests(#Name,                                                    \
                                         [] { return ::fibsqrt::detail::declared(__VA_ARGS__); }), \
      __FILE__, __LINE__)

/// FIBSQRT_TEST_ROOT(Name, function) or FIBSQRT_TEST_ROOT(Name, function, contract), at namespace
/// scope. `function` maps an integer of one type to its root, and may give the remainder too.
///
/// Registers Name.SmallNumbers, Name.Edges, Name.TypeEnds, Name.Boundaries and
/// Name.ManuscriptCases.
#define FIBSQRT_TEST_ROOT(Name, ...)                                                          \
  [[maybe_unused]] static const bool fibsqrt_test_##Name = ::fibsqrt::detail::register_tests( \
      #Name, ::fibsqrt::detail::root_tests(#Name, __VA_ARGS__), __FILE__, __LINE__)
