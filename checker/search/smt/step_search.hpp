#pragma once

#include "checker/contract/domain.hpp"
#include "checker/search/smt/prover.hpp"

namespace fibsqrt::detail {

/// A fixed sample of the steps between a domain's start and its end, spread over all lengths.
std::vector<SolvedStep> steps_across(const Domain& domain, std::size_t count,
                                     std::uint64_t seed = 1);

/// Answers many questions on the steps of one domain: by a fixed sample of them where it can, and
/// else by trying every step of a short domain, or by the solvers. What the questions have in
/// common is evaluated only once.
class StepSearch {
 public:
  /// It looks only at the steps that meet `scope`.
  StepSearch(Domain domain, Term scope, ProofOptions options = {})
      : domain_(std::move(domain)), scope_(std::move(scope)), options_(std::move(options)) {}
  /// It looks at no other steps than these, so its "none" is only a guess.
  explicit StepSearch(const std::vector<SolvedStep>& steps);

  Answer find(const Term& condition);

 private:
  void add(const SolvedStep& step);

  std::optional<Domain> domain_;
  Term scope_;
  ProofOptions options_;
  std::vector<std::pair<SolvedStep, Evaluator>> steps_;
  std::optional<Prover> prover_;
};

}  // namespace fibsqrt::detail
