#include "harness/sweep/sweep.hpp"

#include <algorithm>

#include "harness/sweep/chunk.hpp"
#include "harness/sweep/schedule.hpp"
#include "harness/system/threads.hpp"
#include "harness/text/error.hpp"

namespace fibsqrt::detail {
namespace {

/// The rough costs of a rule's C++ on a machine integer and on BigInt, and of judging a value, in
/// the unit of cost_of().
constexpr std::uint64_t machine_call_cost = 10;
constexpr std::uint64_t big_call_cost = 16'000;
constexpr std::uint64_t judging_cost = 10;

/// A default sweep has its full length for a rule that costs up to this, as each built-in does.
constexpr std::uint64_t usual_cost = 128;

/// The cost of one part of the loop, which takes some milliseconds. An opaque rule may throw at
/// every N, which is slow, so its parts are short.
constexpr std::uint64_t part_cost = std::uint64_t{1} << 29;
constexpr std::uint64_t opaque_part_cost = std::uint64_t{1} << 25;

/// The rough cost of one N, in vector operations on a 32-bit lane.
std::uint64_t cost_of(const Subject& subject, const BigInt& from, const BigInt& below) {
  const Plan plan(subject, Box::between(from, below, subject.base()));
  const std::size_t interpreted =
      plan.codes.code().size() + (plan.native ? 0 : plan.values.code().size());
  const bool on_machine = from < subject.machine_end().none_below;
  const std::uint64_t call =
      on_machine ? machine_call_cost : (subject.opaque() ? big_call_cost : 0);
  return (interpreted + judging_cost) * cost_factor(plan.width) + call;
}

/// The end of a sweep of about `size` numbers from the first N of the domain.
BigInt end_for(const Subject& subject, const BigInt& size) {
  const BigInt first = subject.first_n();
  const BigInt end = 2 * first <= size ? size : first + size;
  return std::max(first, std::min(end, subject.reach().value_or(end)));
}

/// The same, with `size` halved until the sweep costs no more than `budget`.
BigInt end_within(const Subject& subject, std::uint64_t size, std::uint64_t budget) {
  const BigInt first = subject.first_n();
  for (; size > shortest_part; size /= 2) {
    const BigInt end = end_for(subject, size);
    if (end == first || (end - first) * cost_of(subject, first, end) <= budget) break;
  }
  return end_for(subject, size);
}

/// Twice the bin of a step, plus 1 if it needs the cap.
Term outcome_of(const Subject& subject, const std::optional<Tolerance>& far) {
  const Term code = subject.code();
  const Term error = subject.error();
  Term bin = max(min(error, far_error), -far_error);
  if (far)
    bin += (error > std::max<BigInt>(far->over, far_error - 1)) -
           (-error > std::max<BigInt>(far->under, far_error - 1));
  const Term& value = subject.term().value;
  const Term capped =
      subject.assumptions().uncapped ? Term(0) : value < 0 || value >= subject.base();
  return code.choose(2 * (code + bin_of_code(0)), 2 * bin + capped);
}

std::optional<Tally> runs_tally(const Subject& subject, const Program& outcome,
                                const std::optional<Tolerance>& far, const BigInt& from,
                                const BigInt& below, Isa isa, Effort& effort) {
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
Job job_for(const Subject& subject, const BigInt& from, const BigInt& below,
            const SweepOptions& options) {
  Job job{.threads = options.threads > 0 ? options.threads : usable_cores(),
          .progress = options.progress,
          .deadline = options.deadline};
  if (from < below) job.loop_cost = cost_of(subject, from, below);
  job.loop_length =
      std::max((subject.opaque() ? opaque_part_cost : part_cost) / job.loop_cost, shortest_part);
  return job;
}

std::optional<BigInt> first_of(const Occurrences& seen) {
  return seen.count > 0 ? std::optional(seen.first) : std::nullopt;
}

}  // namespace

void validate_range(const BigInt& from, const BigInt& below) {
  if (below < from) refuse("the range runs backwards: from {} to below {}", from, below);
  if (below - from > max_sweep_length) refuse("a sweep covers at most 2^64 numbers");
}

Tally sweep(const Subject& subject, const BigInt& from, const BigInt& below,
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
  Job job = job_for(subject, from, below, options);
  job.by_loop = [&](const BigInt& start, std::uint64_t length) {
    return part_of(sweep_chunk(subject, start, length, options.isa, far));
  };
  if (options.by_runs && !options.stop_at_violation && subject.rule().origin != Origin::callable) {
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

RunsTallier::RunsTallier(const Subject& subject)
    : subject_(subject), outcome_(outcome_of(subject, {})) {}

std::optional<Tally> RunsTallier::operator()(const BigInt& from, const BigInt& below,
                                             Isa isa) const {
  Effort effort;
  return runs_tally(subject_, outcome_, {}, from, below, isa, effort);
}

Sought Sought::breach(const Subject& subject, const Tolerance& tolerance) {
  // Where the condition is undefined, the caller's next look at that N refuses it.
  return {subject.breaks(tolerance) || (subject.domain() && !subject.condition_defined()),
          [=](const Tally& tally) { return first_of(tally.violations(tolerance)); }, tolerance};
}

Sought Sought::cap(const Subject& subject) {
  return {subject.needs_cap(), std::mem_fn(&Tally::cap_needed_at)};
}

Sought Sought::choice(const Subject& subject) {
  return {subject.chooses(), [](const Tally& tally) {
            Occurrences all;
            for (const auto& [error, seen] : tally.errors) all.merge(seen);
            return first_of(all);
          }};
}

FirstStep search_range(const Subject& subject, const Sought& sought, const BigInt& from,
                       const BigInt& below, const std::optional<Effort>& limit,
                       const SweepOptions& options) {
  if (below <= from) return {below};
  Job job = job_for(subject, from, below, options);
  job.limit = limit;
  job.by_loop = [&](const BigInt& start, std::uint64_t length) {
    return Part{{},
                sought.first_in(
                    sweep_chunk(subject, start, length, options.isa, far_part(sought.tolerance)))};
  };
  job.by_runs = [&, goal = Program(sought.goal.choose(1, 0))](const BigInt& start,
                                                              const BigInt& end, Effort& effort) {
    std::optional<Histogram> counts =
        count_by_runs(goal, subject.base(), start, end, options.isa, effort);
    return counts ? std::optional(Part{{}, first_of((*counts)[1])}) : std::nullopt;
  };
  const Covered covered = cover(job, from, below);
  // A hit beyond a part that was left undone is not known to be the first.
  if (covered.hit && *covered.hit <= covered.below) return {*covered.hit, true};
  return {covered.below};
}

BigInt quick_bound(const Subject& subject) {
  constexpr std::uint64_t size = 1'000'000;
  return subject.base() == 10 ? end_for(subject, size)
                              : end_within(subject, size, usual_cost * size);
}

BigInt affordable_bound(const Subject& subject, const std::optional<BigInt>& asked) {
  constexpr std::uint64_t size = std::uint64_t{1} << 32;
  if (!asked) return end_within(subject, size, usual_cost * size);
  return end_for(subject, *asked);
}

}  // namespace fibsqrt::detail
