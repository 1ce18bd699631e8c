#pragma once

#include <functional>
#include <string>
#include <vector>

#include "fibsqrt/heuristic.hpp"

namespace fibsqrt::detail {

struct TestReport {
  bool passed;
  std::string text;
  bool skipped = false;  ///< the domain has none of the N that this test tries
};

struct HeuristicTest {
  std::string name;
  std::function<TestReport()> run;
};

/// The tests of FIBSQRT_TEST, without GoogleTest. A heuristic or contract that is refused gives one
/// test, which fails with the reason.
std::vector<HeuristicTest> heuristic_tests(
    const std::string& name, const std::function<std::pair<Heuristic, Contract>()>& declare);

inline std::pair<Heuristic, Contract> declared(Heuristic heuristic, Contract contract = {}) {
  return {std::move(heuristic), std::move(contract)};
}

}  // namespace fibsqrt::detail
