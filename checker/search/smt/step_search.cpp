#include "checker/search/smt/step_search.hpp"

#include "checker/search/random/sampler.hpp"

namespace fibsqrt::detail {
namespace {

constexpr std::size_t steps_drawn = 2000;
constexpr std::size_t steps_kept = 100;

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

void StepSearch::add(const SolvedStep& step) {
  Evaluator evaluator(step.step, step.digit);
  if (evaluator.value_of(scope_) != 0) steps_.emplace_back(step, std::move(evaluator));
}

Answer StepSearch::find(const Term& condition) {
  if (is_constant(condition, 0)) return {Answer::Kind::none};
  if (!prover_) {
    prover_.emplace(options_);
    for (const SolvedStep& step : steps_across(domain_, steps_drawn)) {
      if (steps_.size() < steps_kept) add(step);
    }
  }
  for (auto step = steps_.begin(); step != steps_.end(); ++step) {
    if (step->second.value_of(condition) == 0) continue;
    // The next question is usually on the same path, so this step is tried first.
    std::iter_swap(step, steps_.begin());
    return {Answer::Kind::found, steps_.front().first};
  }
  prover_->allow(brief_budget);
  Answer answer = prover_->find({scope_ && condition, domain_.base, "paths"});
  if (answer.found()) add(*answer.instance);
  return answer;
}

}  // namespace fibsqrt::detail
