#include "fibsqrt/detail/root_tests.hpp"

#include "checker/gtest/supervisor.hpp"
#include "checker/io/error.hpp"
#include "checker/whole_roots/root_under_test.hpp"

namespace fibsqrt::detail {
namespace {

UserTest root_test(const std::string& name, const RootFunction& function, const RootSpec& spec,
                   const RootFamily& family) {
  const auto root = [=] {
    return RootUnderTest{name,
                         spec,
                         property_of(function, spec),
                         Settings::from_environment(),
                         function.type,
                         function.is_quick};
  };
  UserTest test{std::string(family.name), spec.domain(), spec.scale, !family.is_random};
  test.run = [=](const TestRequest& request) {
    const Evidence evidence = try_family(root(), family, {.below = request.below});
    return TestResult{report_of(root(), evidence), evidence};
  };
  test.at_each = [=](std::span<const BigInt> numbers, Backend /*unused*/) {
    return on_list(root().property, numbers);
  };
  test.survey = [=] { return try_family(root(), family, {.stops = false}); };
  test.refutation = [=](const Counterexample& example) {
    const Settings settings = root().settings;
    Report report = report_of(root(), {example});
    report.add("replay", (settings.deep ? "FIBSQRT_DEEP=1 " : "") +
                             settings.replay(fmt::format("ctest -R {}.{}", name, family.name)));
    return report;
  };
  return test;
}

}  // namespace

std::vector<NamedTest> erased_root_tests(const std::string& name, const RootFunction& function,
                                         const RootContract& contract) {
  try {
    const RootSpec spec = root_spec_of(contract, function.most, function.type);
    std::vector<NamedTest> tests;
    for (const RootFamily& family : root_families())
      tests.push_back(supervised(root_test(name, function, spec, family)));
    return tests;
  } catch (const std::invalid_argument& error) {
    std::vector<std::string> names;
    for (const RootFamily& family : root_families()) names.emplace_back(family.name);
    return refused_tests(name, error.what(), names);
  }
}

}  // namespace fibsqrt::detail
