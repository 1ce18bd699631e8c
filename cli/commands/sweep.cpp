#include "cli/commands/common.hpp"
#include "cli/render/terminal.hpp"
#include "harness/proof/explain.hpp"
#include "harness/sweep/shard.hpp"
#include "harness/text/figures.hpp"
#include "harness/text/file.hpp"

namespace fibsqrt::cli {
namespace {

std::string shard_text(const Shard& shard) {
  const Tally& tally = shard.tally;
  std::vector<std::vector<std::string>> rows{{"error", "count", "first N"}};
  const auto add = [&](const std::string& label, const Occurrences& seen) {
    if (seen.count > 0) rows.push_back({label, grouped(seen.count), to_decimal(seen.first)});
  };
  for (const auto& [error, seen] : tally.errors) {
    add(error == 0 ? "exact" : fmt::format("{:+}", error), seen);
  }
  add("undefined", tally.undefined);
  add("miscorrected", tally.miscorrected);
  if (tally.outside > 0) rows.push_back({"outside the domain", grouped(tally.outside)});
  const bool corrected = tally.checked() > 0 && tally.miscorrected.count == 0;
  return fmt::format(
      "checked {}{} at {} N with {} ≤ N < {}\n{}{}", quote(shard.rule),
      shard.when.empty() ? "" : " when " + quote(shard.when), grouped(tally.checked()),
      bound_text(tally.from), bound_text(tally.below), aligned(rows, "<>>"),
      corrected ? "Each estimate corrects to the true digit, and its remainder meets eq. 2.\n"
                : "");
}

Exit exit_for(const Tally& tally) {
  return tally.miscorrected.count == 0 ? Exit::done : Exit::not_as_expected;
}

}  // namespace

Exit run(const SweepArguments& arguments) {
  const Subject subject = subject_of(arguments.subject);
  const Tolerance tolerance = tolerance_of(arguments.subject);
  const BigInt from = number_option("--from", arguments.from);
  const BigInt below = number_option("--below", arguments.below);
  if (below <= from) refuse("the range is empty: --below {} is not above --from {}", below, from);
  const Share share =
      at_place("--shard", [&] { return parse_share(arguments.shard.value_or("1/1")); });
  if (arguments.output) require_writable(*arguments.output);
  SweepOptions options;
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
  if (!arguments.subject.max_over && !arguments.subject.max_under) return exit_for(tally);

  const Occurrences broken = tally.violations(tolerance);
  if (broken.count == 0 && tally.checked() == 0 && !arguments.shard) {
    refuse("no N of the range is in the domain, so the contract was not tested");
  }
  if (broken.count == 0) return exit_for(tally);
  Counterexample example = confirm(subject, tolerance, broken.first);
  example.smallest = tally.from <= first_step_n;
  fmt::print(json ? stderr : stdout, "refuted: the contract ({}) is broken at {} N\n{}",
             describe(tolerance), grouped(broken.count), explain(subject, example));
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
