#include "harness/regress/lengths.hpp"

#include <cmath>

#include "harness/generators/numbers.hpp"
#include "harness/sweep/sweep.hpp"
#include "harness/text/error.hpp"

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

// Baselines rest on the N that are scored, so those must never change.

/// Every N of six values of a. In a base above 16, those of a few digits for each.
std::vector<Interval> scored_ranges(int digits, const BigInt& B) {
  FixedDraws random(static_cast<std::uint64_t>(digits));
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

std::optional<Tally> count_all(const RuleUnderTest& subject, const RunsTallier& by_runs,
                               const std::vector<Interval>& ranges) {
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
  FixedDraws random(1);
  Tally tally;
  for (const Interval& range : ranges) {
    const BigInt length = range.high - range.low + 1;
    for (BigInt left = draws_from_six * length / total; left > 0; --left) {
      const Instance at = subject.at(range.low + random.below(length));
      tally.add(at, subject.choose(at));
    }
  }
  return tally;
}

/// Each draw has its own equal share of the range of a, and of the range of c.
Tally count_spread(const RuleUnderTest& subject, int digits) {
  FixedDraws random(static_cast<std::uint64_t>(digits));
  const auto in_share = [&](int share, const BigInt& range) {
    return (share * range + random.below(range)) / spread_draws;
  };
  const BigInt& B = subject.base();
  const BigInt least = power_of_ten(static_cast<std::size_t>(digits - 1));
  const std::optional<BigInt>& end = subject.domain().end;
  Tally tally;
  if (end && *end <= B * B * least * least) return tally;
  for (int i = 0; i < spread_draws; ++i) {
    const BigInt a = least + in_share(i, 9 * least);
    const Instance at =
        instance_at(a, in_share(i * lattice_stride % spread_draws, last_couple(a, B) + 1), B);
    tally.add(at, subject.choose(at));
  }
  return tally;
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
  return count == 0 ? "none" : fmt::format("1 in {:.4g}", 1 / per_case(count, counts));
}

}  // namespace

LengthScore score_on_six_values(const RuleUnderTest& subject, int digits) {
  const std::vector<Interval> ranges = scored_ranges(digits, subject.base());
  const std::optional<Tally> all = count_all(subject, RunsTallier(subject), ranges);
  return {counts_of(all ? *all : count_drawn(subject, ranges)), digits, !all};
}

LengthScore score_length(const RuleUnderTest& subject, int digits, bool is_exact) {
  const auto count = [&] {
    return counts_of(count_all(subject, RunsTallier(subject), scored_ranges(digits, subject.base()))
                         .value_or(Tally()));
  };
  // No draw could find a miss of an exact rule.
  if (const Counts counted = is_exact ? count() : Counts(); counted.sample > 0)
    return {counted, digits};
  LengthScore drawn{counts_of(count_spread(subject, digits)), digits, true};
  if (is_exact || rare * misses_of(drawn) > drawn.sample) return drawn;
  const Counts counted = count();
  const bool agrees = rare * misses_of(counted) <= counted.sample &&
                      (misses_of(counted) > 0 || misses_of(drawn) == 0);
  return counted.sample > 0 && agrees ? LengthScore{counted, digits} : drawn;
}

std::vector<LengthScore> score_lengths(const RuleUnderTest& subject, bool is_exact) {
  std::vector<LengthScore> scores;
  for (const int digits : scored_lengths) {
    if (LengthScore score = score_length(subject, digits, is_exact); score.sample > 0)
      scores.push_back(std::move(score));
  }
  return scores;
}

double margin_of(const LengthScore& score) {
  if (!score.drawn) return 1.0 / rare + chance_error(1.0 / rare, spread_draws);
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

std::vector<std::string> regressions_between(const Counts& before, const Counts& now,
                                             bool comparable) {
  if (before.sample == 0 || now.sample == 0) return {};
  const auto rose = [&](const BigInt& from, const BigInt& to, bool is_share) {
    if (comparable) return to * before.sample > from * now.sample;
    const double mean = per_case(from, before);
    return per_case(to, now) > mean + chance_error(mean * (is_share ? 1 - mean : 1 + mean),
                                                   std::min(before.sample, now.sample));
  };
  std::vector<std::string> changes;
  if (rose(misses_of(before), misses_of(now), true)) {
    changes.push_back(exact_share(before) == exact_share(now)
                          ? fmt::format("wrong first guesses rose from {} to {}",
                                        one_in(misses_of(before), before),
                                        one_in(misses_of(now), now))
                          : fmt::format("exact first guesses fell from {} to {}",
                                        exact_share(before), exact_share(now)));
  }
  if (rose(before.corrections, now.corrections, false)) {
    const bool is_plain = mean_corrections(before) != mean_corrections(now);
    changes.push_back(
        fmt::format("mean corrections rose from {} to {}",
                    is_plain ? mean_corrections(before) : one_in(before.corrections, before),
                    is_plain ? mean_corrections(now) : one_in(now.corrections, now)));
  }
  return changes;
}

}  // namespace fibsqrt::detail
