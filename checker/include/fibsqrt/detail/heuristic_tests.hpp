#pragma once

#include <functional>
#include <string>
#include <vector>

#include "fibsqrt/detail/test_report.hpp"
#include "fibsqrt/heuristic.hpp"

namespace fibsqrt::detail {

/// The tests of FIBSQRT_TEST. If the heuristic or the contract is refused, each fails with the
/// reason.
std::vector<NamedTest> heuristic_tests(
    const std::string& name, const std::function<std::pair<Heuristic, Contract>()>& declare);

inline std::pair<Heuristic, Contract> declared(Heuristic heuristic, Contract contract = {}) {
  return {std::move(heuristic), std::move(contract)};
}

}  // namespace fibsqrt::detail
