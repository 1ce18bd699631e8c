#include "checker/property/strategies.hpp"

#include <algorithm>
#include <map>
#include <mutex>
#include <set>

#include "checker/io/error.hpp"
#include "checker/process/environment.hpp"
#include "checker/search/random/numbers.hpp"
#include "checker/search/random/sampler.hpp"
#include "checker/search/smt/extremes.hpp"
#include "checker/search/sweep/schedule.hpp"

namespace fibsqrt::detail {
namespace {

/// A default sweep has its full length if an N costs up to this, as it does for each built-in rule.
constexpr std::uint64_t usual_cost = 128;

/// Of the constants that a term compares with, so many of the largest are tried.
constexpr std::size_t most_constants = 8;

bool can_try(const Domain& domain, const BigInt& n) {
  return n >= domain.first && (!domain.testable_below || n < *domain.testable_below);
}

/// Completes what Property::at_each has found on `numbers`.
template <class Number>
Evidence counted(Evidence evidence, std::span<const Number> numbers, const BigInt& base) {
  if (numbers.empty()) return evidence;
  evidence.witness = last_step_of(numbers.front(), base);
  evidence.tested = numbers.size();
  if (const std::optional<Counterexample>& example = evidence.counterexample)
    evidence.tested =
        std::find(numbers.begin(), numbers.end(), example->instance.n) - numbers.begin() + 1;
  return evidence;
}

/// on_list(), which goes on past a failure unless it `stops`.
Evidence through_list(const Property& property, std::span<const BigInt> numbers,
                      const std::string& what, bool stops,
                      Clock::time_point deadline = Clock::time_point::max()) {
  const Domain& domain = property.domain;
  if (property.at_each) {
    std::vector<BigInt> inside(numbers.begin(), numbers.end());
    std::erase_if(inside, [&](const BigInt& n) { return !can_try(domain, n); });
    return counted<BigInt>(inside.empty() ? Evidence() : property.at_each(inside, stops), inside,
                           domain.base);
  }
  Evidence evidence;
  std::map<Backend, std::uint64_t> counts;
  for (const BigInt& n : numbers) {
    const bool has_failed = evidence.counterexample.has_value();
    if ((has_failed && stops) || Clock::now() >= deadline) break;
    const Trial trial = can_try(domain, n) ? property.at(n) : Trial();
    if (trial.failed) evidence.add_failure({last_step_of(n, domain.base), trial.outputs.back()});
    if (trial.outputs.empty() || has_failed) continue;
    ++evidence.tested;
    if (!evidence.witness) evidence.witness = last_step_of(n, domain.base);
    if (trial.outputs.back().remainder) ++evidence.with_remainder;
    for (const Output& output : trial.outputs) {
      ++counts[output.backend];
      if (output.is_capped && (!evidence.capped || n < evidence.capped->n))
        evidence.capped = last_step_of(n, domain.base);
    }
  }
  for (const auto& [backend, count] : counts) evidence.coverage.push_back({what, backend, count});
  return evidence;
}

Evidence on_u64_batch(const Property& property, std::span<const std::uint64_t> words, bool stops) {
  if (!property.check_u64_batch || words.empty())
    return through_list(property, std::vector<BigInt>(words.begin(), words.end()), "", stops);
  Evidence evidence = property.check_u64_batch(words, stops);
  const bool is_counted = !evidence.coverage.empty();
  return is_counted ? evidence : counted(evidence, words, property.domain.base);
}

Evidence on_batches(const Property& property, const LongList& list,
                    const std::optional<BigInt>& below, const SweepOptions& options) {
  std::atomic<std::size_t> end = list.batches.size();
  const auto on_batch = [&](std::size_t i) {
    std::vector<std::uint64_t> words = i < end ? list.batches[i]() : std::vector<std::uint64_t>();
    const bool is_cut =
        below && std::erase_if(words, [&](std::uint64_t n) { return n >= *below; }) > 0;
    if (is_cut && list.is_rising) end = i + 1;
    return on_u64_batch(property, words, options.stop_at_violation);
  };
  return in_parts(list.batches.size(), on_batch, options);
}

/// The end of a sweep of about `size` numbers from the `start` of the domain.
BigInt end_for(const Domain& domain, const BigInt& start, const BigInt& size) {
  const BigInt end = 2 * start <= size ? size : start + size;
  return std::max(start, *least_of(end, domain.testable_below));
}

/// The same, with `size` halved until the sweep costs no more than a usual one of that size.
BigInt end_within(const Property& property, std::uint64_t size) {
  const BigInt start = property.domain.start();
  for (const std::uint64_t budget = usual_cost * size; size > shortest_part; size /= 2) {
    const BigInt end = end_for(property.domain, start, size);
    if (end == start || (end - start) * property.cost(start, end) <= budget) break;
  }
  return end_for(property.domain, start, size);
}

/// A number from `start` on and below `end` that lies beside a square as the smaller `n` does.
BigInt shifted_into_domain(const BigInt& n, const BigInt& start, const BigInt& end) {
  const BigInt root = floor_sqrt(n);
  const BigInt rest = n - root * root;
  const BigInt higher = floor_sqrt(start) + 1 + root;
  const BigInt moved = higher * higher + (rest <= root ? rest : rest + 2 * (higher - root));
  return moved < end ? moved : start + n % (end - start);
}

/// Only a call shows where a C++ rule differs from its term.
bool is_beyond_terms(const Evidence& known) {
  return known.counterexample && known.counterexample->output.backend != Backend::term;
}

}  // namespace

Evidence in_parts(std::size_t count, const std::function<Evidence(std::size_t)>& part,
                  const SweepOptions& options) {
  std::atomic<std::size_t> next = 0;
  std::map<std::size_t, Evidence> done;
  Evidence sum;  // of the parts before the first that is not done
  std::size_t summed = 0;
  std::mutex mutex;
  const auto stops = [&](const Evidence& it) {
    return it.counterexample && (options.stop_at_violation || crashed_or_hung(it));
  };
  on_threads(options.threads > 0 ? options.threads : usable_cores(), [&](unsigned thread) {
    for (std::size_t i = next++; i < count; i = next++) {
      if (options.progress && thread == 0)
        options.progress(static_cast<double>(i) / static_cast<double>(count + 1));
      Evidence found = part(i);
      if (stops(found)) next = count;
      const std::scoped_lock lock(mutex);
      done.emplace(i, std::move(found));
      for (; done.contains(summed) && !stops(sum); done.erase(summed++))
        sum = followed_by(std::move(sum), done.at(summed));
    }
  });
  return sum;
}

Evidence from_start(Evidence evidence, const BigInt& below) {
  evidence.clear_below = below;
  if (std::optional<Counterexample>& example = evidence.counterexample) {
    example->smallest = example->instance.n <= below;
    evidence.clear_below = std::min(below, example->instance.n);
  }
  return evidence;
}

Evidence on_list(const Property& property, std::span<const BigInt> numbers, const std::string& what,
                 Clock::time_point deadline) {
  return through_list(property, numbers, what, true, deadline);
}

Evidence on_long_list(const Property& property, LongList list, const std::optional<BigInt>& below,
                      const SweepOptions& options) {
  Evidence evidence = on_batches(property, list, below, options);
  if (below) std::erase_if(list.numbers, [&](const BigInt& n) { return n >= *below; });
  if (!evidence.counterexample || !(options.stop_at_violation || crashed_or_hung(evidence))) {
    evidence =
        followed_by(evidence, through_list(property, list.numbers, "", options.stop_at_violation));
  }
  if (evidence.coverage.empty()) evidence.coverage = {{"", Backend::big}};
  for (Coverage& it : evidence.coverage) it.what = list.what;
  return list.is_from_start ? from_start(evidence, property.domain.first + evidence.tested)
                            : evidence;
}

LongList large_sample(const Property& property, const BigInt& last, const BigInt& machine_end,
                      const Settings& settings, double work) {
  const Domain& domain = property.domain;
  const auto up_to = [&, start = domain.start()](const BigInt& most) {
    return SampledRange{start, std::min(most, last), property.scale, domain.base};
  };
  // More than this would only repeat the N of a short range.
  const auto at_most = [](const SampledRange& range, std::uint64_t count) {
    return static_cast<std::uint64_t>(
        std::clamp<BigInt>(4 * (range.last - range.first + 1), 0, count));
  };
  LongList list{.what = fmt::format("a large random sample (seed {})", settings.seed),
                .is_rising = false};
  std::uint64_t seed = settings.seed * 0x100'0000'01b3U;
  const SampledRange words = up_to(machine_end - 1);
  for (std::uint64_t left = at_most(words, settings.machine_samples()); left > 0;) {
    const std::uint64_t count = std::min(left, words_in_a_batch);
    list.batches.emplace_back(
        [=, own = seed++] { return sampled<std::uint64_t>(words, count, own); });
    left -= count;
  }
  const double budget = 100 * work * static_cast<double>(settings.machine_samples());
  BigInt covered = machine_end - 1;
  for (unsigned bits = 64; covered < last; bits *= 2) {
    const SampledRange range = up_to((BigInt(1) << bits) - 1);
    const double length = std::max<double>(static_cast<double>(msb(range.last + 1)), 88);
    const auto count = static_cast<std::uint64_t>(budget / length / length) + 8;
    if (range.last > covered) {
      std::ranges::move(sampled<BigInt>(range, at_most(range, count), seed++),
                        std::back_inserter(list.numbers));
    }
    covered = range.last;
  }
  return list;
}

BigInt sweep_start(const Domain& domain, const BigInt& below) {
  const BigInt start = domain.start();
  return 2 * start <= below ? domain.first : start;
}

Evidence each_n(const Property& property, const Evidence& known, const BigInt& below,
                const SweepOptions& options) {
  const BigInt from = std::max(sweep_start(property.domain, below), known.clear_below);
  const BigInt end = std::max(from, below);
  if (property.sweep) {
    const Evidence evidence = property.sweep(from, end, options);
    return from_start(evidence, evidence.swept.below);
  }
  std::vector<BigInt> numbers;
  for (BigInt n = from; n < end && can_try(property.domain, n); ++n) numbers.push_back(n);
  return from_start(on_list(property, numbers), from + numbers.size());
}

BigInt quick_bound(const Property& property) {
  constexpr std::uint64_t size = 1'000'000;
  const Domain& domain = property.domain;
  return domain.base == 10 ? end_for(domain, domain.start(), size) : end_within(property, size);
}

BigInt affordable_bound(const Property& property, const std::optional<BigInt>& asked,
                        std::uint64_t usual) {
  return asked ? end_for(property.domain, property.domain.start(), *asked)
               : end_within(property, usual);
}

BigInt sample_end(const Domain& domain) {
  return std::max<BigInt>(power_of_ten(usual_digits), domain.start() << 64);
}

Evidence at_random(const Property& property, const Settings& settings, const BigInt& below,
                   Clock::time_point deadline) {
  const Domain& domain = property.domain;
  const BigInt start = domain.start();
  const BigInt end = *least_of(below, domain.testable_below);
  if (end <= start) return {};
  std::vector<BigInt> numbers = drawn_numbers(end - 1, domain.base, property.scale, settings);
  for (BigInt& n : numbers) {
    if (n < start && start > domain.first) n = shifted_into_domain(n, start, end);
  }
  Evidence evidence = on_list(
      property, numbers,
      fmt::format("a random sample, aimed at boundaries (seed {})", settings.seed), deadline);
  if (std::optional<Counterexample>& example = evidence.counterexample)
    example = shrink(property, *example, settings.limits.timeout, 64, deadline);
  return evidence;
}

std::vector<BigInt> beside_constants(const Property& property) {
  const Program goal(property.fails.value());
  std::set<BigInt> constants;
  for (const Instruction& it : goal.code()) {
    if (it.op != Op::less && it.op != Op::less_equal && it.op != Op::equal) continue;
    for (const std::size_t operand : it.operands) constants.insert(abs(goal.code()[operand].value));
  }
  while (constants.size() > most_constants) constants.erase(constants.begin());
  std::set<BigInt> near;
  for (const BigInt& constant : constants) near.insert({abs(constant - 1), constant, constant + 1});
  const BigInt& B = property.domain.base;
  std::set<BigInt> numbers = near;
  for (const BigInt& a : near) {
    std::vector<BigInt> couples = boundary_values_of_c(a, B);
    couples.insert(couples.end(), near.begin(), near.upper_bound(max_c(a, B)));
    for (const BigInt& c : couples) numbers.insert(B * B * a * a + c);
  }
  return {numbers.begin(), numbers.end()};
}

Evidence by_runs(const Property& property, const Evidence& known,
                 const std::optional<Effort>& limit, const SweepOptions& options) {
  const Domain& domain = property.domain;
  const std::optional<BigInt> end =
      known.counterexample ? BigInt(known.counterexample->instance.n + 1) : domain.end;
  if (!end || domain.base == any_base || is_beyond_terms(known)) return {};
  // If a long search cannot get to the end, it would prove nothing, so it is not begun.
  const BigInt start = domain.start();
  const BigInt reach = std::min<BigInt>(*end, start + 4 * BigInt(max_sweep_length));
  // Where the domain's condition is undefined, confirm() refuses it.
  const FirstStep first =
      search_range(property.fails.value() || (domain.includes && !domain.is_defined), domain.base,
                   std::min(std::max(start, known.clear_below), reach), reach,
                   reach == *end ? limit : brief_search, options);
  if (first.found) return from_start({confirm(property, first.none_below)}, first.none_below);
  Evidence evidence{.clear_below = first.none_below};
  if (known.witness || first.none_below < *end) return evidence;
  const FirstStep inside =
      search_range(domain.includes, domain.base, std::min(start, *end), *end, long_search, options);
  if (!inside.found && inside.none_below >= *end) domain.refuse_empty();
  if (inside.found) evidence.witness = last_step_of(inside.none_below, domain.base);
  return evidence;
}

Evidence by_solvers(const Property& property, const Evidence& known, Prover& prover) {
  const Domain& domain = property.domain;
  Evidence evidence;
  if (!known.witness && !known.counterexample) {
    const Answer inside =
        prover.find({domain.includes, domain.base, "domain", "is any N in the domain?"});
    if (inside.none()) domain.refuse_empty();
    evidence.witness = inside.instance;
  }
  if (!is_constant(domain.is_defined)) {
    const Answer bad = prover.find({domain.includes && !domain.is_defined, domain.base, "condition",
                                    "is the condition undefined at any N?"});
    if (bad.found()) domain.refuse_undefined(bad.instance->n);
  }
  if (known.counterexample) return evidence;
  // After exhaustion no N would be left to ask about, and the solvers are a second opinion on all.
  const Answer failed = prover.find({property.fails.value(), domain.base, "contract",
                                     "does any N break the contract?",
                                     is_exhausted(domain, known) ? 0 : known.clear_below});
  evidence.unsat = failed.unsat;
  return failed.found() ? joined(evidence, at_step(property, *failed.instance)) : evidence;
}

Evidence by_descent(const Property& property, const Evidence& known, Prover& prover) {
  if (!known.counterexample || is_beyond_terms(known)) return {};
  const Extreme first = smallest_step(
      prover, {property.fails.value(), property.domain.base, "smallest", "", known.clear_below},
      known.counterexample->instance,
      [&](const BigInt& base) { return property.in_base(base).fails.value(); });
  Evidence evidence = at_step(property, first.instance);
  evidence.counterexample.value().smallest = first.proved;
  return evidence;
}

Evidence at_step(const Property& property, const SolvedStep& step) {
  if (property.domain.base == any_base) return at_step(property.in_base(step.step.B), step);
  return {on_list(property, {&step.n, 1}).counterexample};
}

Counterexample confirm(const Property& property, const BigInt& n) {
  const std::optional<Counterexample> example = on_list(property, {&n, 1}).counterexample;
  if (example) return *example;
  throw std::logic_error(fmt::format(
      "it failed at N = {}, but not when tried there again; a rule must depend on its step alone, "
      "and have no undefined behaviour",
      n));
}

}  // namespace fibsqrt::detail
