#include "checker/gtest/rule_checks.hpp"

#include "checker/digit_rules/explain.hpp"
#include "checker/digit_rules/worked.hpp"
#include "checker/io/error.hpp"
#include "checker/io/file.hpp"
#include "checker/manuscript/case.hpp"
#include "checker/process/environment.hpp"
#include "checker/search/random/numbers.hpp"
#include "checker/search/sweep/shard.hpp"

namespace fibsqrt::detail {
namespace {

constexpr std::uint64_t short_sweep_length = 1U << 24U;

/// Tries `numbers` too, unless a counterexample is known.
void also_try(Evidence& known, const Property& property, const std::vector<BigInt>& numbers,
              const std::string& what) {
  if (!known.counterexample) known = joined(known, on_list(property, numbers, what));
}

/// A sweep calls a rule on one type. These N are few enough to call it on each.
void try_edges(Evidence& known, const RuleUnderTest& subject, const Property& property) {
  const int usual_roots = subject.opaque() ? 100'000 : 10'000;
  std::vector<BigInt> numbers;
  const auto add_ends = [&](const BigInt& root) {
    numbers.insert(numbers.end(), {root * root, root * root + 2 * root});
  };
  if (subject.rule().on_big) {
    const std::optional<BigInt> asked = Settings::from_environment().sweep_below;
    const BigInt end =
        asked ? std::min<BigInt>(usual_roots, 10 * floor_sqrt(*asked)) : BigInt(usual_roots);
    for (BigInt root = subject.base(); root < end; ++root) add_ends(root);
    also_try(known, property, std::exchange(numbers, {}),
             "the first and last N of each root below " + bound_text(end));
  }
  if (subject.base() == 10) return;
  // In a large base the sweep stays within the first few roots.
  for (const SolvedStep& at : spread_steps(subject.base(), 10'000)) {
    numbers.push_back(at.n);
    add_ends(subject.base() * at.step.a + at.digit);
  }
  also_try(known, property, numbers,
           "fixed N spread over four digits of a, and the ends of their roots");
}

Evidence swept_below(const RuleUnderTest& subject, const BigInt& below) {
  const Property property = property_of(subject);
  Evidence evidence = each_n(property, {}, below, {.stop_at_violation = true});
  try_edges(evidence, subject, property);
  return evidence;
}

/// A proof covers every N of a rule that has a term. Its sweep need only show that the term is the
/// rule, so it is short unless a long one is asked for.
BigInt sweep_bound(const RuleUnderTest& subject) {
  const Settings settings = Settings::from_environment();
  const bool is_long = subject.opaque() || settings.deep || environment("FIBSQRT_SHARD");
  return affordable_bound(property_of(subject), settings.sweep_below,
                          is_long ? std::uint64_t{1} << 32U : short_sweep_length);
}

/// With FIBSQRT_SHARD=K/M it does that share, and writes it to FIBSQRT_SHARD_DIR for `merge`.
Evidence swept_share(const Candidate& candidate) {
  const RuleUnderTest& subject = candidate.subject;
  const Property property = property_of(subject);
  const BigInt below = sweep_bound(subject);
  const std::optional<std::string> wanted = environment("FIBSQRT_SHARD");
  if (!wanted) return swept_below(subject, below);
  const Share share = at_place("FIBSQRT_SHARD", [&] { return parse_share(*wanted); });
  const std::filesystem::path file =
      std::filesystem::path(environment("FIBSQRT_SHARD_DIR").value_or(".")) /
      fmt::format("{}-{}-of-{}.json", candidate.name, share.index, share.count);
  require_writable(file);
  const Shard shard = sweep_shard(subject, sweep_start(subject.domain(), below), below, share,
                                  subject.tolerance(), {});
  write_file(file, shard_json(shard));
  Evidence evidence = evidence_of(subject, shard.tally);
  if (share.index > 1) return evidence;
  evidence = from_start(evidence, shard.tally.below);
  try_edges(evidence, subject, property);
  return evidence;
}

/// The large sample. Only C++ gets one: a formula is its own term, so the proof covers it.
Evidence on_large_sample(const RuleUnderTest& subject, bool stops) {
  if (subject.rule().origin != Origin::callable) return {};
  const Property property = property_of(subject);
  const BigInt end = *least_of(sample_end(property.domain), property.domain.testable_below);
  // A call of a rule with a term also evaluates that term.
  const LongList list = large_sample(property, end - 1, subject.machine_end().none_below,
                                     Settings::from_environment(), subject.opaque() ? 1 : 0.1);
  Evidence evidence = on_long_list(property, list, {}, {.threads = 1, .stop_at_violation = stops});
  std::erase_if(evidence.coverage, [](const Coverage& it) { return it.count == 0; });
  return evidence;
}

Evidence on_samples(const Candidate& candidate) {
  const Property property = property_of(candidate.subject);
  const Settings settings = Settings::from_environment();
  Evidence evidence = at_random(property, settings, sample_end(property.domain));
  // Few of those N fit a machine integer, so it gets a sample of its own.
  const BigInt& machine_end = candidate.subject.machine_end().none_below;
  const std::optional<BigInt>& reach = property.domain.testable_below;
  if (!evidence.counterexample && !(reach && *reach <= machine_end))
    evidence = joined(evidence, at_random(property, settings, machine_end));
  if (evidence.counterexample) return evidence;
  evidence = joined(evidence, on_large_sample(candidate.subject, true));
  if (std::optional<Counterexample>& example = evidence.counterexample)
    example = shrink(property, *example, settings.limits.timeout);
  return evidence;
}

/// `failed_in` gets the ID of the case that has the counterexample.
Evidence on_manuscripts(const Candidate& candidate, std::string& failed_in) {
  const Property property = property_of(candidate.subject);
  const BigInt& hundred = property.domain.first;
  Evidence evidence;
  for (const Case& example : load_cases()) {
    std::vector<BigInt> prefixes;
    for (BigInt n = example.n; n >= hundred; n /= hundred) prefixes.push_back(n);
    also_try(evidence, property, prefixes, "the steps of the manuscript cases");
    if (evidence.counterexample && failed_in.empty()) failed_in = example.id;
  }
  return evidence;
}

TestResult result_of(const Candidate& candidate, const Evidence& evidence) {
  return {test_report_of(candidate.subject, evidence), evidence};
}

/// What `check` says of the rule's term.
struct TermResult : TestResult {
  /// The first N at which we cannot tell what the compiled rule does, if none before it is wrong.
  std::optional<BigInt> doubt = {};
  std::string hazard = {};  ///< what may happen there
};

TermResult check_term(const Candidate& candidate) {
  const Exploration* const paths = candidate.exploration;
  TermResult result;
  Report& report = result.report;
  if (candidate.subject.opaque()) {
    report.headline = candidate.name + " has no term that a proof could be about";
    report.add("instead",
               "use Heuristic::opaque; for a loop over the length of a, use fibsqrt::unit or give "
               "the contract a `below`");
    return result;
  }
  const RuleUnderTest& subject = paths != nullptr ? paths->doubted() : candidate.subject;
  CheckResult checked = check(subject, {{}, Settings::from_environment(), brief_budget});
  if (paths != nullptr && checked.verdict != Verdict::proved && !paths->is_complete()) {
    // These say nothing of a step at which the term is undefined, as it is on a missing path.
    checked.over.proved = checked.under.proved = checked.cap.ruled_out = false;
    checked.over.first_is_smallest = checked.under.first_is_smallest = false;
    checked.cap.smallest = false;
    checked.within_one = {};
    checked.cut_short.insert(checked.cut_short.end(), paths->cut_short().begin(),
                             paths->cut_short().end());
  }
  const std::optional<Counterexample>& example = checked.counterexample;
  const Overflow overflow = example && example->output.code == status_overflow
                                ? subject.overflow_at(example->instance)
                                : Overflow();
  if (overflow.hazard == nullptr || overflow.hazard->is_certain)
    return {{report_of(subject, checked), {example}}};
  result.doubt = example->instance.n;
  report.headline = fmt::format("what {} does{} depends on a type that symbols do not show",
                                candidate.name, setting_text(subject.contract()));
  report.add("at N", to_decimal(*result.doubt));
  result.hazard = overflow_text(overflow);
  report.add("it may be", "that " + result.hazard);
  report.add("instead",
             "write Int(20) for an operand such as 20u, or keep the domain to 2^32 N, at each of "
             "which it is then called");
  return result;
}

/// The end of the domain, if the rule can be called on the type of its contract at every N. That
/// settles a doubt, and covers any code that only that type runs.
std::optional<BigInt> end_within_reach(const RuleUnderTest& subject) {
  const std::optional<MachineType>& type = subject.contract().type;
  const std::optional<BigInt>& end = subject.domain().end;
  const BigInt reach = Settings::from_environment().sweep_below.value_or(BigInt(1) << 32);
  const bool is_real = type && type->name == subject.rule().machine_type();
  return is_real && end && *end <= subject.domain().start() + reach ? end : std::nullopt;
}

/// Symbols never take a branch that a rule keeps for machine integers, so the first lines of its
/// proof must say how far those were only checked.
void add_limit_of_proof(Report& report, const RuleUnderTest& subject, const Evidence& calls) {
  const std::optional<MachineType>& type = subject.contract().type;
  report.headline += type ? ", as the rule runs on symbols with that type's arithmetic"
                          : ", on unbounded integers";
  std::uint64_t sampled = 0;
  for (const Coverage& it : calls.coverage)
    sampled += it.backend == Backend::machine ? it.count : 0;
  if (sampled == 0 && calls.clear_below <= subject.first_n()) return;
  report.rows.insert(
      report.rows.begin(),
      {"only checked", fmt::format("on {}: at every N of the domain below {}, and at {} more",
                                   name_of(Backend::machine, subject.rule()),
                                   bound_text(calls.clear_below), grouped(sampled))});
}

/// A proof is about the term. So it counts for a callable only if that agrees with its term on each
/// path, and at the N that the other three tests try by default. Those run in processes of their
/// own, so their N are tried again here, but no long sweep is.
TestResult with_calls(const Candidate& candidate, const TermResult& term) {
  const RuleUnderTest& subject = candidate.subject;
  const Property property = property_of(subject);
  const std::optional<BigInt> end = end_within_reach(subject);
  const BigInt short_end = affordable_bound(property, {}, short_sweep_length);
  Evidence calls = swept_below(subject, end.value_or(std::min(short_end, sweep_bound(subject))));
  if (term.doubt && !end) also_try(calls, property, {*term.doubt}, "those that are in doubt");
  if (!calls.counterexample) calls = joined(calls, on_samples(candidate));
  std::string unused;
  if (!calls.counterexample) calls = joined(calls, on_manuscripts(candidate, unused));
  if (candidate.exploration != nullptr)
    also_try(calls, property, candidate.exploration->witnesses(), "its paths, one for each");
  if (calls.counterexample) {
    TestResult result = result_of(candidate, calls);
    if (term.doubt && *term.doubt <= calls.counterexample->instance.n)
      result.report.add("likely cause", fmt::format("at N = {}, {}", *term.doubt, term.hazard));
    return result;
  }
  // Beyond the machine's end, the sweep has judged only the term.
  calls.clear_below = std::min(calls.clear_below, subject.machine_end().none_below);
  const Report by_calls = test_report_of(subject, calls, end.has_value());
  const bool is_called_everywhere = by_calls.verdict == Verdict::proved;
  if (is_called_everywhere && term.doubt) return {by_calls};
  Report report = term.report;
  if (report.verdict == Verdict::proved && !is_called_everywhere)
    add_limit_of_proof(report, subject, calls);
  add_called(report, subject, calls);
  return {report};
}

}  // namespace

TestResult sweep_below(const Candidate& candidate, const BigInt& below) {
  const Property property = property_of(candidate.subject);
  return result_of(candidate, each_n(property, {}, std::min(below, sweep_bound(candidate.subject)),
                                     {.stop_at_violation = true}));
}

TestResult sweep_test(const Candidate& candidate) {
  const Evidence evidence = swept_share(candidate);
  // Any other rule has a test Proof.
  const bool is_plain = candidate.subject.opaque() && candidate.exploration == nullptr;
  return {test_report_of(candidate.subject, evidence, is_plain), evidence};
}

Evidence sampled_failures(const RuleUnderTest& subject) { return on_large_sample(subject, false); }

TestResult boundary_test(const Candidate& candidate) {
  TestResult result = result_of(candidate, on_samples(candidate));
  if (result.report.is_empty) {
    return {{.headline = "no random N fell in the domain, so nothing was checked; widen the "
                         "contract's `when` or raise FIBSQRT_DEPTH"}};
  }
  if (result.evidence.counterexample)
    result.report.add("replay", Settings::from_environment().replay("ctest -R " + candidate.name +
                                                                    ".Boundaries"));
  return result;
}

TestResult manuscript_test(const Candidate& candidate) {
  std::string failed_in;
  TestResult result = result_of(candidate, on_manuscripts(candidate, failed_in));
  result.report.add("in the case", failed_in);
  return result;
}

TestResult proof_test(const Candidate& candidate) {
  const TermResult term = check_term(candidate);
  const bool is_called = candidate.subject.rule().origin == Origin::callable;
  const bool is_open =
      term.report.verdict == Verdict::proved || candidate.subject.opaque() || term.doubt;
  TestResult result = is_called && is_open ? with_calls(candidate, term) : TestResult(term);
  Report& report = result.report;
  if (const std::optional<std::string> folder = environment("FIBSQRT_RULES_DIR")) {
    try {
      report.add("written to",
                 export_rule(candidate, report.verdict == Verdict::proved, *folder).string());
    } catch (const std::invalid_argument& error) {
      report.add("not written", error.what());
      result.has_failed_otherwise = true;
    }
  }
  return result;
}

}  // namespace fibsqrt::detail
