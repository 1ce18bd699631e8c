#pragma once

#include <gtest/gtest.h>
#include <rapidcheck.h>

#include "checker/search/random/run_property.hpp"

namespace fibsqrt::detail {

/// run_property() within a test.
inline testing::AssertionResult holds_at_random(const std::function<void()>& body,
                                                const PropertyLimits& limits = {}) {
  const std::string test = testing::UnitTest::GetInstance()->current_test_info()->name();
  const std::string failure =
      run_property(body, Settings::from_environment(), "ctest -R " + test, limits).failure;
  return testing::AssertionResult(failure.empty()) << failure;
}

}  // namespace fibsqrt::detail
