#pragma once

#include "harness/proof/judgement.hpp"
#include "harness/sweep/sweep.hpp"

// The stages of a check. Each gives what it has found as a value, and none gives a verdict.

namespace fibsqrt::detail {

/// What every stage works on.
struct Inquiry {
  const Subject& subject;
  const Tolerance& tolerance;
  const CheckOptions& options;
  Prover& prover;

  std::int64_t full_steps() const { return options.proof.scaled(verdict_steps); }
  std::int64_t detail_steps() const { return options.detail_steps.value_or(full_steps()); }
};

// The work that a search by runs may take: some milliseconds before the solvers are asked, under a
// second if they are slow, and about a minute if they fail. That is enough for every 64-bit N,
// unless the rule needs the loop.
constexpr Effort brief_search{std::uint64_t{1} << 30, std::uint64_t{1} << 28};
constexpr Effort short_search{std::uint64_t{1} << 35, std::uint64_t{1} << 31};
constexpr Effort long_search{std::uint64_t{1} << 42, std::uint64_t{1} << 38};

/// What trying the rule at one N after another has shown.
struct Tested {
  Evidence evidence;
  Tally swept;  ///< in any base, the sum over the bases that are swept
  int random_cases = 0;
  std::optional<Instance> inside;  ///< a step of the domain that keeps the contract
  std::optional<Instance> capped;  ///< the first step of the sweep that needs the cap
};

/// A short sweep, then the random search, then the N beside the rule's constants.
Tested first_tests(const Inquiry& inquiry);

/// `tested`, with its sweep carried on for some seconds, but not past `breach`.
Tested swept_further(const Inquiry& inquiry, Tested tested,
                     const std::optional<Counterexample>& breach);

/// The first N below `end` that is sought, as far as runs get with that much work.
FirstStep search_by_runs(const Inquiry& inquiry, const Sought& sought, const BigInt& from,
                         const BigInt& end, const Effort& limit);

/// Goes on from what is `known` to its breach, or else to the end of the domain.
Evidence by_runs(const Inquiry& inquiry, const Evidence& known, const Effort& limit);

/// The breach at that step, if there is one.
Evidence by_step(const Inquiry& inquiry, const Instance& step);

[[noreturn]] void refuse_empty_domain(const Subject& subject);

/// A judgement with only the cap, the worst errors and from where they settle.
Judgement details_of(const Inquiry& inquiry, const Tested& tested, const Evidence& evidence);

}  // namespace fibsqrt::detail
