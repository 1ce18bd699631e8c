#include "checker/digit_rules/regress/lengths.hpp"

#include <atomic>
#include <cmath>

#include "checker/io/error.hpp"
#include "checker/process/environment.hpp"
#include "checker/search/random/numbers.hpp"

namespace fibsqrt::detail {
namespace {

constexpr int values_of_a = 6;
constexpr int digits_for_each_a = 8;
constexpr int draws_from_six = 6000;

constexpr int spread_draws = 12'000;
/// spread_draws over the golden ratio. With this stride the draws of c form a lattice with those of
/// a.
constexpr int lattice_stride = 7417;
/// A miss is too rare for the draws if it is at most one in so many.
constexpr int rare = 1000;

/// The work for every N of one length, and the slow work for those of six values of a. Each takes
/// a second at most.
constexpr Effort work_for_every_n{std::uint64_t{1} << 34U, std::uint64_t{1} << 33U};
constexpr std::uint64_t work_for_six_values = std::uint64_t{1} << 30U;

// Baselines rest on the N that are scored, so those must never change.

/// Every N of six values of a. In a base above 16, those of a few digits for each.
std::vector<Interval> scored_ranges(int digits, const BigInt& B) {
  SeededRandom random(static_cast<std::uint64_t>(digits));
  const BigInt least = power_of_ten(static_cast<std::size_t>(digits - 1));
  const BigInt band = 9 * least / values_of_a;
  std::vector<Interval> ranges;
  const auto add = [&](const BigInt& first_root, const BigInt& roots) {
    ranges.push_back({first_root * first_root, (first_root + roots) * (first_root + roots) - 1});
  };
  for (int i = 0; i < values_of_a; ++i) {
    const BigInt a = least + i * band + random.below(band);
    if (B <= few_digits) add(B * a, B);
    for (int k = 0; k < digits_for_each_a && B > few_digits; ++k) {
      add(B * a + k * B / digits_for_each_a + random.below(B / digits_for_each_a), 1);
    }
  }
  return ranges;
}

std::optional<Tally> count_all(const RuleUnderTest& subject, const std::vector<Interval>& ranges) {
  RunsTallier by_runs(subject, work_for_six_values);
  Tally tally;
  for (const Interval& range : ranges) {
    std::optional<Tally> part = by_runs(range.low, range.high + 1);
    if (!part && range.high - range.low > 2'000'000) return std::nullopt;
    tally.merge(part ? *part : sweep(subject, range.low, range.high + 1));
  }
  return tally;
}

Tally count_drawn(const RuleUnderTest& subject, const std::vector<Interval>& ranges) {
  BigInt total = 0;
  for (const Interval& range : ranges) total += range.high - range.low + 1;
  SeededRandom random(1);
  Tally tally;
  for (const Interval& range : ranges) {
    const BigInt length = range.high - range.low + 1;
    for (BigInt left = draws_from_six * length / total; left > 0; --left) {
      const SolvedStep at = subject.at(range.low + random.below(length));
      tally.add(at, subject.choose(at));
    }
  }
  return tally;
}

/// The N of the domain whose a has so many digits lie in this range. It may be empty.
Interval range_of_length(const RuleUnderTest& subject, int digits) {
  const BigInt first = subject.base() * power_of_ten(static_cast<std::size_t>(digits - 1));
  const Domain& domain = subject.domain();
  return {std::max<BigInt>(first * first, domain.start()),
          *least_of(BigInt(100 * first * first), domain.end) - 1};
}

/// The true digit of a step. For a long a that is far quicker to test than a root is to find.
BigInt digit_of(const Step<BigInt>& step) {
  if (step.a < step.B) return solved_step(step.a, step.c, step.B).digit;
  const BigInt twice = 2 * step.B * step.a;
  BigInt digit;
  BigInt rest;
  divide_qr(step.c, twice, digit, rest);
  return rest < digit * digit ? digit - 1 : digit;
}

/// Each draw has its own equal share of the range of a, and of the range of c.
Tally count_spread(const RuleUnderTest& subject, int digits) {
  SeededRandom random(static_cast<std::uint64_t>(digits));
  const auto in_share = [&](int share, const BigInt& range) {
    return (share * range + random.below(range)) / spread_draws;
  };
  const BigInt& B = subject.base();
  const BigInt least = power_of_ten(static_cast<std::size_t>(digits - 1));
  const BigInt values = 9 * least;
  const Program outcomes = outcomes_of(subject);
  std::map<int, Occurrences> bins;
  Tally tally;
  for (int i = 0; i < spread_draws; ++i) {
    const BigInt a = least + in_share(i, values);
    const Step<BigInt> step =
        step_at(a, in_share(i * lattice_stride % spread_draws, max_c(a, B) + 1), B);
    if (subject.opaque()) {
      const SolvedStep at{radicand(step), step, digit_of(step)};
      tally.add(at, subject.choose(at));
      continue;
    }
    Occurrences& seen = bins[static_cast<int>(outcomes.evaluate(step, digit_of(step))) >> 1];
    if (++seen.count == 1) seen.first = seen.last = radicand(step);
  }
  for (const auto& [bin, seen] : bins) tally.add_bin(bin, seen, subject);
  return tally;
}

LengthScore score_length(const RuleUnderTest& subject, int digits, bool is_exact) {
  const Interval range = range_of_length(subject, digits);
  if (range.low > range.high) return {};
  const std::optional<LengthScore> whole =
      range.low >> 32 == 0 ? score_on_every_n(subject, digits, work_for_every_n) : std::nullopt;
  return whole ? *whole : score_on_sample(subject, digits, is_exact);
}

/// The same domain, with a rule that gives the true digit. Runs count that at once.
RuleUnderTest exact_twin_of(const RuleUnderTest& subject) {
  Rule rule = subject.rule();
  rule.definition = [](const Term& /*B*/) { return GuardedTerm{true_digit()}; };
  if (subject.opaque()) rule.on_big = rule.on_machine = nullptr;
  RuleContract contract = subject.contract();
  contract.type.reset();
  contract.remainder.clear();
  return RuleUnderTest(rule, contract);
}

BigInt misses_of(const Counts& counts) { return counts.sample - counts.exact; }

double per_case(const BigInt& count, const Counts& counts) {
  return static_cast<double>(count) / static_cast<double>(counts.sample);
}

/// Two standard errors of a mean of `size` draws, with room for a count near 0.
double chance_error(double variance, const BigInt& size) {
  return 2 * std::sqrt(variance / static_cast<double>(size)) + 3 / static_cast<double>(size);
}

/// "1 in 7e+09".
std::string one_in(const BigInt& count, const Counts& counts) {
  return count == 0 ? "none" : fmt::format("1 in {:.7g}", 1 / per_case(count, counts));
}

}  // namespace

std::optional<LengthScore> score_on_every_n(const RuleUnderTest& subject, int digits,
                                            const Effort& work) {
  const Interval range = range_of_length(subject, digits);
  const BigInt end = std::max<BigInt>(range.low, range.high + 1);
  const Tally tally =
      sweep(subject, range.low, end, {.threads = 1, .by_runs = true, .limit = work});
  if (tally.below < end) return std::nullopt;
  return LengthScore{counts_of(tally), digits, Scoring::every_n};
}

LengthScore score_on_six_values(const RuleUnderTest& subject, int digits) {
  const std::vector<Interval> ranges = scored_ranges(digits, subject.base());
  const std::optional<Tally> all = count_all(subject, ranges);
  return {counts_of(all ? *all : count_drawn(subject, ranges)), digits,
          all ? Scoring::six_values : Scoring::drawn};
}

LengthScore score_on_sample(const RuleUnderTest& subject, int digits, bool is_exact) {
  const auto count = [&] {
    if (subject.opaque()) return Counts();
    return counts_of(count_all(subject, scored_ranges(digits, subject.base())).value_or(Tally()));
  };
  // No draw could find a miss of an exact rule.
  if (const Counts counted = is_exact ? count() : Counts(); counted.sample > 0)
    return {counted, digits};
  LengthScore drawn{counts_of(count_spread(subject, digits)), digits, Scoring::drawn};
  if (is_exact || rare * misses_of(drawn) > drawn.sample) return drawn;
  const Counts counted = count();
  const bool agrees = rare * misses_of(counted) <= counted.sample &&
                      (misses_of(counted) > 0 || misses_of(drawn) == 0);
  return counted.sample > 0 && agrees ? LengthScore{counted, digits} : drawn;
}

std::optional<std::vector<LengthScore>> score_lengths(const RuleUnderTest& subject,
                                                      std::span<const int> lengths, bool is_exact,
                                                      Clock::time_point deadline) {
  const RuleUnderTest scored = is_exact ? exact_twin_of(subject) : subject;
  std::vector<LengthScore> scores(lengths.size());
  std::atomic<std::size_t> next = 0;
  std::atomic<bool> is_late = false;
  on_threads(usable_cores(), [&](unsigned /*thread*/) {
    for (std::size_t i = next++; i < lengths.size(); i = next++) {
      if (Clock::now() >= deadline) is_late = true;
      if (!is_late) scores[i] = score_length(scored, lengths[i], is_exact);
    }
  });
  std::erase_if(scores, [](const LengthScore& it) { return it.sample == 0; });
  return is_late ? std::nullopt : std::optional(scores);
}

double margin_of(const LengthScore& score) {
  if (score.scoring == Scoring::every_n) return 0;
  if (!score.drawn()) return 1.0 / rare + chance_error(1.0 / rare, spread_draws);
  const double share = per_case(score.exact, score);
  return chance_error(share * (1 - share), score.sample);
}

Counts counts_of(const Tally& tally) {
  return {tally.checked() + tally.failed().count, tally.count_of(0), tally.corrections()};
}

std::string exact_share(const Counts& counts) {
  if (counts.sample == 0) return "–";
  // Rounded down, so that only an exact rule shows 100.
  const auto hundredths = static_cast<int>(10'000 * counts.exact / counts.sample);
  return fmt::format("{}.{:02}%", hundredths / 100, hundredths % 100);
}

std::string mean_corrections(const Counts& counts) {
  return counts.sample == 0 ? "–" : fmt::format("{:.4f}", per_case(counts.corrections, counts));
}

Changes changes_between(const Counts& before, const Counts& now, bool comparable) {
  Changes changes;
  if (before.sample == 0 || now.sample == 0) return changes;
  // Gives 1 if the mean of a count has risen, −1 if it has fallen, and else 0.
  const auto trend = [&](const BigInt& from, const BigInt& to, bool is_share) {
    if (comparable) return BigInt(to * before.sample - from * now.sample).sign();
    const double mean = per_case(from, before);
    const double margin =
        chance_error(mean * (is_share ? 1 - mean : 1 + mean), std::min(before.sample, now.sample));
    const double change = per_case(to, now) - mean;
    return std::abs(change) <= margin ? 0 : (change > 0 ? 1 : -1);
  };
  const auto add = [&](int worse, std::string_view figure, bool rose, const std::string& from,
                       const std::string& to) {
    if (worse == 0) return;
    (worse > 0 ? changes.losses : changes.gains)
        .push_back(fmt::format("{} {} from {} to {}", figure, rose ? "rose" : "fell", from, to));
  };
  const int misses = trend(misses_of(before), misses_of(now), true);
  if (exact_share(before) != exact_share(now)) {
    add(misses, "exact first guesses", misses < 0, exact_share(before), exact_share(now));
  } else {
    add(misses, "wrong first guesses", misses > 0, one_in(misses_of(before), before),
        one_in(misses_of(now), now));
  }
  const int corrections = trend(before.corrections, now.corrections, false);
  const bool is_plain = mean_corrections(before) != mean_corrections(now);
  add(corrections, "mean corrections", corrections > 0,
      is_plain ? mean_corrections(before) : one_in(before.corrections, before),
      is_plain ? mean_corrections(now) : one_in(now.corrections, now));
  return changes;
}

}  // namespace fibsqrt::detail
