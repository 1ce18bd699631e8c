#pragma once

#include <functional>
#include <string>

namespace fibsqrt::detail {

struct TestReport {
  bool passed;
  std::string text;
  bool skipped = false;  ///< the domain has none of the N that this test tries
};

/// A test that a macro of <fibsqrt/gtest.hpp> registers, without GoogleTest.
struct NamedTest {
  std::string name;
  std::function<TestReport()> run;
};

}  // namespace fibsqrt::detail
