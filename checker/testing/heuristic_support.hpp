#pragma once

#include <map>

#include "checker/testing/support.hpp"
#include "fibsqrt/detail/heuristic_tests.hpp"

namespace fibsqrt::detail {

/// The tests of one declaration. Each is run only when it is first asked for.
class Reports {
 public:
  explicit Reports(std::vector<NamedTest> tests) : tests_(std::move(tests)) {}

  TestReport at(const std::string& name) const {
    const ScopedVariable below("FIBSQRT_SWEEP_BELOW", "10^6");
    for (const NamedTest& test : tests_) {
      if (test.name == name && !done_.contains(name)) done_[name] = test.run();
    }
    return done_.at(name);
  }

  std::map<std::string, TestReport> all() const {
    for (const NamedTest& test : tests_) at(test.name);
    return done_;
  }

 private:
  std::vector<NamedTest> tests_;
  mutable std::map<std::string, TestReport> done_;
};

inline Reports reports_for(const Heuristic& heuristic, const Contract& contract = {}) {
  return Reports(heuristic_tests("Mine", [&] { return declared(heuristic, contract); }));
}

template <class Int = void, class Rule>
TestReport proof_of_rule(const Rule& rule, const Contract& contract = {}) {
  return reports_for(Heuristic::generic<Int>(rule), contract).at("Proof");
}

inline testing::AssertionResult fails_with(const TestReport& report, std::string_view part) {
  return report.passed ? testing::AssertionFailure() << "passed: " << report.text
                       : contains(report.text, part);
}

/// Whether the test has failed with the counterexample `n`, which need not be the smallest.
inline testing::AssertionResult refuted_at(const TestReport& report, const BigInt& n) {
  if (!report.passed && report.verdict == "refuted" && report.n == n.str())
    return testing::AssertionSuccess();
  return testing::AssertionFailure() << "not refuted at " << n << ":\n" << report.text;
}

/// The same, where `n` is known to be the smallest.
inline testing::AssertionResult first_refuted_at(const TestReport& report, const BigInt& n) {
  if (report.is_smallest) return refuted_at(report, n);
  return testing::AssertionFailure() << "no smallest N:\n" << report.text;
}

inline testing::AssertionResult is_proved(const TestReport& report) {
  return testing::AssertionResult(report.passed && report.verdict == "proved") << report.text;
}

inline testing::AssertionResult is_undecided(const TestReport& report) {
  return testing::AssertionResult(!report.passed && report.verdict == "undecided") << report.text;
}

inline testing::AssertionResult passes_with(const TestReport& report, std::string_view part) {
  return report.passed ? contains(report.text, part) : testing::AssertionFailure() << report.text;
}

}  // namespace fibsqrt::detail
