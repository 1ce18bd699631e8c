#include "fibsqrt/detail/heuristic_tests.hpp"
#include "harness/cases/case.hpp"
#include "harness/proof/explain.hpp"
#include "harness/sweep/shard.hpp"
#include "harness/system/environment.hpp"
#include "harness/text/error.hpp"
#include "harness/text/figures.hpp"
#include "harness/text/file.hpp"

namespace fibsqrt {

Heuristic Heuristic::formula(std::string_view text) {
  Heuristic heuristic;
  heuristic.rule_ = detail::parse_rule(text);
  return heuristic;
}

namespace detail {
namespace {

struct Candidate {
  std::string name;
  Subject subject;
  Tolerance tolerance;

  TestReport refuted(const Counterexample& example, const std::string& more = "") const {
    return {false, fmt::format("refuted: {} breaks its contract ({})\n{}{}", name,
                               describe(tolerance), explain(subject, example), more)};
  }

  TestReport checked(std::uint64_t count, const std::string& what) const {
    if (count == 0)
      return {true, fmt::format("nothing checked: the domain has none of {}\n", what), true};
    return {true, fmt::format("checked: {} was {} at {} N, all that the domain has of {}\n", name,
                              describe(tolerance), grouped(count), what)};
  }
};

/// With FIBSQRT_SHARD=K/M it does that share, and writes it to FIBSQRT_SHARD_DIR for `merge`.
TestReport sweep_test(const Candidate& candidate) {
  const BigInt below =
      Settings::from_environment().sweep_below.value_or(affordable_bound(candidate.subject));
  const std::optional<std::string> wanted = environment("FIBSQRT_SHARD");
  const Share share =
      at_place("FIBSQRT_SHARD", [&] { return parse_share(wanted.value_or("1/1")); });
  const std::filesystem::path file =
      std::filesystem::path(environment("FIBSQRT_SHARD_DIR").value_or(".")) /
      fmt::format("{}-{}-of-{}.json", candidate.name, share.index, share.count);
  SweepOptions options;
  if (wanted) {
    require_writable(file);
  } else {
    options.stop_beyond = candidate.tolerance;
  }
  const Shard shard = sweep_shard(candidate.subject, first_step_n, below, share, options);
  if (wanted) write_file(file, shard_json(shard));
  const Tally& tally = shard.tally;
  if (const Occurrences broken = tally.violations(candidate.tolerance); broken.count > 0) {
    Counterexample example = confirm(candidate.subject, candidate.tolerance, broken.first);
    example.smallest = share.index == 1;
    return candidate.refuted(example);
  }
  if (tally.miscorrected.count > 0) {
    return {false, fmt::format("the correction fails at N = {}\n", tally.miscorrected.first)};
  }
  return candidate.checked(
      tally.checked(), fmt::format("{} ≤ N < {}", bound_text(tally.from), bound_text(tally.below)));
}

/// A generic callable could behave otherwise on numbers than on terms, and void its proof.
Search<BigInt> search_disagreement(const Subject& subject, const Settings& settings) {
  return search_numbers(power_of_ten(100), settings, [&](const BigInt& n) {
    const Instance instance = instance_of(n);
    const Choice choice = subject.choose(instance);
    return choice.code > 9 ? Trial::skipped
                           : trial_of(subject.rule().on_big(instance.step) == choice.value);
  });
}

TestReport boundary_test(const Candidate& candidate) {
  const Subject& subject = candidate.subject;
  const Settings settings = Settings::from_environment();
  const std::string replay = fmt::format(
      "  replay       {}\n", settings.replay("ctest -R " + candidate.name + ".Boundaries"));
  const Search<BigInt> search = search_violation(subject, candidate.tolerance, settings);
  if (search.failure) {
    Counterexample example = confirm(subject, candidate.tolerance, *search.failure);
    example.shrunk = true;
    return candidate.refuted(example, replay);
  }
  if (!search.passed()) {
    return {false,
            "no random N fell in the domain, so nothing was checked; widen the contract's "
            "`when` or raise FIBSQRT_DEPTH\n"};
  }
  if (!subject.opaque() && subject.rule().on_big) {
    if (const std::optional<BigInt> n = search_disagreement(subject, settings).failure) {
      return {false, fmt::format("{} gives one value on integers and another as a term at N = {}, "
                                 "so its proof says nothing about it\n{}",
                                 candidate.name, *n, replay)};
    }
  }
  return candidate.checked(static_cast<unsigned>(search.cases),
                           fmt::format("a random sample (seed {})", settings.seed));
}

TestReport manuscript_test(const Candidate& candidate) {
  std::uint64_t count = 0;
  for (const Case& example : load_cases()) {
    for (BigInt n = example.n; n >= first_step_n; n /= 100) {
      const Instance instance = instance_of(n);
      const Choice choice = candidate.subject.choose(instance);
      if (candidate.tolerance.broken_by(choice, instance)) {
        return candidate.refuted({instance, choice}, "  in the case  " + example.id + "\n");
      }
      count += choice.code == code_outside ? 0 : 1;
    }
  }
  return candidate.checked(count, "the steps of the manuscript cases");
}

TestReport proof_test(const Candidate& candidate) {
  const Judgement judgement =
      check(candidate.subject, candidate.tolerance, {{}, Settings::from_environment()});
  return {judgement.verdict == Verdict::proved,
          explain(candidate.subject, candidate.tolerance, judgement)};
}

}  // namespace

Rule rule_of(const Heuristic& heuristic, const std::string& name) {
  Rule rule = heuristic.rule_;
  if (rule.origin == Origin::callable) rule.name = name;
  return rule;
}

std::vector<HeuristicTest> heuristic_tests(
    const std::string& name, const std::function<std::pair<Heuristic, Contract>()>& declare) {
  try {
    const auto [heuristic, contract] = declare();
    if (std::min(contract.max_over, contract.max_under) < 0 ||
        std::max(contract.max_over, contract.max_under) > 9) {
      refuse("max_over and max_under must be from 0 to 9");
    }
    const Candidate candidate{name, Subject(rule_of(heuristic, name), contract.when),
                              Tolerance{contract.max_over, contract.max_under}};
    std::vector<HeuristicTest> tests{
        {"Sweep", [=] { return sweep_test(candidate); }},
        {"Boundaries", [=] { return boundary_test(candidate); }},
        {"ManuscriptCases", [=] { return manuscript_test(candidate); }}};
    if (!candidate.subject.opaque())
      tests.push_back({"Proof", [=] { return proof_test(candidate); }});
    return tests;
  } catch (const std::exception& error) {
    return {{"Declaration", [text = name + ": " + error.what()] {
               return TestReport{false, text};
             }}};
  }
}

}  // namespace detail
}  // namespace fibsqrt
