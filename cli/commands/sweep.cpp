#include "checker/digit_rules/worked.hpp"
#include "checker/io/figures.hpp"
#include "checker/io/file.hpp"
#include "checker/property/compiled_code.hpp"
#include "checker/search/sweep/shard.hpp"
#include "cli/commands/common.hpp"
#include "cli/render/terminal.hpp"

namespace fibsqrt::cli {
namespace {

/// Whether the cap acted within the range.
std::string cap_note(const Shard& shard) {
  if (!shard.knows_cap) return ", once capped";
  const std::optional<BigInt>& first = shard.tally.cap_needed_at;
  return first ? fmt::format(", once capped (first needed at N = {})", *first) : "";
}

std::string shard_text(const Shard& shard) {
  const Tally& tally = shard.tally;
  std::vector<std::vector<std::string>> rows{{"error", "count", "first N"}};
  const auto add = [&](const std::string& label, const Occurrences& seen) {
    if (seen.count > 0) rows.push_back({label, grouped(seen.count), to_decimal(seen.first)});
  };
  for (const auto& [error, seen] : tally.errors) {
    const std::string beyond = std::abs(error) == histogram_limit ? " or more" : "";
    add(error == 0 ? "exact" : fmt::format("{:+}{}", error, beyond), seen);
  }
  for (const FailureKind& kind : failure_kinds) add(kind.label, tally.*kind.seen);
  add("miscorrected", tally.miscorrected);
  if (tally.outside > 0) rows.push_back({"outside the domain", grouped(tally.outside)});
  const bool corrected = tally.checked() > 0 && tally.miscorrected.count == 0 && !shard.by_runs;
  return fmt::format(
      "checked {} at {} N with {} ≤ N < {}{}\n{}{}", title_of(shard), grouped(tally.checked()),
      bound_text(tally.from), bound_text(tally.below), cap_note(shard), aligned(rows, "<>>"),
      corrected ? "Each estimate corrects to the true digit, and its remainder meets eq. 2.\n"
                : (shard.by_runs ? "Runs of N were judged at once, so the correction was not run.\n"
                                 : ""));
}

/// Prints a result, and the verdict on its contract. A mere `share` may lie outside the domain.
/// With its `subject`, the first N that breaks the contract is worked.
Exit conclude(const Shard& shard, bool json, bool share,
              const std::optional<RuleUnderTest>& subject) {
  fmt::print("{}", json ? shard_json(shard) : shard_text(shard));
  const Tally& tally = shard.tally;
  const bool has_remainder = !shard.assumptions.remainder.empty();
  std::string contract = has_remainder ? "a right remainder" : "no overflow";
  const bool has_source = !shard.assumptions.source.empty();
  if (has_source && !has_remainder) contract = "no undefined behaviour";
  if (shard.contract)
    contract = describe(*shard.contract) + (has_remainder ? ", and " + contract : "");
  const Occurrences broken = shard.violations();
  if (broken.count > 0) {
    Report report{Verdict::refuted, fmt::format("the contract ({}) is broken at {} N", contract,
                                                grouped(broken.count))};
    if (subject) {
      Counterexample example = confirm(property_of(*subject), broken.first);
      example.smallest = tally.from <= subject->first_n();
      add_worked(report, *subject, example);
    } else {
      report.add("first N", to_decimal(broken.first));
    }
    fmt::print(json ? stderr : stdout, "{}", text_of(report));
    return Exit::not_as_expected;
  }
  if (tally.miscorrected.count + tally.disagrees.count > 0) return Exit::not_as_expected;
  if (!shard.contract && !shard.assumptions.type && !has_remainder && !has_source)
    return Exit::done;
  if (tally.checked() == 0 && !share) {
    refuse("no N of the range is in the domain, so the contract was not tested");
  }
  if (tally.checked() > 0 && !json) {
    fmt::print("checked: the contract ({}) holds at those {} N\n", contract,
               grouped(tally.checked()));
  }
  return Exit::done;
}

/// Holds the terms of a swept rule to its compiled code, on the range of that sweep.
Evidence compiled_evidence(const RuleUnderTest& swept, const Shard& shard) {
  const Tally& tally = shard.tally;
  if (!swept.contract().functions || tally.from == tally.below) return {};
  // Without a contract, any digit will do.
  RuleContract contract = swept.contract();
  const BigInt any_error = BigInt(1) << 256;
  contract.tolerance = shard.contract.value_or(Tolerance{any_error, any_error});
  Property property = property_of(RuleUnderTest(swept.rule(), contract));
  const bool is_from_start = tally.from <= property.domain.first;
  property.domain.first = std::max(property.domain.first, tally.from);
  property.domain.end = least_of(property.domain.end, tally.below);
  Evidence evidence;
  if (const Occurrences broken = shard.violations(); broken.count > 0)
    evidence.counterexample = confirm(property, broken.first);
  evidence =
      with_compiled_code(property, from_start(evidence, tally.below), Settings::from_environment());
  if (evidence.counterexample && !is_from_start) evidence.counterexample->smallest = false;
  return evidence;
}

/// Prints why the counts of a sweep would not be those of the compiled code.
Exit reject(const RuleUnderTest& subject, const Evidence& evidence, bool json) {
  Report report{verdict_from(subject.domain(), evidence, Standard::test),
                "the compiled code is not what was swept, so there are no counts"};
  if (evidence.counterexample) add_worked(report, subject, *evidence.counterexample);
  add_compiled_runs(report, evidence);
  print_report(report, json);
  return exit_for(report.verdict);
}

}  // namespace

Exit run(const SweepArguments& arguments) {
  const RuleUnderTest subject =
      subject_of(arguments.subject, contract_of(arguments.subject, false));
  const std::map<std::string, std::string>& given = arguments.subject.contract;
  std::optional<Tolerance> contract;
  if (given.contains("max_over") || given.contains("max_under")) contract = subject.tolerance();
  const BigInt from = arguments.from ? number_option("--from", *arguments.from) : subject.first_n();
  const BigInt below = number_option("--below", arguments.below);
  if (below <= from) refuse("the range is empty: --below {} is not above --from {}", below, from);
  const Share share =
      at_place("--shard", [&] { return parse_share(arguments.shard.value_or("1/1")); });
  if (arguments.output) require_writable(*arguments.output);
  // The loop also checks the correction, so it gets any range that it does in a second or so.
  SweepOptions options{.by_runs = !arguments.every_n && below - from > BigInt(1) << 32};
  if (arguments.threads) {
    options.threads =
        static_cast<unsigned>(count_option("--threads", *arguments.threads, 1, max_threads));
  }
  const Shard shard = [&] {
    Progress progress("sweep");
    options.progress = [&](double done) { progress.show(done); };
    return sweep_shard(subject, from, below, share, contract, options);
  }();

  // A share is only of use to `merge`, so it is JSON unless that has gone to a file.
  const bool json = arguments.json || (arguments.shard && !arguments.output);
  const Evidence compiled = compiled_evidence(subject, shard);
  if (compiled.is_misread()) return reject(subject, compiled, json);
  if (arguments.output) write_file(*arguments.output, shard_json(shard));
  const Exit exit = conclude(shard, json, arguments.shard.has_value(), subject);
  Report witness;
  add_compiled_runs(witness, compiled);
  fmt::print(json ? stderr : stdout, "{}", rows_text(witness.rows));
  return exit;
}

Exit run(const MergeArguments& arguments) {
  std::vector<NamedShard> shards;
  for (const std::string& file : arguments.files) {
    shards.push_back({file, parse_shard(read_text(file, max_shard_bytes), file)});
  }
  const Shard whole = merge_shards(std::move(shards));
  return conclude(whole, arguments.json, false, subject_of(whole));
}

}  // namespace fibsqrt::cli
