#pragma once

#include <string>
#include <vector>

#include "fibsqrt/detail/root_function.hpp"
#include "fibsqrt/detail/test_report.hpp"
#include "fibsqrt/root.hpp"
#include "fibsqrt/root_contract.hpp"

namespace fibsqrt::detail {

std::vector<NamedTest> erased_root_tests(const std::string& name, const RootFunction& function,
                                         const RootContract& contract);

/// The tests of FIBSQRT_TEST_ROOT. If the contract is refused, each fails with the reason.
template <class Function>
std::vector<NamedTest> root_tests(const std::string& name, Function function,
                                  const RootContract& contract = {}) {
  return erased_root_tests(name, root_function(function), contract);
}

}  // namespace fibsqrt::detail
