#include "checker/search/smt/step_search.hpp"

#include "checker/search/random/sampler.hpp"
#include "checker/search/sweep/sweep.hpp"

namespace fibsqrt::detail {
namespace {

constexpr std::size_t steps_drawn = 2000;
constexpr std::size_t steps_kept = 100;

/// A domain of up to so many N is searched through, which is surer than a solver.
constexpr int few_numbers = 1 << 17;
constexpr Effort work_on_few_numbers{std::uint64_t{1} << 35, std::uint64_t{1} << 33};

}  // namespace

std::vector<SolvedStep> steps_across(const Domain& domain, std::size_t count, std::uint64_t seed) {
  const BigInt B = domain.base == any_base ? 10 : domain.base;
  const BigInt start = std::max<BigInt>(domain.start(), B * B);
  const BigInt last = std::max<BigInt>(domain.end.value_or(start * B * B << 32) - 1, start);
  std::vector<SolvedStep> steps;
  for (const BigInt& n : sampled<BigInt>({start, last, 1, B}, count, seed))
    steps.push_back(last_step_of(n, B));
  return steps;
}

StepSearch::StepSearch(const std::vector<SolvedStep>& steps) : scope_(1) {
  for (const SolvedStep& step : steps) add(step);
}

void StepSearch::add(const SolvedStep& step) {
  Evaluator evaluator(step.step, step.digit);
  if (evaluator.value_of(scope_) != 0) steps_.emplace_back(step, std::move(evaluator));
}

Answer StepSearch::find(const Term& condition) {
  if (is_constant(condition, 0)) return {Answer::Kind::none};
  if (domain_ && !prover_) {
    prover_.emplace(options_);
    for (const SolvedStep& step : steps_across(*domain_, steps_drawn)) {
      if (steps_.size() < steps_kept) add(step);
    }
  }
  for (auto step = steps_.begin(); step != steps_.end(); ++step) {
    if (step->second.value_of(condition) == 0) continue;
    // The next question is usually on the same path, so this step is tried first.
    std::iter_swap(step, steps_.begin());
    return {Answer::Kind::found, steps_.front().first};
  }
  if (!domain_) return {Answer::Kind::none};
  if (domain_->base != any_base && domain_->end && *domain_->end - domain_->first <= few_numbers) {
    const FirstStep first = search_range(scope_ && condition, domain_->base, domain_->first,
                                         *domain_->end, work_on_few_numbers);
    if (first.found) {
      const SolvedStep step = last_step_of(first.none_below, domain_->base);
      return add(step), Answer{Answer::Kind::found, step};
    }
    if (first.none_below >= *domain_->end) return {Answer::Kind::none};
  }
  prover_->allow(brief_budget);
  Answer answer = prover_->find({scope_ && condition, domain_->base, "paths"});
  if (answer.found()) add(*answer.instance);
  return answer;
}

}  // namespace fibsqrt::detail
