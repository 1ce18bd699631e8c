#include <algorithm>

#include "manuscript_cases/input/error.hpp"
#include "properties/claims/claim.hpp"
#include "properties/claims/engine_checks.hpp"
#include "properties/proof/explain.hpp"
#include "properties/sweep/sweep.hpp"

namespace fibsqrt::detail {
namespace {

constexpr std::int64_t engine_below = 10'000'000;

/// What is claimed of a rule before correction. The figures come from a brute force that shares no
/// code with this project.
struct Expectation {
  int within_one_from_a;
  std::uint64_t outside;  ///< of 100 ≤ N < 10^6
  /// For each error from 0 up: its count below 10^6, and its first N.
  std::vector<std::pair<std::uint64_t, int>> errors;

  int over() const { return static_cast<int>(errors.size()) - 1; }
};

Expectation expectation_of(std::string_view rule) {
  if (rule == Eq1::name || rule == Eq2::name) return {1, 0, {{999'900, 100}}};
  if (rule == Eq3::name || rule == Eq4::name) {
    return {4, 0, {{971'816, 100}, {27'962, 120}, {113, 220}, {9, 280}}};
  }
  if (rule == Eq5::name) {
    return {
        40,
        2400,
        {{810'705, 2500}, {177'954, 2600}, {6900, 4200}, {1468, 5600}, {448, 7200}, {25, 9000}}};
  }
  return {400,
          249'900,
          {{195'578, 250'000},
           {223'120, 251'000},
           {162'628, 322'600},
           {111'072, 418'600},
           {52'852, 571'500},
           {4'750, 819'000}}};
}

std::string tally_text(const Tally& tally) {
  std::vector<std::string> parts;
  for (const auto& [error, seen] : tally.errors) {
    parts.push_back(
        error == 0 ? grouped(seen.count) + " exact"
                   : fmt::format("{} at {:+} (first {})", grouped(seen.count), error, seen.first));
  }
  if (tally.undefined.count > 0) parts.push_back(grouped(tally.undefined.count) + " undefined");
  if (tally.outside > 0) parts.push_back(grouped(tally.outside) + " outside its domain");
  return fmt::format("every N with {} ≤ N < {}: {}", tally.from, bound_text(tally.below),
                     fmt::join(parts, ", "));
}

Claim proof_claim(const Rule& rule, const Expectation& expected, const ClaimContext& context) {
  const Tolerance tolerance{expected.over(), 0};
  const auto prove_bounds = [=, &context]() -> Outcome {
    const Subject subject(rule);
    const Judgement judgement = check(subject, tolerance, {context.proof, context.settings});
    std::string evidence = explain(subject, tolerance, judgement);
    evidence.pop_back();
    if (judgement.verdict == Verdict::refuted) return holds_if(false, Method::computed, evidence);
    if (judgement.verdict != Verdict::proved || !judgement.over.proved ||
        !judgement.settling.from_a) {
      return {Status::undecided, Method::none, evidence};
    }
    return holds_if(judgement.over.by == expected.over() &&
                        judgement.settling.from_a == expected.within_one_from_a,
                    Method::proved, evidence);
  };
  Claim claim{rule.name + "-exact", "2.1", "proof",
              fmt::format("Rule {} gives the true digit for every N ≥ 100.", rule.name),
              prove_bounds};
  claim.brief = "alone: exact";
  if (expected.over() == 0) return claim;
  claim.id = rule.name + "-bounds";
  claim.statement = fmt::format(
      "Rule {} alone is not exact. For a ≥ {} it is never under, at most {} over, and at most 1 "
      "over from a = {}. Both bounds are tight.",
      rule.name, rule.least_a, expected.over(), expected.within_one_from_a);
  claim.brief = fmt::format("alone: not exact (N = {}); never under, at most {} over",
                            expected.errors[1].second, expected.over());
  return claim;
}

Claim counts_claim(const Rule& rule, const Expectation& expected) {
  const auto count = [=] {
    const Tally tally = sweep(Subject(rule), first_step_n, sample_below);
    std::vector<std::pair<std::uint64_t, int>> errors;
    for (const auto& [error, seen] : tally.errors) {
      if (error != static_cast<int>(errors.size()))
        return holds_if(false, Method::checked, tally_text(tally));
      errors.emplace_back(seen.count, static_cast<int>(seen.first));
    }
    return holds_if(errors == expected.errors && tally.outside == expected.outside, Method::checked,
                    tally_text(tally));
  };
  return {rule.name + "-counts", "2.1", "exhaustive",
          fmt::format("Uncorrected, {} has the errors and first failures below 10^6 that an "
                      "independent brute force finds.",
                      rule.name),
          count};
}

Claim sweep_claim(const Rule& rule, const Expectation& expected, const Settings& settings) {
  const BigInt below = settings.sweep_below.value_or(BigInt(1) << 32);
  const auto exhaust = [=] {
    const Tally tally = sweep(Subject(rule), first_step_n, below);
    const std::string missed =
        tally.miscorrected.count == 0
            ? "; each corrects to the counted digit and remainder"
            : fmt::format("; the correction fails at N = {}", tally.miscorrected.first);
    return holds_if(tally.violations({expected.over(), 0}).count == 0 &&
                        tally.miscorrected.count == 0 &&
                        tally.checked() + expected.outside == below - first_step_n,
                    Method::checked, tally_text(tally) + missed);
  };
  Claim claim{rule.name + "-sweep", "2.1", "exhaustive",
              fmt::format("For every N < {} in its domain, {} is {}, and once corrected gives the "
                          "true digit and a remainder that meets eq. 2.",
                          bound_text(below), rule.name, describe({expected.over(), 0})),
              exhaust};
  claim.brief = fmt::format("corrected: exact, with eq. 2, for N < {}", bound_text(below));
  return claim;
}

template <class Builtin>
void add_engine_claims(std::vector<Claim>& claims, Builtin rule, const Settings& settings) {
  const std::string name(rule.name);
  const auto exhaust = [=] {
    const auto wrong = first_wrong_root(
        engine_below, [&](std::int64_t n, const auto& observe) { return root(n, rule, observe); });
    return holds_if(!wrong, Method::checked,
                    wrong ? fmt::format("wrong at N = {}", *wrong)
                          : "every N with 0 ≤ N < 10^7, against an oracle that counts");
  };
  claims.push_back({name + "-engine", "2.1", "exhaustive",
                    fmt::format("With {}, the whole engine gives floor(sqrt(N)) for every N < "
                                "10^7, and each step keeps N = root² + remainder and eq. 2.",
                                name),
                    exhaust});
  claims.push_back(random_claim(
      name + "-random", "2.1",
      fmt::format(
          "With {}, the engine's root and remainder of large N meet the defining inequality.",
          name),
      3000, settings, [=](const BigInt& n) {
        const Root<BigInt> found = root(n, rule);
        return is_root_of(n, found.root, found.remainder)
                   ? ""
                   : fmt::format("root {}, remainder {}", found.root, found.remainder);
      }));
}

}  // namespace

void add_rule_claims(std::vector<Claim>& claims, const ClaimContext& context) {
  for_each_builtin([&](auto builtin) {
    const Rule rule = parse_rule(builtin.name);
    const Expectation expected = expectation_of(builtin.name);
    claims.push_back(proof_claim(rule, expected, context));
    claims.push_back(sweep_claim(rule, expected, context.settings));
    claims.push_back(counts_claim(rule, expected));
    add_engine_claims(claims, builtin, context.settings);
  });
}

}  // namespace fibsqrt::detail
