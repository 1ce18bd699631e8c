#include <algorithm>
#include <cstring>
#include <numeric>

#include "checker/contract/thrown.hpp"
#include "checker/whole_roots/root_judge.hpp"
#include "checker/whole_roots/root_under_test.hpp"

namespace fibsqrt::detail {
namespace {

/// So many results stay in the processor's cache.
constexpr std::size_t calls_at_a_time = 512;
constexpr std::size_t range_at_a_time = 2048;

constexpr const char* no_root = "it gave an empty optional";

/// Whether a right result fits the Int128 of RootFunction::on_each.
bool takes_words(const RootSpec& spec) { return spec.scale >> 180 == 0; }

/// Gives whether the calls may go on.
template <class Wide>
bool call_on_words(const RootFunction& function, std::span<const std::uint64_t> words, bool stops,
                   RootJudge<Wide>& judge) {
  std::vector<RootParts<Int128>> results(calls_at_a_time);
  for (std::size_t done = 0; done < words.size(); done += calls_at_a_time) {
    const auto some = words.subspan(done, std::min(words.size() - done, calls_at_a_time));
    std::size_t returned = some.size();
    std::string thrown;
    {
      const Call announced(std::uint64_t{0}, Backend::big);
      thrown = thrown_by([&] { function.on_each(some, results.data(), announced.offset()); });
      if (!thrown.empty())
        returned = static_cast<std::size_t>(
            std::ranges::find(some, std::uint64_t{announced.offset()}) - some.begin());
    }
    for (std::size_t i = 0; i < returned; ++i) {
      if (const std::optional<Int128>& root = results[i].root) {
        judge.add(static_cast<Wide>(some[i]), *root, results[i].remainder);
      } else {
        judge.add_fault(some[i], no_root);
      }
    }
    if (!thrown.empty()) judge.add_fault(some[returned], thrown);
    if (!thrown.empty() || (judge.has_failed() && stops)) return false;
  }
  return true;
}

/// The results of a RangeCall at the x from `first` on.
class RangeResults {
 public:
  explicit RangeResults(const RangeCall& call) : call_(call) {}

  /// Gives whether every call has returned.
  bool fill(std::uint64_t first, std::size_t count) {
    first_ = first;
    count_ = count;
    const Call announced(first, Backend::big);
    return thrown_by([&] { call_.function(first, count, roots_.data(), remainders_.data()); })
        .empty();
  }

  /// The right result never falls. So equal results that have one error at both of their ends have
  /// it throughout, and a right root is judged by comparing each result with the one before.
  /// That fails for an error in significant digits, whose unit may grow between the ends.
  template <class Wide>
  void judge_by(RootJudge<Wide>& judge) const {
    const auto x = [&](std::size_t i) { return static_cast<Wide>(first_) + static_cast<Wide>(i); };
    for (std::size_t start = 0, end = 0; start < count_; start = end) {
      end = end_of_run(start, static_cast<std::uint64_t>(judge.scale()));
      const auto error_at = [&](std::size_t i) {
        return judge.allowed_error(x(i), root(i), remainder(i));
      };
      const std::optional<Wide> error = end - start > 2 ? error_at(start) : std::nullopt;
      if (error && error == error_at(end - 1) && (*error == 0 || judge.has_one_unit())) {
        judge.add_allowed(x(start), *error, call_.has_remainder, end - start);
        continue;
      }
      for (std::size_t i = start; i < end; ++i) judge.add(x(i), root(i), remainder(i));
    }
  }

 private:
  static Int128 widened(std::uint64_t bits, bool is_signed) {
    return is_signed ? Int128{static_cast<std::int64_t>(bits)} : Int128{bits};
  }
  Int128 root(std::size_t i) const { return widened(roots_[i], call_.is_root_signed); }
  std::optional<Int128> remainder(std::size_t i) const {
    if (!call_.has_remainder) return std::nullopt;
    return widened(remainders_[i], call_.is_remainder_signed);
  }

  /// In a run the roots are equal, and each remainder is `step` more than the one before.
  std::size_t end_of_run(std::size_t start, std::uint64_t step) const {
    std::size_t end = start + 1;
    if (start == 0 && std::memcmp(roots_.data(), &roots_[1], (count_ - 1) * sizeof(step)) == 0)
      end = count_;
    while (end < count_ && roots_[end] == roots_[start]) ++end;
    for (std::size_t i = start + 1; call_.has_remainder && i < end; ++i) {
      if (remainders_[i] != remainders_[i - 1] + step) return i;
    }
    return end;
  }

  const RangeCall& call_;
  std::uint64_t first_ = 0;
  std::size_t count_ = 0;
  std::vector<std::uint64_t> roots_ = std::vector<std::uint64_t>(range_at_a_time);
  std::vector<std::uint64_t> remainders_ = roots_;
};

/// Runs `work` with the quickest judge that can take every x up to `last`.
template <class Work>
Evidence with_judge(const RootSpec& spec, const BigInt& last, const Work& work) {
  const auto run = [&](auto judge) { return work(judge), std::move(judge).evidence(); };
  if (can_judge<std::int64_t>(spec, last)) return run(RootJudge<std::int64_t>(spec));
  return can_judge<Int128>(spec, last) ? run(RootJudge<Int128>(spec))
                                       : run(RootJudge<BigInt>(spec));
}

void call_at(const RootFunction& function, const BigInt& x, RootJudge<BigInt>& judge) {
  RootParts<BigInt> parts;
  std::string thrown;
  {
    const Call announced(x, Backend::big);
    thrown = thrown_by([&] { parts = function.at(x); });
  }
  if (parts.root) {
    judge.add(x, *parts.root, parts.remainder);
  } else {
    judge.add_fault(x, thrown.empty() ? no_root : thrown);
  }
}

}  // namespace

Property property_of(const RootFunction& function, const RootSpec& spec) {
  Property property{.domain = spec.domain(), .scale = spec.scale};
  property.at_each = [=](std::span<const BigInt> numbers, bool stops) {
    RootJudge<BigInt> judge(spec);
    for (const BigInt& x : numbers) {
      call_at(function, x, judge);
      if (judge.has_failed() && stops) break;
    }
    return std::move(judge).evidence();
  };
  if (!takes_words(spec)) return property;
  property.check_u64_batch = [=](std::span<const std::uint64_t> words, bool stops) {
    return with_judge(spec, std::ranges::max(words),
                      [&](auto& judge) { call_on_words(function, words, stops, judge); });
  };
  return property;
}

Evidence called_on_range(const RootFunction& function, const RangeCall& range, const RootSpec& spec,
                         const BigInt& from, const BigInt& below, bool stops) {
  if (!takes_words(spec) || (below - 1) >> 64 != 0) {
    RootJudge<BigInt> judge(spec);
    for (BigInt x = from; x < below && !(judge.has_failed() && stops); ++x)
      call_at(function, x, judge);
    return std::move(judge).evidence();
  }
  const auto first = static_cast<std::uint64_t>(from);
  const auto count = static_cast<std::uint64_t>(below - from);
  const bool is_inlined = range.function != nullptr && spec.scale >> 48 == 0;
  return with_judge(spec, below - 1, [&]<class Wide>(RootJudge<Wide>& judge) {
    RangeResults results(range);
    std::vector<std::uint64_t> words;
    for (std::uint64_t done = 0; done < count && !(judge.has_failed() && stops);
         done += range_at_a_time) {
      words.resize(std::min(count - done, range_at_a_time));
      if constexpr (!std::is_same_v<Wide, BigInt>) {
        if (is_inlined && results.fill(first + done, words.size())) {
          results.judge_by(judge);
          continue;
        }
      }
      std::iota(words.begin(), words.end(), first + done);
      if (!call_on_words(function, words, stops, judge)) break;
    }
  });
}

}  // namespace fibsqrt::detail
