// The tests of FIBSQRT_TEST: what their parent asks of each child, and what it makes of a crash.

#include "fibsqrt/detail/heuristic_tests.hpp"

#include "harness/cpp_tests/named_test.hpp"
#include "harness/cpp_tests/rule_checks.hpp"
#include "harness/proof/explain.hpp"
#include "harness/system/environment.hpp"
#include "harness/text/error.hpp"
#include "harness/text/number.hpp"

namespace fibsqrt {

Heuristic Heuristic::formula(std::string_view text) {
  Heuristic heuristic;
  heuristic.rule_ = detail::parse_rule(text);
  return heuristic;
}

namespace detail {
namespace {

using Check = Tried (*)(const Candidate&);

/// How a test looks for a smaller N than that of a crash.
enum class Narrowing { none, by_sweep, by_shrinking };

struct RuleTest {
  Candidate declared;  ///< a generic rule is opaque in it, since only a child may trace it
  Assumptions assumptions;
  Check check;
  Narrowing narrowing;
};

// A child gets one of three requests:
//   "test", CRASH_N, CRASH_TEXT        the whole test
//   "sweep", CRASH_N, CRASH_TEXT, END  its sweep below END; it is skipped if it cannot get that far
//   "machine" or "big", N...           one call at each N of the domain, in that way
// CRASH is the call on symbols that has ended an earlier child, or else empty.

Message message_of(const TestReport& report) {
  return {report.skipped ? "skipped" : (report.passed ? "passed" : "failed"), report.text};
}

TestReport report_in(const Message& reply) {
  return {reply.at(0) != "failed", reply.at(1), reply.at(0) == "skipped"};
}

Message calls_request(Way way, const std::vector<BigInt>& numbers) {
  Message request{way == Way::machine ? "machine" : "big"};
  for (const BigInt& n : numbers) request.push_back(to_decimal(n));
  return request;
}

/// A test of a generic rule. A failure on a path that is new starts it again.
TestReport on_paths(const RuleTest& test, const std::function<Tried(const Candidate&)>& check,
                    const std::optional<Crash>& crash) {
  const Candidate& declared = test.declared;
  Exploration paths(declared.subject.rule(), test.assumptions, crash);
  while (true) {
    auto [report, n] = check({declared.name, paths.subject(), declared.tolerance, &paths});
    if (n && paths.add(*n)) continue;
    if (const std::string fault = n ? paths.fault_at(*n) : ""; !fault.empty())
      report.text += row("on its path", fault);
    report.text += row("paths", paths.summary());
    return report;
  }
}

Message served(const RuleTest& test, const Message& request) {
  const Subject& subject = test.declared.subject;
  const std::string& kind = request.at(0);
  if (kind == "machine" || kind == "big") {
    for (std::size_t i = 1; i < request.size(); ++i) {
      const BigInt n = from_decimal(request[i]);
      if (n >= subject.first_n() && subject.codes().evaluate(subject.at(n).step) == code_chosen)
        subject.called(kind == "big" ? Way::big : Way::machine, subject.at(n));
    }
    return {};
  }
  const auto check = [&](const Candidate& candidate) {
    if (kind == "test") return test.check(candidate);
    const BigInt end = from_decimal(request.at(3));
    const BigInt bound = sweep_bound(candidate.subject);
    Tried tried = swept_below(candidate, std::min(end, bound)).result();
    tried.report.skipped = tried.report.passed && bound < end;
    return tried;
  };
  if (!subject.rule().traced) return message_of(check(test.declared).report);
  std::optional<Crash> crash;
  if (!request.at(1).empty()) crash = {{from_decimal(request[1])}, {request.at(2)}};
  return message_of(on_paths(test, check, crash));
}

/// Runs one test from its parent process.
class Supervisor {
 public:
  Supervisor(const RuleTest& test, Sandbox& sandbox) : test_(test), sandbox_(sandbox) {}

  TestReport report() {
    Response response = ask_for("test", "");
    if (response.reply) return report_in(*response.reply);
    Crash crash = *response.crash;
    Counterexample example;
    // Another thread had got less far, and the N just before the crash were not yet judged.
    const bool sweeps = test_.narrowing == Narrowing::by_sweep && !environment("FIBSQRT_SHARD");
    while (sweeps && crash.repeats) {
      response = ask_for("sweep", to_decimal(crash.n));
      if (response.reply) {
        TestReport swept = report_in(*response.reply);
        if (!swept.passed) return swept;
        example.smallest = !swept.skipped;
      }
      if (response.reply || response.crash->n >= crash.n) break;
      crash = *response.crash;
    }
    example.shrunk = test_.narrowing == Narrowing::by_shrinking && crash.repeats;
    if (example.shrunk) crash = shrunk(crash);
    example.instance = test_.declared.subject.at(crash.n);
    example.choice = {code_undefined, crash.way, {}, 0, crash.fault.text};
    return {false, refutation(test_.declared, example) + (crash.repeats ? "" : unrepeated_row())};
  }

 private:
  Response ask(const Message& request) {
    return sandbox_.ask(request, [](const CallSite& at) { return calls_request(at.way, {at.n}); });
  }

  /// A rule that crashes on symbols is tested again without them.
  Response ask_for(const std::string& kind, const std::string& end) {
    Response response = ask({kind, untraced_ ? to_decimal(untraced_->n) : "",
                             untraced_ ? untraced_->fault.text : "", end});
    if (!response.crash || response.crash->way != Way::term) return response;
    untraced_ = response.crash;
    return ask_for(kind, end);
  }

  Crash shrunk(Crash crash) {
    shrink({crash.n, crash.fault.timed_out}, 1, Settings::from_environment().limits.timeout,
           [&](const std::vector<BigInt>& numbers) -> std::optional<Failure> {
             const std::optional<Crash> smaller = ask(calls_request(crash.way, numbers)).crash;
             if (!smaller || !smaller->repeats) return std::nullopt;
             crash = *smaller;
             return Failure{crash.n, crash.fault.timed_out};
           });
    return crash;
  }

  const RuleTest& test_;
  Sandbox& sandbox_;
  std::optional<Crash> untraced_;
};

/// On which types the user's code really ran, and what of it was judged.
std::string coverage_rows(const RuleTest& test, const Sandbox& sandbox) {
  const Rule& rule = test.declared.subject.rule();
  std::vector<std::string> ran;
  for (const Way way : {Way::term, Way::machine, Way::big}) {
    if (sandbox.has_called(way)) ran.push_back(name_of(way, rule));
  }
  std::string list = ran.empty() ? "nothing" : ran.back();
  if (ran.size() > 1)
    list = fmt::format("{} and {}", fmt::join(ran.begin(), ran.end() - 1, ", "), list);
  const std::optional<MachineType>& type = test.assumptions.type;
  if (!type || type->name == rule.machine_type()) return row("ran on", list) + judged_row();
  return row("ran on", fmt::format("{}, but never on {}_t", list, type->name)) +
         row("", fmt::format("this assumes that it is the same code there; to run it there, write "
                             "Heuristic::generic<{}>",
                             type->cpp_name())) +
         judged_row();
}

TestReport supervised(const RuleTest& test, Sandbox& sandbox) {
  const Subject& subject = test.declared.subject;
  const bool is_called = subject.rule().origin == Origin::callable;
  TestReport report = Supervisor(test, sandbox).report();
  if (is_called && !report.skipped) report.text += coverage_rows(test, sandbox);
  // The proof of a formula has said so itself.
  if (!is_called && report.text.starts_with("checked")) report.text += judged_row();
  for (const std::string& warning : subject.warnings()) report.text += row("warning", warning);
  return report;
}

Assumptions assumptions_of(const Contract& contract, const Rule& rule) {
  Assumptions assumptions{contract.when, contract.uncapped};
  if (!contract.below.text.empty())
    assumptions.below = at_place("below", [&] { return parse_number(contract.below.text); });
  if (!contract.type.empty()) assumptions.type = parse_machine_type(contract.type);
  if (!rule.named_type.empty()) {
    if (assumptions.type && assumptions.type->name != rule.named_type)
      refuse("its contract has the type {}, but it is run on {}", assumptions.type->name,
             rule.named_type);
    assumptions.type = parse_machine_type(rule.named_type);
  }
  assumptions.base = at_place("base", [&] { return parse_base(contract.base.text); });
  return assumptions;
}

std::vector<NamedTest> tests_of(const std::string& name, const Rule& rule,
                                const Contract& contract) {
  const Assumptions assumptions = assumptions_of(contract, rule);
  const auto side = [&](std::string_view key, int value) {
    return at_place(key, [&] { return require_tolerance(value, assumptions); });
  };
  const Candidate candidate{
      name,
      rule.traced ? opaque_subject(rule, assumptions) : Subject(rule, assumptions),
      {side("max_over", contract.max_over), side("max_under", contract.max_under)}};
  std::vector<NamedTest> tests;
  const auto add = [&](const char* test_name, Check check, Narrowing narrowing) {
    const auto test =
        std::make_shared<const RuleTest>(RuleTest{candidate, assumptions, check, narrowing});
    tests.push_back({test_name, [test](Sandbox& sandbox) { return supervised(*test, sandbox); },
                     [test](const Message& request) { return served(*test, request); }});
  };
  add("Sweep", sweep_test, Narrowing::by_sweep);
  add("Boundaries", boundary_test, Narrowing::by_shrinking);
  add("ManuscriptCases", manuscript_test, Narrowing::none);
  if (rule.definition || rule.traced) add("Proof", proof_test, Narrowing::by_sweep);
  return tests;
}

}  // namespace

Rule rule_of(const Heuristic& heuristic, const std::string& name) {
  Rule rule = heuristic.rule_;
  if (rule.origin == Origin::callable) rule.name = name;
  return rule;
}

std::vector<NamedTest> heuristic_tests(
    const std::string& name, const std::function<std::pair<Heuristic, Contract>()>& declare) {
  try {
    const auto [heuristic, contract] = declare();
    return tests_of(name, rule_of(heuristic, name), contract);
  } catch (const std::exception& error) {
    return refused_tests(name, error.what(), {"Sweep", "Boundaries", "ManuscriptCases", "Proof"});
  }
}

}  // namespace detail
}  // namespace fibsqrt
