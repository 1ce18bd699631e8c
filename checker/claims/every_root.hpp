#pragma once

#include <cstdint>
#include <optional>

#include "checker/claims/evidence.hpp"
#include "checker/io/error.hpp"
#include "checker/io/figures.hpp"
#include "fibsqrt/root.hpp"

// Runs a whole engine on every N of a range.

namespace fibsqrt::detail {

/// The first N below `below` at which an engine goes wrong. Its result must be the root and the
/// remainder that come by counting. After each of its steps, `holds(n, a, r)` must be true of the
/// digits n read so far, and of their root a and remainder r.
///
/// The engine, called as engine(N, observer), is a parameter so that tests can plant a faulty one.
template <class Engine, class Invariant>
std::optional<std::int64_t> first_wrong_root(std::int64_t below, const Engine& engine,
                                             const Invariant& holds) {
  Root<std::int64_t> counted{0, 0};
  for (std::int64_t n = 0; n < below; ++n) {
    std::int64_t leading = 0;
    bool right = true;
    const Root<std::int64_t> found = engine(n, [&](const StepRecord<std::int64_t>& record) {
      leading = 100 * leading + 10 * record.step.b1 + record.step.b0;
      right = right && holds(leading, record.root, record.remainder);
    });
    if (!right || leading != n || found != counted) return n;
    if (++counted.remainder > 2 * counted.root) counted = {counted.root + 1, 0};
  }
  return std::nullopt;
}

/// The same for our engine with `rule`, as the outcome of a claim.
template <class Builtin, class Invariant>
Outcome check_every_root(Builtin rule, std::int64_t below, const Invariant& holds) {
  const auto engine = [&](std::int64_t n, const auto& observe) { return root(n, rule, observe); };
  Evidence evidence{.witness = last_step_of(0)};
  if (const auto wrong = first_wrong_root(below, engine, holds))
    evidence.counterexample = {last_step_of(*wrong)};
  return outcome_of(evidence, fmt::format("every N with 0 ≤ N < {}, against an oracle that counts",
                                          bound_text(below)));
}

}  // namespace fibsqrt::detail
