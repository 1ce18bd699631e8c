#include "harness/proof/step_search.hpp"

#include "harness/generators/sampler.hpp"

namespace fibsqrt::detail {
namespace {

constexpr std::size_t steps_drawn = 2000;
constexpr std::size_t steps_kept = 100;

}  // namespace

void StepSearch::add(const Instance& step) {
  Evaluator evaluator(step.step, step.digit);
  if (evaluator.value_of(scope_) != 0) steps_.emplace_back(step, std::move(evaluator));
}

Answer StepSearch::find(const Term& condition) {
  if (is_constant(condition, 0)) return {Answer::Kind::none};
  if (!prover_) {
    prover_.emplace(ProofOptions());
    const BigInt B = domain_.base == any_base ? 10 : domain_.base;
    const BigInt last = std::max<BigInt>(domain_.end.value_or(pow(B, 4) << 32) - 1, B * B);
    for (const BigInt& n : sampled<BigInt>({B * B, last, 1, B}, steps_drawn, 1)) {
      if (steps_.size() < steps_kept) add(instance_of(n, B));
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
