// The tests of FIBSQRT_TEST_ROOT.

#include "fibsqrt/detail/root_tests.hpp"

#include "harness/roots/root_trials.hpp"
#include "harness/text/error.hpp"

namespace fibsqrt::detail {

std::vector<NamedTest> erased_root_tests(const std::string& name, const RootFunction& function,
                                         const RootContract& contract) {
  std::vector<NamedTest> tests;
  try {
    const Promise promise = promise_of(contract, function.most, function.type);
    for (const RootFamily& family : root_families()) {
      const auto run = [=] {
        const Settings settings = Settings::from_environment();
        const RootUnderTest root{name, promise, caller_of(function, promise), settings};
        const RootOutcome outcome = try_family(root, family);
        const std::string replay =
            settings.replay(fmt::format("ctest -R {}.{}", name, family.name));
        return TestReport{!outcome.wrong, report_of(root, outcome, replay), outcome.is_empty()};
      };
      tests.push_back({std::string(family.name), run});
    }
    return tests;
  } catch (const std::invalid_argument& error) {
    return {{"Declaration", [text = name + ": " + error.what()] {
               return TestReport{false, text};
             }}};
  }
}

}  // namespace fibsqrt::detail
