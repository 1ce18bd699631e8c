#include "harness/regress/lengths.hpp"

#include <cmath>

#include "harness/generators/numbers.hpp"
#include "harness/sweep/sweep.hpp"
#include "harness/text/error.hpp"

namespace fibsqrt::detail {
namespace {

constexpr int values_of_a = 6;
constexpr int digits_for_each_a = 8;
constexpr int draws = 6000;

/// The N that are scored at one length. Baselines rest on them, so they must never change.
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
    for (BigInt left = draws * length / total; left > 0; --left) {
      const Instance at = subject.at(range.low + random.below(length));
      tally.add(at, subject.choose(at));
    }
  }
  return tally;
}

double per_case(const BigInt& count, const Counts& counts) {
  return static_cast<double>(count) / static_cast<double>(counts.sample);
}

}  // namespace

std::vector<LengthScore> score_lengths(const RuleUnderTest& subject) {
  const RunsTallier by_runs(subject);
  std::vector<LengthScore> scores;
  for (const int digits : scored_lengths) {
    const std::vector<Interval> ranges = scored_ranges(digits, subject.base());
    const std::optional<Tally> all = count_all(subject, by_runs, ranges);
    const Counts counts = counts_of(all ? *all : count_drawn(subject, ranges));
    if (counts.sample > 0) scores.push_back({counts, digits, !all});
  }
  return scores;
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
                                             bool on_same_numbers) {
  if (before.sample == 0 || now.sample == 0) return {};
  // Whether the count `to` of one sample is a larger share than `from` of the other.
  const auto rose = [&](const BigInt& from, const Counts& of, const BigInt& to,
                        const Counts& among) {
    if (on_same_numbers) return to * of.sample > from * among.sample;
    const auto size = static_cast<double>(std::min(of.sample, among.sample));
    const double share = per_case(from, of);
    return per_case(to, among) > share + 5 * std::sqrt((share + share * share) / size) + 5 / size;
  };
  std::vector<std::string> changes;
  if (rose(before.sample - before.exact, before, now.sample - now.exact, now)) {
    changes.push_back(fmt::format("exact first guesses fell from {} ({} of {}) to {} ({} of {})",
                                  exact_share(before), before.exact, before.sample,
                                  exact_share(now), now.exact, now.sample));
  }
  if (rose(before.corrections, before, now.corrections, now)) {
    changes.push_back(fmt::format("mean corrections rose from {} ({} in all) to {} ({})",
                                  mean_corrections(before), before.corrections,
                                  mean_corrections(now), now.corrections));
  }
  return changes;
}

}  // namespace fibsqrt::detail
