// The tests of FIBSQRT_TEST_ROOT: what their parent asks of each child, and what it makes of a
// crash.

#include "fibsqrt/detail/root_tests.hpp"

#include "harness/cpp_tests/named_test.hpp"
#include "harness/roots/root_trials.hpp"
#include "harness/system/sandbox.hpp"
#include "harness/text/error.hpp"

namespace fibsqrt::detail {
namespace {

// A child gets one of two requests, and answers each with a RootOutcome:
//   "scan", [END]   the N of the test, or those below END
//   "try", N...     just those N

Message outcome_message(const RootOutcome& outcome) {
  const auto flag = [](bool value) { return value ? "1" : ""; };
  const auto number = [](const std::optional<BigInt>& n) { return n ? to_decimal(*n) : ""; };
  Message message{outcome.what, number(outcome.tested), number(outcome.with_remainder),
                  flag(outcome.exhausted), flag(outcome.from_start)};
  if (const std::optional<WrongRoot>& wrong = outcome.wrong) {
    message.insert(message.end(), {number(wrong->x), number(wrong->parts.root),
                                   number(wrong->parts.remainder), wrong->fault.text});
  }
  return message;
}

RootOutcome outcome_in(const Response& response) {
  if (const std::optional<Crash>& crash = response.crash)
    return {.wrong = WrongRoot{.x = crash->n, .fault = crash->fault, .repeats = crash->repeats}};
  const Message& message = response.reply.value();
  const auto number = [&](std::size_t i) -> std::optional<BigInt> {
    const std::string& text = message.at(i);
    if (text.empty()) return std::nullopt;
    return text[0] == '-' ? -from_decimal(text.substr(1)) : from_decimal(text);
  };
  RootOutcome outcome{message.at(0),          *number(1), *number(2),
                      !message.at(3).empty(), {},         !message.at(4).empty()};
  if (message.size() > 5) outcome.wrong = {*number(5), {number(6), number(7)}, {message.at(8)}};
  return outcome;
}

Message request_to_try(const std::vector<BigInt>& numbers) {
  Message request{"try"};
  for (const BigInt& n : numbers) request.push_back(to_decimal(n));
  return request;
}

Message served_root(const RootUnderTest& root, const RootFamily& family, const Message& request) {
  std::vector<BigInt> numbers;
  for (std::size_t i = 1; i < request.size(); ++i) numbers.push_back(from_decimal(request[i]));
  if (request.at(0) == "try") return outcome_message({.wrong = root.caller->first_wrong(numbers)});
  return outcome_message(
      scan_family(root, family, numbers.empty() ? std::nullopt : std::optional(numbers[0])));
}

RootOutcome supervised_root(const RootUnderTest& root, Sandbox& sandbox) {
  const auto ask = [&](const Message& request) {
    return sandbox.ask(request, [](const CallSite& at) { return request_to_try({at.n}); });
  };
  Response response = ask({"scan"});
  RootOutcome outcome = outcome_in(response);
  // The calls just before a crash were not yet judged, and another thread may have got less far.
  while (response.crash && response.crash->repeats) {
    const WrongRoot crashed = outcome.wrong.value();
    response = ask({"scan", to_decimal(crashed.x)});
    outcome = outcome_in(response);
    if (outcome.wrong && outcome.wrong->x < crashed.x) continue;
    outcome.wrong = crashed;
    break;
  }
  narrow(root, outcome, [&](const std::vector<BigInt>& numbers) {
    return outcome_in(ask(request_to_try(numbers))).wrong;
  });
  return outcome;
}

}  // namespace

std::vector<NamedTest> erased_root_tests(const std::string& name, const RootFunction& function,
                                         const RootContract& contract) {
  std::vector<NamedTest> tests;
  try {
    const Promise promise = promise_of(contract, function.most, function.type);
    const auto root = [=] {
      return RootUnderTest{name, promise, caller_of(function, promise),
                           Settings::from_environment()};
    };
    for (const RootFamily& family : root_families()) {
      const auto supervise = [=](Sandbox& sandbox) {
        const RootUnderTest it = root();
        const RootOutcome outcome = supervised_root(it, sandbox);
        const std::string replay =
            it.settings.replay(fmt::format("ctest -R {}.{}", name, family.name));
        return TestReport{!outcome.wrong, report_of(it, outcome, replay), outcome.is_empty()};
      };
      tests.push_back({std::string(family.name), supervise, [=](const Message& request) {
                         return served_root(root(), family, request);
                       }});
    }
    return tests;
  } catch (const std::invalid_argument& error) {
    std::vector<std::string> names;
    for (const RootFamily& family : root_families()) names.emplace_back(family.name);
    return refused_tests(name, error.what(), names);
  }
}

}  // namespace fibsqrt::detail
