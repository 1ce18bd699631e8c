#include "cli/commands/common.hpp"
#include "cli/render/terminal.hpp"
#include "harness/proof/explain.hpp"
#include "harness/sweep/shard.hpp"
#include "harness/text/figures.hpp"
#include "harness/text/file.hpp"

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
    const std::string beyond = std::abs(error) == far_error ? " or more" : "";
    add(error == 0 ? "exact" : fmt::format("{:+}{}", error, beyond), seen);
  }
  add("undefined", tally.undefined);
  add("overflow", tally.overflow);
  add("unlike its term", tally.disagrees);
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

Exit exit_for(const Tally& tally) {
  return tally.miscorrected.count + tally.overflow.count + tally.disagrees.count == 0
             ? Exit::done
             : Exit::not_as_expected;
}

}  // namespace

Exit run(const SweepArguments& arguments) {
  const Assumptions assumptions = assumptions_of(arguments.subject, false);
  const Subject subject = subject_of(arguments.subject, assumptions);
  const Tolerance tolerance = tolerance_of(arguments.subject, assumptions);
  const BigInt from = arguments.from ? number_option("--from", *arguments.from) : subject.first_n();
  const BigInt below = number_option("--below", arguments.below);
  if (below <= from) refuse("the range is empty: --below {} is not above --from {}", below, from);
  const Share share =
      at_place("--shard", [&] { return parse_share(arguments.shard.value_or("1/1")); });
  if (arguments.output) require_writable(*arguments.output);
  // The loop also checks the correction, so it gets any range that it does in a second or so.
  SweepOptions options{.tolerance = tolerance,
                       .by_runs = !arguments.every_n && below - from > BigInt(1) << 32};
  if (arguments.threads) {
    options.threads =
        static_cast<unsigned>(count_option("--threads", *arguments.threads, 1, max_threads));
  }
  const Shard shard = [&] {
    Progress progress("sweep");
    options.progress = [&](double done) { progress.show(done); };
    return sweep_shard(subject, from, below, share, options);
  }();

  if (arguments.output) write_file(*arguments.output, shard_json(shard));
  // A share is only of use to `merge`, so it is JSON unless that has gone to a file.
  const bool json = arguments.json || (arguments.shard && !arguments.output);
  fmt::print("{}", json ? shard_json(shard) : shard_text(shard));
  const Tally& tally = shard.tally;
  const bool judges_digits = arguments.subject.max_over || arguments.subject.max_under;
  if (!judges_digits && !assumptions.type) return exit_for(tally);

  const Occurrences broken = judges_digits ? tally.violations(tolerance) : tally.overflow;
  if (broken.count == 0 && tally.checked() == 0 && !arguments.shard) {
    refuse("no N of the range is in the domain, so the contract was not tested");
  }
  if (broken.count == 0) return exit_for(tally);
  Counterexample example = confirm(subject, tolerance, broken.first);
  example.smallest = tally.from <= subject.first_n();
  fmt::print(json ? stderr : stdout, "refuted: the contract ({}) is broken at {} N\n{}",
             judges_digits ? describe(tolerance) : "no overflow", grouped(broken.count),
             explain(subject, example));
  return Exit::not_as_expected;
}

Exit run(const MergeArguments& arguments) {
  std::vector<NamedShard> shards;
  for (const std::string& file : arguments.files) {
    shards.push_back({file, parse_shard(read_text(file), file)});
  }
  const Shard whole = merge_shards(std::move(shards));
  fmt::print("{}", arguments.json ? shard_json(whole) : shard_text(whole));
  return exit_for(whole.tally);
}

}  // namespace fibsqrt::cli
