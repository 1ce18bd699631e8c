#include "checker/property/verdict.hpp"

#include <algorithm>
#include <array>
#include <tuple>

namespace fibsqrt::detail {

Verdict verdict_from(const Domain& domain, const Evidence& evidence, Standard standard) {
  // A counterexample can be checked with a pencil, so it overrules every proof.
  if (evidence.counterexample) return Verdict::refuted;
  if (evidence.is_misread()) return Verdict::undecided;
  // Anything is true of an empty domain.
  if (!evidence.witness) return Verdict::undecided;
  const bool needs_two = standard == Standard::two_solvers;
  if (is_exhausted(domain, evidence) && !needs_two) return Verdict::proved;
  // What the solvers were not asked about must have been swept. Two solvers must cover it all.
  const bool no_gap = evidence.unsat.from <= (needs_two ? 0 : evidence.clear_below);
  if (no_gap && evidence.unsat.stands(needs_two)) return Verdict::proved;
  return standard == Standard::test ? Verdict::checked : Verdict::undecided;
}

bool is_exhausted(const Domain& domain, const Evidence& evidence) {
  return domain.base != any_base && domain.end && evidence.clear_below >= *domain.end;
}

void Evidence::add_failure(const Counterexample& failure) {
  if (!counterexample) counterexample = failure;
  const auto n_of = [](const Counterexample& it) -> const BigInt& { return it.instance.n; };
  const auto added =
      failures.insert(std::ranges::upper_bound(failures, n_of(failure), {}, n_of), failure);
  std::vector<std::vector<Counterexample>::iterator> alike;
  for (auto it = failures.begin(); it != failures.end(); ++it) {
    if (kind_of(*it) == kind_of(*added)) alike.push_back(it);
  }
  const auto worst =
      *std::ranges::max_element(alike, {}, [](auto it) { return abs(it->output.error); });
  for (std::size_t i = alike.size() - 1; i-- > 1;) {
    if (alike[i] != worst) failures.erase(alike[i]);
  }
}

Evidence joined(Evidence x, const Evidence& y) {
  const auto place = [](const SolvedStep& it) { return std::tie(it.step.B, it.n); };
  const auto order = [&](const Counterexample& it) {
    return std::pair(place(it.instance), !it.smallest);
  };
  if (y.counterexample &&
      (!x.counterexample || order(*y.counterexample) < order(*x.counterexample)))
    x.counterexample = y.counterexample;
  for (const Counterexample& failure : y.failures) x.add_failure(failure);
  if (!x.witness) x.witness = y.witness;
  x.clear_below = std::max(x.clear_below, y.clear_below);
  if (!y.unsat.solvers.empty() && !x.unsat.disputed) x.unsat = y.unsat;
  if (y.compiled && !x.is_misread()) x.compiled = y.compiled;

  x.errors.merge(y.errors);
  x.tested += y.tested;
  x.with_remainder += y.with_remainder;
  x.exact += y.exact;
  for (const Coverage& more : y.coverage) {
    const auto same = std::ranges::find_if(x.coverage, [&](const Coverage& it) {
      return it.what == more.what && it.backend == more.backend;
    });
    if (same == x.coverage.end()) {
      x.coverage.push_back(more);
    } else {
      same->count += more.count;
    }
  }
  if (x.swept.below == 0) x.swept.from = y.swept.from;
  x.swept.below = std::max(x.swept.below, y.swept.below);
  x.swept.merge(y.swept);
  if (y.capped && (!x.capped || place(*y.capped) < place(*x.capped))) x.capped = y.capped;
  return x;
}

Evidence followed_by(Evidence first, const Evidence& next) {
  if (!first.counterexample) return joined(std::move(first), next);
  for (const Counterexample& failure : next.failures) first.add_failure(failure);
  first.errors.merge(next.errors);
  return first;
}

bool crashed_or_hung(const Evidence& evidence) {
  return std::ranges::any_of(evidence.failures,
                             [](const Counterexample& it) { return it.output.fault.ends_run; });
}

std::string_view verdict_name(Verdict verdict) {
  constexpr std::array<std::string_view, 4> names{"proved", "checked", "undecided", "refuted"};
  return names.at(static_cast<std::size_t>(verdict));
}

}  // namespace fibsqrt::detail
