#include "harness/cpp_tests/named_test.hpp"

#include "harness/generators/settings.hpp"
#include "harness/proof/explain.hpp"
#include "harness/system/sandbox.hpp"
#include "harness/text/error.hpp"

namespace fibsqrt::detail {
namespace {

TestReport run_test(const NamedTest& test, std::optional<Relaunch> relaunch) {
  try {
    const Settings settings = Settings::from_environment();
    Sandbox sandbox(test.serve, settings.forks ? std::optional(settings.limits) : std::nullopt,
                    std::move(relaunch));
    TestReport report = test.supervise(sandbox);
    if (!report.passed || sandbox.late_failure().empty()) return report;
    return {false, fmt::format("failed: the test's process found a fault of its own, such as a "
                               "leak or a failed EXPECT; see its output above\n{}{}",
                               row("at its end", sandbox.late_failure()),
                               row("before that", report.text))};
  } catch (const std::exception& error) {
    return {false, fmt::format("{}\n", error.what())};
  }
}

}  // namespace

TestReport NamedTest::run() const { return run_test(*this, std::nullopt); }

TestReport NamedTest::run_as(const std::string& full_name, std::size_t index,
                             const std::string& folder) const {
  const std::string server = std::to_string(index);
  if (const std::optional<std::string> requested = requested_server()) {
    if (requested == server) answer_parent(serve);
    return {true, ""};
  }
  // The child must run this one test, once, and write none of the parent's files.
  return run_test(*this,
                  Relaunch{{"--gtest_filter=" + full_name, "--gtest_repeat=1", "--gtest_output=",
                            "--gtest_stream_result_to=", "--gtest_also_run_disabled_tests"},
                           {"GTEST_TOTAL_SHARDS", "GTEST_SHARD_INDEX", "GTEST_SHARD_STATUS_FILE",
                            "TEST_PREMATURE_EXIT_FILE", "XML_OUTPUT_FILE"},
                           folder,
                           server});
}

std::vector<NamedTest> refused_tests(const std::string& suite, const std::string& reason,
                                     std::vector<std::string> names) {
  names.insert(names.begin(), "Declaration");
  std::vector<NamedTest> tests;
  for (std::string& name : names) {
    tests.push_back({std::move(name), [text = suite + ": " + reason](Sandbox& /*unused*/) {
                       return TestReport{false, text};
                     }});
  }
  return tests;
}

}  // namespace fibsqrt::detail
