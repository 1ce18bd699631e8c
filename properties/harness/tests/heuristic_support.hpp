#pragma once

#include <map>

#include "fibsqrt/detail/heuristic_tests.hpp"
#include "harness/tests/support.hpp"

namespace fibsqrt::detail {

using Reports = std::map<std::string, TestReport>;

inline Reports reports_of(const std::vector<NamedTest>& tests) {
  Reports reports;
  for (const NamedTest& test : tests) {
    try {
      reports[test.name] = test.run();
    } catch (const std::logic_error& error) {
      reports[test.name] = {false, error.what()};  // as GoogleTest would show it
    }
  }
  return reports;
}

inline Reports reports_for(const Heuristic& heuristic, const Contract& contract = {}) {
  const ScopedVariable below("FIBSQRT_SWEEP_BELOW", "10^6");
  return reports_of(heuristic_tests("Mine", [&] { return declared(heuristic, contract); }));
}

inline testing::AssertionResult fails_with(const TestReport& report, std::string_view part) {
  return report.passed ? testing::AssertionFailure() << "passed: " << report.text
                       : contains(report.text, part);
}

inline testing::AssertionResult passes_with(const TestReport& report, std::string_view part) {
  return report.passed ? contains(report.text, part) : testing::AssertionFailure() << report.text;
}

}  // namespace fibsqrt::detail
