#include "harness/sweep/sweep.hpp"

#include <algorithm>
#include <mutex>

#include "harness/sweep/chunk.hpp"
#include "harness/system/threads.hpp"
#include "harness/text/error.hpp"

namespace fibsqrt::detail {
namespace {

/// The rough cost of one N, in vector operations on a 32-bit lane.
std::uint64_t cost_of(const Subject& subject, const BigInt& from, const BigInt& below) {
  const Plan plan(subject, Box::between(from, below, subject.base()));
  const std::size_t interpreted =
      plan.codes.code().size() + (plan.native ? 0 : plan.values.code().size());
  constexpr std::array<std::uint64_t, 4> factors{1, 3, 60, 2000};
  const bool on_machine = from < subject.machine_end().none_below;
  const std::uint64_t call = on_machine ? 10 : (subject.opaque() ? 16'000 : 0);
  return (interpreted + 10) * factors.at(static_cast<std::size_t>(plan.width)) + call;
}

/// The end of a sweep of about `size` numbers from the first N of the domain.
BigInt end_for(const Subject& subject, const BigInt& size) {
  const BigInt first = subject.first_n();
  const BigInt end = 2 * first <= size ? size : first + size;
  return std::max(first, std::min(end, subject.reach().value_or(end)));
}

/// The same, with `size` halved until the sweep costs no more than `budget`.
BigInt end_within(const Subject& subject, std::uint64_t size, std::uint64_t budget) {
  const BigInt first = subject.first_n();
  for (; size > 4096; size /= 2) {
    const BigInt end = end_for(subject, size);
    if (end == first || (end - first) * cost_of(subject, first, end) <= budget) break;
  }
  return end_for(subject, size);
}

/// Hands out chunks in order, so that when it stops, every N below the last chunk's end is done.
class Workers {
 public:
  Workers(const Subject& subject, const BigInt& from, std::uint64_t length, std::uint64_t chunk,
          const SweepOptions& options)
      : subject_(subject), options_(options), length_(length), chunk_(chunk) {
    tally_.from = from;
    if (is_far(options.tolerance)) tally_.far_tolerance = options.tolerance;
  }

  void work(bool reports) {
    std::unique_lock lock(mutex_);
    while (next_ < length_ && !stopped_) {
      const std::uint64_t start = next_;
      const std::uint64_t size = std::min(chunk_, length_ - start);
      next_ += size;
      try {
        lock.unlock();
        const Tally part =
            sweep_chunk(subject_, tally_.from + start, size, options_.isa, tally_.far_tolerance);
        lock.lock();
        tally_.merge(part);
        done_ += size;
        if (options_.stop_at_violation && part.violations(options_.tolerance).count > 0) {
          stopped_ = true;
        }
        if (reports) options_.progress(static_cast<double>(done_) / static_cast<double>(length_));
      } catch (...) {
        if (!lock.owns_lock()) lock.lock();
        failures_[start] = std::current_exception();
        stopped_ = true;
      }
    }
  }

  Tally result() {
    if (!failures_.empty()) std::rethrow_exception(failures_.begin()->second);
    tally_.below = tally_.from + next_;
    return tally_;
  }

 private:
  const Subject& subject_;
  const SweepOptions& options_;
  std::uint64_t length_;
  std::uint64_t chunk_;
  std::mutex mutex_;
  std::uint64_t next_ = 0;
  std::uint64_t done_ = 0;
  bool stopped_ = false;
  std::map<std::uint64_t, std::exception_ptr> failures_;
  Tally tally_;
};

}  // namespace

void validate_range(const BigInt& from, const BigInt& below) {
  if (below < from) refuse("the range runs backwards: from {} to below {}", from, below);
  if (below - from > max_sweep_length) refuse("a sweep covers at most 10^18 numbers");
}

Tally sweep(const Subject& subject, const BigInt& from, const BigInt& below,
            const SweepOptions& options) {
  validate_range(from, below);
  if (subject.opaque() && !subject.rule().on_big && below > subject.machine_end().none_below) {
    refuse("{} takes machine integers, so it cannot be swept past 2^64", subject.rule().name);
  }
  const auto length = static_cast<std::uint64_t>(below - from);
  const unsigned threads = options.threads > 0 ? options.threads : usable_cores();
  // A chunk takes some milliseconds, and a short range is still shared out. An opaque rule may
  // throw at every N, which is slow, so its chunks are short.
  const std::uint64_t longest = (std::uint64_t{1} << (subject.opaque() ? 25 : 29)) /
                                (length == 0 ? 1 : cost_of(subject, from, below));
  const std::uint64_t chunk =
      std::max<std::uint64_t>(std::min(length / threads / 8, longest), 4096);

  Workers workers(subject, from, length, chunk, options);
  const auto useful = static_cast<unsigned>(std::min<std::uint64_t>(threads, length / chunk + 1));
  on_threads(useful, [&](unsigned index) { workers.work(index == 0 && options.progress); });
  return workers.result();
}

BigInt quick_bound(const Subject& subject) {
  constexpr std::uint64_t size = 1'000'000;
  return subject.base() == 10 ? end_for(subject, size) : end_within(subject, size, 128 * size);
}

BigInt affordable_bound(const Subject& subject, const std::optional<BigInt>& asked) {
  constexpr std::uint64_t size = std::uint64_t{1} << 32;
  if (!asked) return end_within(subject, size, 128 * size);
  return end_for(subject, *asked);
}

}  // namespace fibsqrt::detail
