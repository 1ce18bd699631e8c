#pragma once

#include <memory>
#include <string>

namespace fibsqrt::detail {

struct UserTest;

struct TestReport {
  bool passed;
  std::string text;
  bool skipped = false;  ///< the domain has none of the N that this test tries
  // What the text says, as data. Each is empty where the text does not say it.
  std::string verdict = {};  ///< proved, checked, refuted or undecided
  std::string n = {};        ///< of the counterexample, in decimal
  bool is_smallest = false;
  std::string cause = {};  ///< as in the JSON of `check` or of `test-root`
};

/// A test that a macro of <fibsqrt/gtest.hpp> registers, without GoogleTest.
struct NamedTest {
  std::string name;
  std::shared_ptr<const UserTest> test;
  std::string refusal = {};  ///< why it fails, if there is no test to run

  /// Runs it with children that are plain forks.
  TestReport run() const;
  /// Runs it with children that start this program anew in `folder`, to run just GoogleTest's test
  /// `full_name`. There it only answers the parent. `index` tells apart tests of one name.
  TestReport run_as(const std::string& full_name, std::size_t index,
                    const std::string& folder) const;
};

}  // namespace fibsqrt::detail
