#pragma once

#include <gtest/gtest.h>

#include <iostream>

#include "fibsqrt/detail/heuristic_tests.hpp"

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

inline bool register_tests(const std::string& suite, const std::vector<HeuristicTest>& tests,
                           const char* file, int line) {
  for (const HeuristicTest& test : tests) {
    testing::RegisterTest(suite.c_str(), test.name.c_str(), nullptr, nullptr, file, line,
                          [=] { return new ReportingTest(test.run, file, line); });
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
