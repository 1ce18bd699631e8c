#include "checker/property/decide.hpp"

#include "checker/io/error.hpp"
#include "checker/property/compiled_code.hpp"

namespace fibsqrt::detail {
namespace {

constexpr int swept_in_each_base = 100'000;

/// A range 256 times as long costs runs 16 times the work, and a short search allows 32 times.
constexpr int within_reach = 256;

/// What evidence from one base says of all bases.
Evidence for_any_base(Evidence evidence) {
  evidence.clear_below = 0;
  if (evidence.counterexample)
    evidence.counterexample->smallest = evidence.counterexample->shrunk = false;
  return evidence;
}

Evidence short_sweep(const Property& property, Deadline& deadline) {
  const SweepOptions options{.deadline = deadline.end()};
  Evidence evidence;
  if (property.domain.base != any_base)
    evidence = each_n(property, {}, quick_bound(property), options);
  for (int base = 2; property.domain.base == any_base && base <= last_swept_base; ++base) {
    const Evidence there = each_n(property.in_base(base), {}, swept_in_each_base, options);
    evidence = joined(evidence, for_any_base(there));
    if (evidence.counterexample) break;
  }
  deadline.ends("sweep");
  return evidence;
}

/// Its `tested` counts only the random N.
Evidence samples(const Property& property, const Settings& settings, Deadline& deadline) {
  Evidence evidence;
  if (property.domain.base == any_base) {
    for (const BigInt& base : {BigInt(1000), BigInt(1) << 32, BigInt(max_base)}) {
      if (evidence.counterexample) break;
      evidence =
          joined(evidence, for_any_base(samples(property.in_base(base), settings, deadline)));
    }
    return evidence;
  }
  evidence = at_random(property, settings, sample_end(property.domain), deadline.end());
  if (!evidence.counterexample && property.fails) {
    Evidence beside = on_list(property, beside_constants(property), "", deadline.end());
    beside.tested = 0;
    evidence = joined(evidence, beside);
  }
  deadline.ends("samples");
  return evidence;
}

/// Asks about a step whose answer is known. That tests the way to the solvers as well.
void test_solvers(const Property& property, const Evidence& known, Prover& prover) {
  const Domain& domain = property.domain;
  const std::optional<Counterexample>& example = known.counterexample;
  if (example && example->output.backend == Backend::term) {
    prover.test_solvers({property.fails.value(), domain.base, "contract",
                         fmt::format("does N = {} break the contract?", example->instance.n)},
                        example->instance);
  } else if (known.witness) {
    prover.test_solvers({domain.includes, domain.base, "domain",
                         fmt::format("is N = {} in the domain?", known.witness->n)},
                        *known.witness);
  }
}

/// Tries each step that any question has come upon.
Evidence at_steps_seen(const Property& property, const Prover& prover) {
  Evidence evidence;
  for (const SolvedStep& step : prover.steps())
    evidence = joined(evidence, at_step(property, step));
  return evidence;
}

/// Runs the strategies that follow the first sweep and sample, whose result is `evidence`.
Evidence run_strategies(const Property& property, Evidence evidence, const CheckOptions& options,
                        Prover& prover) {
  const Domain& domain = property.domain;
  const std::optional<Counterexample>& example = evidence.counterexample;
  const SweepOptions sweeping{
      .progress = options.progress, .stop_at_violation = true, .deadline = prover.deadline().end()};
  const auto add = [&](const Evidence& more) { evidence = joined(evidence, more); };
  // Whether more evidence could change the verdict or the smallest N.
  const auto is_open = [&] {
    return example ? !example->smallest
                   : verdict_from(domain, evidence, standard_of(options.proof)) != Verdict::proved;
  };
  const auto add_runs = [&](const Effort& limit) {
    const Evidence more = by_runs(property, evidence, options.scaled(limit), sweeping);
    if (more.clear_below > 0) prover.deadline().ends("runs");
    add(more);
  };
  const auto add_descent = [&](std::int64_t budget) {
    prover.allow(budget);
    add(by_descent(property, evidence, prover));
  };

  add(at_steps_seen(property, prover));
  if (!example) add_runs(brief_search);
  // Where that got near the end of the domain, runs are surer and quicker than the solvers.
  const BigInt start = domain.start();
  if (is_open() && domain.end &&
      *domain.end - start < within_reach * (evidence.clear_below - start))
    add_runs(short_search);
  prover.allow(is_open() ? options.full_budget()
                         : options.detail_budget.value_or(options.full_budget()));
  test_solvers(property, evidence, prover);
  add(by_solvers(property, evidence, prover));
  // Either way to the smallest N can be slow where the other is quick, so each gets a short try.
  if (example && example->instance.n < max_sweep_length) {
    if (is_open()) add_descent(brief_budget / 2);
    if (is_open()) add_runs(short_search);
  }
  if (is_open() && example) add_descent(options.full_budget());
  if (is_open()) add_runs(long_search);
  if (is_open() && domain.base != any_base && evidence.clear_below == evidence.swept.below) {
    BigInt below = affordable_bound(property, options.settings.sweep_below);
    if (example) below = std::min<BigInt>(below, example->instance.n + 1);
    add(each_n(property, evidence, below, sweeping));
    prover.deadline().ends("sweep");
  }
  return evidence;
}

/// Without a term, all that is left is to sweep on: to the end or a failure if that is near enough.
Evidence by_calls_alone(const Property& property, const Evidence& known,
                        const CheckOptions& options, Deadline& deadline) {
  const std::optional<Counterexample>& example = known.counterexample;
  const std::optional<BigInt> end = example ? BigInt(example->instance.n + 1) : property.domain.end;
  const BigInt start = property.domain.start();
  const bool is_near =
      end && *end > start &&
      (*end - start) * property.cost(start, *end) <= options.scaled(long_search).quick * 2;
  const BigInt below = is_near ? *end
                               : *least_of(affordable_bound(property, options.settings.sweep_below,
                                                            std::uint64_t{1} << 30U),
                                           end);
  const Evidence more =
      each_n(property, known, below,
             {.progress = options.progress, .stop_at_violation = true, .deadline = deadline.end()});
  deadline.ends("sweep");
  return joined(known, more);
}

}  // namespace

Decision decide(const Property& property, const CheckOptions& options, const FollowUp& follow_up) {
  const Domain& domain = property.domain;
  Prover prover(options.proof);
  // The tests come before any proof, and so would also expose a faulty one.
  Evidence tested = short_sweep(property, prover.deadline());
  const Tally first_sweep = tested.swept;
  const Evidence sampled =
      tested.counterexample ? Evidence() : samples(property, options.settings, prover.deadline());
  tested = joined(tested, sampled);
  while (true) {
    const Evidence evidence = property.fails
                                  ? run_strategies(property, tested, options, prover)
                                  : by_calls_alone(property, tested, options, prover.deadline());
    bool proved = verdict_from(domain, evidence, standard_of(options.proof)) == Verdict::proved;
    const std::string trouble = prover.trouble();
    if (follow_up) follow_up(evidence, prover);
    Decision result{joined(evidence, at_steps_seen(property, prover))};
    // If a step has since shown a solver or a proof to be wrong, nothing may rest on them.
    if (prover.invalidate() || (proved && result.counterexample)) continue;

    result = {with_compiled_code(property, std::move(result), options.settings)};
    result.verdict = verdict_from(
        domain, result,
        property.fails || options.proof.both_solvers ? standard_of(options.proof) : Standard::test);
    result.has_term = property.fails.has_value();
    proved = proved && result.verdict == Verdict::proved;
    result.exhausted = !result.counterexample && result.witness && is_exhausted(domain, result);
    result.first_sweep = first_sweep;
    result.random_cases = sampled.tested;
    if (!proved && !result.is_misread()) result.solvers = prover.confirming_solvers();
    if (proved && result.unsat.stands(options.proof.both_solvers))
      result.solvers = result.unsat.solvers;
    result.solvers_from = proved ? result.unsat.from : 0;
    result.trouble = proved ? trouble : prover.trouble();
    result.doubt = proved ? prover.faults() : result.trouble;
    result.cut_short = prover.deadline().cut_short();
    // A timeout of the second solver does not weaken the first one's proof.
    if (proved) std::erase(result.cut_short, "contract");
    return result;
  }
}

}  // namespace fibsqrt::detail
