#include "checker/gtest/supervisor.hpp"

#include "checker/io/error.hpp"
#include "checker/io/figures.hpp"
#include "checker/property/evidence_message.hpp"
#include "checker/property/failures.hpp"

namespace fibsqrt::detail {
namespace {

Message request_to_try(std::span<const BigInt> numbers, Backend backend) {
  Message request{{"try", Json::array()}, {"backend", backend}};
  for (const BigInt& n : numbers) request["try"].push_back(to_decimal(n));
  return request;
}

Message reply_to(const Message& request, const UserTest& test) {
  TestResult result;
  if (request.contains("survey")) {
    result.evidence = test.survey();
  } else if (request.contains("try")) {
    std::vector<BigInt> numbers;
    for (const Json& n : request["try"]) numbers.push_back(number_in(n).value());
    result.evidence = test.at_each(numbers, request["backend"]);
  } else {
    TestRequest asked{number_in(request["below"])};
    if (request.contains("untraceable"))
      asked.untraceable = {{number_in(request["untraceable"]).value()}, {request["fault"]}};
    result = test.run(asked);
  }
  const Report& report = result.report;
  Message reply = message_of(result.evidence);
  reply.update({{"passed", report.verdict <= Verdict::checked && !result.has_failed_otherwise},
                {"skipped", report.is_empty},
                {"text", text_of(report)},
                {"report", json_of(report)}});
  return reply;
}

/// `report` with the verdict and the counterexample of `json`.
TestReport with_data(TestReport report, const Json& json) {
  report.verdict = json.at("verdict");
  if (const Json& example = json.at("counterexample"); !example.is_null()) {
    report.n = example.value("n", "");
    report.is_smallest = example.value("smallest", false);
    report.cause = example.value("cause", "");
  }
  return report;
}

/// What a child has replied, or else the call that ended it.
struct ChildResult {
  TestReport report{false, ""};
  Evidence evidence = {};
  std::optional<Crash> crash = {};
};

ChildResult ask_child(Sandbox& sandbox, const Message& request, const BigInt& base) {
  const Response response = sandbox.ask(request, [](const CallSite& at) {
    return request_to_try({&at.n, 1}, at.backend);
  });
  ChildResult result{.evidence = evidence_in(response, base), .crash = response.crash};
  if (response.crash) return result;
  const Message& reply = response.reply.value();
  result.report = with_data(
      {reply["passed"] == true || reply["skipped"] == true, reply["text"], reply["skipped"]},
      reply["report"]);
  return result;
}

/// The whole test, and after a crash the N below it, until the first failure is known.
ChildResult first_failure_of(const UserTest& test, Sandbox& sandbox) {
  Message request;
  const auto run_below = [&](const std::optional<BigInt>& below) {
    request["below"] = json_number(below);
    while (true) {
      ChildResult result = ask_child(sandbox, request, test.domain.base);
      if (!result.crash || result.crash->backend != Backend::term) return result;
      request["untraceable"] = to_decimal(result.crash->n);
      request["fault"] = result.crash->fault.text;
    }
  };
  ChildResult result = run_below({});
  while (test.has_batches && result.crash && result.crash->repeats) {
    ChildResult before = run_below(result.crash->n);
    if (before.report.passed || (before.crash && before.crash->n >= result.crash->n)) {
      result.evidence.counterexample->smallest = before.evidence.clear_below >= result.crash->n;
      break;
    }
    result = std::move(before);
  }
  return result;
}

/// All that goes wrong at the N of a test, which has `met` one failure.
Evidence all_failures(const UserTest& test, Sandbox& sandbox, const Counterexample& met) {
  Evidence seen;
  seen.add_failure(met);
  if (!test.survey) return seen;
  return joined(seen, ask_child(sandbox, {{"survey", true}}, test.domain.base).evidence);
}

TestReport supervise(const UserTest& test, Sandbox& sandbox) {
  ChildResult result = first_failure_of(test, sandbox);
  if (const std::optional<Counterexample>& example = result.evidence.counterexample) {
    const auto in_child = [&](std::span<const BigInt> numbers, bool /*stops*/) {
      return ask_child(sandbox, request_to_try(numbers, example->output.backend), test.domain.base)
          .evidence;
    };
    // After a crash we do not look for other failures, since that search would crash too.
    const Evidence seen = result.crash ? result.evidence : all_failures(test, sandbox, *example);
    const std::vector<Counterexample>& failures = seen.failures;
    Counterexample shown = *example;
    if (result.crash || !test.shrinks_in_child) {
      // The report has one N, so the shrinker starts from the least that was met.
      const auto least =
          std::ranges::find(failures, 0, [](const auto& it) { return it.output.fault ? 1 : 0; });
      if (least != failures.end() && least->instance.n < shown.instance.n) shown = *least;
      shown = shrink({.domain = test.domain, .at_each = in_child, .scale = test.scale}, shown,
                     Settings::from_environment().limits.timeout);
      const Report refutation = test.refutation(shown);
      result.report = with_data({false, text_of(refutation)}, json_of(refutation));
    }
    Report others;
    if (!result.crash) add_other_failures(others, shown, seen);
    result.report.text += rows_text(others.rows);
  }
  if (test.closing_rows && !result.report.skipped) result.report.text += test.closing_rows(sandbox);
  return result.report;
}

Server server_of(const UserTest& test) {
  return [&test](const Message& request) { return reply_to(request, test); };
}

TestReport run_test(const NamedTest& named, std::optional<Relaunch> relaunch) {
  if (!named.test) return {false, named.refusal};
  try {
    const Settings settings = Settings::from_environment();
    Sandbox sandbox(server_of(*named.test),
                    settings.forks ? std::optional(settings.limits) : std::nullopt,
                    std::move(relaunch));
    TestReport report = supervise(*named.test, sandbox);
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

NamedTest supervised(UserTest test) {
  const auto shared = std::make_shared<const UserTest>(std::move(test));
  return {shared->name, shared};
}

TestReport NamedTest::run() const { return run_test(*this, std::nullopt); }

TestReport NamedTest::run_as(const std::string& full_name, std::size_t index,
                             const std::string& folder) const {
  const std::string server = std::to_string(index);
  if (const std::optional<std::string> requested = requested_server()) {
    if (requested == server) answer_parent(server_of(*test));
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
  tests.reserve(names.size());
  for (std::string& name : names)
    tests.push_back({std::move(name), nullptr, fmt::format("{}: {}", suite, reason)});
  return tests;
}

}  // namespace fibsqrt::detail
