#include "checker/gtest/supervisor.hpp"

#include "checker/io/error.hpp"
#include "checker/property/failures.hpp"

namespace fibsqrt::detail {
namespace {

std::optional<BigInt> number_in(const Json& text) {
  if (text.is_null()) return std::nullopt;
  return BigInt(text.get<std::string>());
}

Message request_to_try(std::span<const BigInt> numbers, Backend backend) {
  Message request{{"try", Json::array()}, {"backend", backend}};
  for (const BigInt& n : numbers) request["try"].push_back(to_decimal(n));
  return request;
}

Message reply_to(const Message& request, const UserTest& test) {
  TestResult result;
  std::vector<Counterexample> failures;
  if (request.contains("survey")) {
    failures = test.survey();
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
  Message reply{{"passed", report.verdict <= Verdict::checked && !result.has_failed_otherwise},
                {"skipped", report.is_empty},
                {"text", text_of(report)},
                {"report", json_of(report)},
                {"clear_below", to_decimal(result.evidence.clear_below)},
                {"failures", Json::array()}};
  if (result.evidence.counterexample) failures = {*result.evidence.counterexample};
  for (const Counterexample& it : failures) {
    reply["failures"].push_back({{"n", to_decimal(it.instance.n)},
                                 {"smallest", it.smallest},
                                 {"status", it.output.code},
                                 {"value", json_number(it.output.value)},
                                 {"remainder", json_number(it.output.remainder)},
                                 {"fault", it.output.fault.text},
                                 {"error", to_decimal(it.output.error)}});
  }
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
  ChildResult result{.crash = response.crash};
  std::optional<Counterexample>& example = result.evidence.counterexample;
  if (const std::optional<Crash>& crash = response.crash) {
    example = {
        .instance = last_step_of(crash->n, base),
        .output = {.code = status_undefined, .backend = crash->backend, .fault = crash->fault},
        .repeats = crash->repeats};
    return result;
  }
  const Message& reply = response.reply.value();
  result.report = with_data(
      {reply["passed"] == true || reply["skipped"] == true, reply["text"], reply["skipped"]},
      reply["report"]);
  result.evidence.clear_below = number_in(reply["clear_below"]).value();
  for (const Json& it : reply["failures"]) {
    result.evidence.add_failure({last_step_of(number_in(it["n"]).value(), base),
                                 {.code = it["status"],
                                  .value = number_in(it["value"]),
                                  .remainder = number_in(it["remainder"]),
                                  .fault = {it["fault"]},
                                  .error = number_in(it["error"]).value()},
                                 it["smallest"]});
  }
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
std::vector<Counterexample> all_failures(const UserTest& test, Sandbox& sandbox,
                                         const Counterexample& met) {
  Evidence seen;
  seen.add_failure(met);
  if (test.survey) {
    const ChildResult survey = ask_child(sandbox, {{"survey", true}}, test.domain.base);
    seen = joined(seen, survey.evidence);
    if (survey.crash) seen.add_failure(*survey.evidence.counterexample);
  }
  return seen.failures;
}

TestReport supervise(const UserTest& test, Sandbox& sandbox) {
  ChildResult result = first_failure_of(test, sandbox);
  if (const std::optional<Counterexample>& example = result.evidence.counterexample) {
    const auto in_child = [&](std::span<const BigInt> numbers) {
      return ask_child(sandbox, request_to_try(numbers, example->output.backend), test.domain.base)
          .evidence;
    };
    // After a crash we do not look for other failures, since that search would crash too.
    const std::vector<Counterexample> failures =
        result.crash ? std::vector{*example} : all_failures(test, sandbox, *example);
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
    if (!result.crash) add_other_failures(others, shown, failures);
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
