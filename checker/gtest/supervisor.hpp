#pragma once

#include "checker/process/sandbox.hpp"
#include "checker/property/report.hpp"
#include "fibsqrt/detail/test_report.hpp"

// Runs a test of a user's rule or root in child processes, and turns a crash into a counterexample.

namespace fibsqrt::detail {

/// What a child is asked to test.
struct TestRequest {
  std::optional<BigInt> below = {};  ///< only the N before an earlier child's crash
  /// A call on symbols that has ended an earlier child. None is to be made again.
  std::optional<Crash> untraceable = {};
};

struct TestResult {
  Report report;
  Evidence evidence = {};
  bool has_failed_otherwise = false;  ///< whatever its verdict
};

struct UserTest {
  std::string name;
  Domain domain;
  BigInt scale = 1;
  /// It calls the code on many N before it judges them, or from several threads. So after a crash,
  /// the N below that must be tested again.
  bool has_batches = false;

  /// Its report of a wrong value stands. Otherwise the parent shrinks that in fresh children, as it
  /// does a crash, and writes its own report.
  bool shrinks_in_child = false;

  // These three run in a child.
  std::function<TestResult(const TestRequest&)> run = {};
  /// Calls the code on that backend at each N in turn.
  std::function<Evidence(std::span<const BigInt>, Backend)> at_each = {};
  /// After a failure: tries all the N of the test, for its failures and errors. It may be empty.
  std::function<Evidence()> survey = {};

  // These two run in the parent, and must not call the user's code.
  std::function<Report(const Counterexample&)> refutation = {};
  /// The last rows of any report, as text.
  std::function<std::string(const Sandbox&)> closing_rows = {};
};

NamedTest supervised(UserTest test);

/// The tests of a declaration that is refused. Each fails with the reason, so that no filter on a
/// test's name can pass by matching nothing.
std::vector<NamedTest> refused_tests(const std::string& suite, const std::string& reason,
                                     std::vector<std::string> names);

}  // namespace fibsqrt::detail
