#include "checker/search/sweep/sweep.hpp"

#include <algorithm>

#include "checker/io/error.hpp"
#include "checker/process/environment.hpp"
#include "checker/search/sweep/chunk.hpp"
#include "checker/search/sweep/schedule.hpp"

namespace fibsqrt::detail {
namespace {

/// The rough costs of a rule's C++ on a machine integer, in a child and on BigInt, and of judging a
/// value, in the unit of cost_of().
constexpr std::uint64_t machine_call_cost = 10;
constexpr std::uint64_t worker_call_cost = 1'000;
constexpr std::uint64_t big_call_cost = 16'000;
constexpr std::uint64_t judging_cost = 10;

/// The cost of one part of the loop, which takes some milliseconds. An opaque rule may throw at
/// every N, which is slow, so its parts are short.
constexpr std::uint64_t part_cost = std::uint64_t{1} << 29;
constexpr std::uint64_t opaque_part_cost = std::uint64_t{1} << 25;

/// Twice the bin of a step, plus 1 if it needs the cap.
Term outcome_of(const RuleUnderTest& subject, const std::optional<Tolerance>& far) {
  const Term code = subject.code();
  const Term error = subject.error();
  Term bin = max(min(error, histogram_limit), -histogram_limit);
  if (far)
    bin += (error > std::max<BigInt>(far->over, histogram_limit - 1)) -
           (-error > std::max<BigInt>(far->under, histogram_limit - 1));
  const Term& value = subject.term().value;
  const Term capped = subject.contract().uncapped ? Term(0) : value < 0 || value >= subject.base();
  return code.choose(2 * (code + bin_of_code(0)), 2 * bin + capped);
}

std::optional<Tally> runs_tally(const RuleUnderTest& subject, const Program& outcome,
                                const std::optional<Tolerance>& far, const BigInt& from,
                                const BigInt& below, Isa isa, Effort& effort) {
  if (subject.opaque()) return std::nullopt;
  const std::optional<Histogram> counts =
      count_by_runs(outcome, subject.base(), from, below, isa, effort);
  if (!counts) return std::nullopt;
  Tally tally{from, below};
  tally.far_tolerance = far;
  for (const auto& [value, seen] : *counts) {
    tally.add_bin(value >> 1, seen, subject);
    if ((value & 1) != 0) tally.cap_needed_at = least_of(tally.cap_needed_at, seen.first);
  }
  return tally;
}

std::optional<Tolerance> far_part(const Tolerance& tolerance) {
  return is_far(tolerance) ? std::optional(tolerance) : std::nullopt;
}

/// A job with all but the two functions that do the work.
Job job_for(std::uint64_t loop_cost, std::uint64_t cost_of_a_part, const SweepOptions& options) {
  return {.loop_cost = loop_cost,
          .loop_length = std::max(cost_of_a_part / loop_cost, shortest_part),
          .threads = options.threads > 0 ? options.threads : usable_cores(),
          .limit = options.limit,
          .progress = options.progress,
          .deadline = options.deadline};
}

std::optional<BigInt> first_of(const Occurrences& seen) {
  return seen.count > 0 ? std::optional(seen.first) : std::nullopt;
}

}  // namespace

std::uint64_t cost_of(const RuleUnderTest& subject, const BigInt& from, const BigInt& below) {
  const Plan plan(subject, Box::between(from, below, subject.base()));
  const std::size_t interpreted =
      plan.codes.code().size() + (plan.native ? 0 : plan.values.code().size());
  const bool on_machine = from < subject.machine_end().none_below;
  const std::uint64_t call =
      on_machine ? (subject.rule().compiler.empty() ? machine_call_cost : worker_call_cost)
                 : (subject.opaque() ? big_call_cost : 0);
  return (interpreted + judging_cost) * cost_factor(plan.width) + call;
}

std::uint64_t cost_of(const Program& goal, const BigInt& B, const BigInt& from,
                      const BigInt& below) {
  const Box box = Box::between(from, below, B);
  const Program there = for_lanes(goal, box);
  return there.code().size() * cost_factor(width_for(there, box));
}

void validate_range(const BigInt& from, const BigInt& below) {
  if (below < from) refuse("the range runs backwards: from {} to below {}", from, below);
  if (below - from > max_sweep_length) refuse("a sweep covers at most 2^64 numbers");
}

Tally sweep(const RuleUnderTest& subject, const BigInt& from, const BigInt& below,
            const SweepOptions& options) {
  validate_range(from, below);
  if (subject.opaque() && !subject.rule().on_big && below > subject.machine_end().none_below) {
    refuse("{} takes machine integers, so it cannot be swept past 2^64", subject.rule().name);
  }
  const std::optional<Tolerance> far = far_part(options.tolerance);
  const auto part_of = [&](Tally tally) {
    auto hit =
        options.stop_at_violation ? first_of(tally.violations(options.tolerance)) : std::nullopt;
    return Part{std::move(tally), std::move(hit)};
  };
  Job job = job_for(from < below ? cost_of(subject, from, below) : 1,
                    subject.opaque() ? opaque_part_cost : part_cost, options);
  job.by_loop = [&](const BigInt& start, std::uint64_t length) {
    return part_of(sweep_chunk(subject, start, length, options.isa, far));
  };
  if (options.by_runs && !options.stop_at_violation && !subject.opaque() &&
      subject.rule().origin != Origin::callable) {
    job.by_runs = [&, outcome = Program(outcome_of(subject, far))](
                      const BigInt& start, const BigInt& end, Effort& effort) {
      std::optional<Tally> tally =
          runs_tally(subject, outcome, far, start, end, options.isa, effort);
      return tally ? std::optional(part_of(std::move(*tally))) : std::nullopt;
    };
  }
  Covered covered = cover(job, from, below);
  covered.tally.from = from;
  covered.tally.below = covered.below;
  covered.tally.far_tolerance = far;
  return std::move(covered.tally);
}

Program outcomes_of(const RuleUnderTest& subject) { return Program(outcome_of(subject, {})); }

RunsTallier::RunsTallier(const RuleUnderTest& subject, std::uint64_t work)
    : subject_(subject), outcome_(outcomes_of(subject)), effort_{.slow = most_slow_work - work} {}

std::optional<Tally> RunsTallier::operator()(const BigInt& from, const BigInt& below, Isa isa) {
  return runs_tally(subject_, outcome_, {}, from, below, isa, effort_);
}

FirstStep search_range(const Term& goal, const BigInt& B, const BigInt& from, const BigInt& below,
                       const std::optional<Effort>& limit, const SweepOptions& options) {
  if (below <= from) return {below};
  const Program truth(goal.choose(1, 0));
  Job job = job_for(cost_of(truth, B, from, below), part_cost, options);
  job.limit = limit;
  job.by_loop = [&](const BigInt& start, std::uint64_t length) {
    return Part{{}, first_in_chunk(truth, B, start, length, options.isa)};
  };
  job.by_runs = [&](const BigInt& start, const BigInt& end, Effort& effort) {
    std::optional<Histogram> counts = count_by_runs(truth, B, start, end, options.isa, effort);
    return counts ? std::optional(Part{{}, first_of((*counts)[1])}) : std::nullopt;
  };
  const Covered covered = cover(job, from, below);
  // A hit beyond a part that was left undone is not known to be the first.
  if (covered.hit && *covered.hit <= covered.below) return {*covered.hit, true};
  return {covered.below};
}

}  // namespace fibsqrt::detail
