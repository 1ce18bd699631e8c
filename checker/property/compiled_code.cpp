#include "checker/property/compiled_code.hpp"

#include <map>
#include <set>

#include "checker/property/compiled_calls.hpp"
#include "checker/search/random/numbers.hpp"
#include "checker/search/random/sampler.hpp"

namespace fibsqrt::detail {
namespace {

constexpr std::uint64_t first_numbers = 1'000'000;
/// Very long code gets only as many of them as this work allows, which is some seconds.
constexpr std::uint64_t first_work = std::uint64_t{1} << 39U;
/// In a sparse domain, only so many N are looked at for each of those that is wanted.
constexpr std::uint64_t most_looks = 8;
constexpr std::size_t rows_in_a_batch = 1U << 17U;
/// The instructions that the random N may take, for each case of Settings::depth.
constexpr std::size_t random_work = 2000;

/// Holds the calls to the builds in one base, and gathers what that shows.
class Witness {
 public:
  Witness(const Property& property, const SourceCalls& calls, const std::vector<Build>& builds,
          const Settings& settings, CompiledRuns& runs)
      : property_(property),
        calls_(property, calls, builds, settings.limits),
        settings_(settings),
        runs_(runs) {
    const Domain& domain = property.domain;
    // A domain with no end is sampled far beyond any machine type.
    start_ = clear_below_ = domain.start();
    end_ = domain.end.value_or(start_ << 256);
  }

  /// The least failure among the first `count` N, and then among others that include `notable`.
  std::optional<Counterexample> search(std::uint64_t count, const std::set<BigInt>& notable) {
    std::optional<Counterexample> failure = on_first_numbers(count);
    if (failure) return failure;
    const auto at_each = [&](std::span<const BigInt> numbers, bool /*stops*/) {
      return Evidence{first_failure(calls_.compare(Rows::of_list(property_.domain.base, numbers)))};
    };
    const std::vector<BigInt> numbers = further_numbers(notable);
    const RowsCompared spread = calls_.compare(Rows::of_list(property_.domain.base, numbers));
    runs_.tested += spread.tested;
    if (!(failure = first_failure(spread))) return failure;
    return shrink({.domain = property_.domain, .at_each = at_each}, *failure,
                  settings_.limits.timeout);
  }

  /// Below this N, no build breaks the property unless the terms do.
  const BigInt& clear_below() const { return clear_below_; }

  /// What each build does at one N.
  RowsCompared at(const BigInt& n) {
    RowsCompared there = calls_.compare(Rows::of_list(property_.domain.base, {&n, 1}));
    first_failure(there);
    return there;
  }

 private:
  /// It also notes the first difference.
  std::optional<Counterexample> first_failure(const RowsCompared& comparison) {
    Evidence all;
    for (const BuildOutcome& it : comparison.builds) {
      if (runs_.difference.empty()) runs_.difference = it.difference;
      all = joined(all, {it.failure});
    }
    return all.counterexample;
  }

  std::optional<Counterexample> on_first_numbers(std::uint64_t count) {
    if (start_ < end_)
      count = std::clamp<std::uint64_t>(
          first_work / (1 + property_.cost(start_, std::min<BigInt>(start_ + count, end_))), 1,
          count);
    std::uint64_t inside = 0;
    for (std::uint64_t looks = 0;
         inside < count && looks < most_looks * count && clear_below_ < end_;) {
      const auto length = static_cast<std::size_t>(std::min<BigInt>(
          std::min(rows_in_a_batch, std::max(count - inside, count / 64)), end_ - clear_below_));
      const RowsCompared part =
          calls_.compare(Rows::of_range(property_.domain.base, clear_below_, length));
      runs_.tested += part.tested;
      inside += part.in_domain;
      looks += length;
      if (std::optional<Counterexample> failure = first_failure(part)) {
        clear_below_ = failure->instance.n;
        return failure;
      }
      clear_below_ = property_.domain.next_n(clear_below_ + length, end_);
    }
    return std::nullopt;
  }

  /// Boundary numbers and random N, from where the first numbers have ended.
  std::vector<BigInt> further_numbers(std::set<BigInt> numbers) const {
    const BigInt& B = property_.domain.base;
    if (clear_below_ < end_) {
      const auto depth = static_cast<std::size_t>(settings_.depth);
      const std::size_t count = std::clamp(depth * random_work / calls_.size(), depth, 20 * depth);
      for (const std::vector<BigInt>& more :
           {drawn_numbers(end_ - 1, B, 1, settings_),
            beside_constants(property_),
            {end_ - 1},
            sampled<BigInt>({start_, end_ - 1, 1, B}, count, settings_.seed)})
        numbers.insert(more.begin(), more.end());
    }
    std::erase_if(numbers, [&](const BigInt& n) {
      return n < clear_below_ || property_.domain.end.value_or(n + 1) <= n;
    });
    return {numbers.begin(), numbers.end()};
  }

  const Property& property_;
  CompiledCalls calls_;
  const Settings& settings_;
  CompiledRuns& runs_;
  BigInt start_;
  BigInt end_;
  BigInt clear_below_;
};

/// The builds whose code can run here. `runs` is told of them, and of the others.
std::vector<Build> running_builds(Functions& functions, const SourceCall& call,
                                  const Settings& settings, CompiledRuns& runs) {
  std::vector<Build> running;
  for (Build& build : functions.builds()) {
    if (const std::string trouble = load_trouble(build, call.batch, settings.limits);
        !trouble.empty()) {
      runs.left_out.emplace_back(build.compiler, trouble);
      continue;
    }
    runs.compilers.push_back(build.compiler);
    running.push_back(std::move(build));
  }
  return running;
}

/// The bases in which calls are compared. With each are those N that a sample may well miss.
std::map<BigInt, std::set<BigInt>> notable_numbers(const Domain& domain, const Evidence& known,
                                                   const SourceCalls& calls) {
  std::map<BigInt, std::set<BigInt>> numbers{{domain.base, {}}};
  if (domain.base == any_base)
    numbers = {{2, {}}, {3, {}}, {10, {}}, {1000, {}}, {BigInt(1) << 32, {}}};
  const auto add = [&](const std::optional<SolvedStep>& it) {
    if (it) numbers[it->step.B].insert(it->n);
  };
  add(known.witness);
  if (known.counterexample) add(known.counterexample->instance);
  for (const auto& call : calls) add(call->differs_at);
  return numbers;
}

/// The terms' counterexample as the builds have it, or nothing if none of them fails there. One
/// that rests on undefined behaviour stands, since compiled code need not show that.
std::optional<Counterexample> confirmed(const Counterexample& example, Witness& witness,
                                        CompiledRuns& runs) {
  const RowsCompared there = witness.at(example.instance.n);
  std::optional<Counterexample> result;
  if (there.tested == 0) return example;
  for (std::size_t i = 0; i < there.builds.size(); ++i) {
    const BuildOutcome& it = there.builds[i];
    if (!it.difference.empty() && !it.failure) continue;
    runs.confirming.push_back(runs.compilers[i]);
    if (!it.failure || !result) result = it.failure.value_or(example);
  }
  if (result) result->smallest = example.smallest;
  return result;
}

}  // namespace

Evidence with_compiled_code(const Property& property, Evidence known, const Settings& settings) {
  const SourceCalls calls = calls_of(property);
  if (calls.empty()) return known;
  const bool is_any_base = property.domain.base == any_base;
  const auto in_base = [&](const BigInt& base) {
    return is_any_base ? property.in_base(base) : property;
  };
  const std::optional<Counterexample> of_terms = known.counterexample;
  const auto terms_hold_below = [&, are_proved =
                                        verdict_from(property.domain, known, Standard::proof) ==
                                        Verdict::proved](const BigInt& n) {
    return are_proved || n <= known.clear_below ||
           (of_terms && of_terms->smallest && n <= of_terms->instance.n);
  };

  CompiledRuns runs;
  const std::vector<Build> builds = running_builds(*property.functions, *calls[0], settings, runs);
  const std::map<BigInt, std::set<BigInt>> bases = notable_numbers(property.domain, known, calls);
  Evidence found;
  BigInt clear_below = 0;
  for (const auto& [base, notable] : bases) {
    if (builds.empty()) break;
    const Property there = in_base(base);
    Witness witness(there, calls, builds, settings, runs);
    found = joined(found, {witness.search(first_numbers / bases.size(), notable)});
    if (of_terms && of_terms->instance.step.B == base)
      known.counterexample = confirmed(*of_terms, witness, runs);
    if (!is_any_base) clear_below = witness.clear_below();
  }
  for (const auto& call : calls) {
    if (runs.difference.empty()) runs.difference = call->doubt;
  }
  if (!runs.difference.empty()) {
    std::optional<Counterexample>& example = known.counterexample;
    const std::optional<BigInt> confirmed_n =
        example ? std::optional(example->instance.n) : std::nullopt;
    example = joined({example}, found).counterexample;
    if (example && example->instance.n != confirmed_n) runs.confirming = {example->compiler};
    if (example)
      example->smallest =
          example->instance.n <= clear_below && terms_hold_below(example->instance.n);
    known.clear_below = 0;
    known.unsat = {};
  }
  known.compiled = std::move(runs);
  return known;
}

}  // namespace fibsqrt::detail
