#include "harness/proof/verdict.hpp"

#include <algorithm>
#include <array>
#include <tuple>

namespace fibsqrt::detail {

Verdict verdict_from(const Evidence& evidence, bool both_solvers) {
  // A breach can be checked with a pencil, so it overrules every proof.
  if (evidence.breach) return Verdict::refuted;
  // Anything is true of an empty domain.
  if (!evidence.inhabited) return Verdict::undecided;
  if (is_exhausted(evidence) && !both_solvers) return Verdict::proved;
  // What the solvers were not asked about must have been swept. Two solvers must cover it all.
  const bool no_gap = evidence.denial.from <= (both_solvers ? 0 : evidence.clear_below);
  return no_gap && stands(evidence.denial, both_solvers) ? Verdict::proved : Verdict::undecided;
}

bool is_exhausted(const Evidence& evidence) {
  return evidence.domain_end && evidence.clear_below >= *evidence.domain_end;
}

bool stands(const Denial& denial, bool both_solvers) {
  return !denial.disputed && denial.solvers.size() >= (both_solvers ? 2 : 1);
}

Evidence joined(Evidence x, const Evidence& y) {
  const auto order = [](const Counterexample& it) {
    return std::tuple(it.instance.step.B, it.instance.n, !it.smallest);
  };
  if (y.breach && (!x.breach || order(*y.breach) < order(*x.breach))) x.breach = y.breach;
  x.inhabited = x.inhabited || y.inhabited;
  x.clear_below = std::max(x.clear_below, y.clear_below);
  x.domain_end = least_of(x.domain_end, y.domain_end);
  if (!y.denial.solvers.empty() && !x.denial.disputed) x.denial = y.denial;
  return x;
}

std::string_view verdict_name(Verdict verdict) {
  constexpr std::array<std::string_view, 3> names{"proved", "undecided", "refuted"};
  return names.at(static_cast<std::size_t>(verdict));
}

}  // namespace fibsqrt::detail
