#include "checker/search/sweep/schedule.hpp"

#include <algorithm>
#include <cmath>
#include <mutex>

#include "checker/process/environment.hpp"

namespace fibsqrt::detail {
namespace {

/// Runs judge this many roots in about a tenth of a second.
constexpr int roots_in_a_chunk = 1 << 23;

/// A short range is cut into so many chunks for each thread, so that the threads end together.
constexpr unsigned chunks_for_a_thread = 8;

/// After a success, runs are tried on a range 4 times as long. After a failure it is 64 times as
/// short, since a failure costs little.
constexpr int longer_after_success = 4;
constexpr int shorter_after_failure = 64;

/// Runs are tried again after at most this many parts of the loop. They then waste 1% of the time.
constexpr int most_backoff = 64;

/// Hands out chunks in order, so that when it stops, every N below some point is done.
class Workers {
 public:
  Workers(const Job& job, const BigInt& from, const BigInt& below)
      : job_(job),
        from_(from),
        below_(below),
        next_(from),
        share_((below - from) / (job.by_runs ? job.threads : 2) / chunks_for_a_thread) {
    result_.below = below;
  }

  void work(bool reports) {
    std::unique_lock lock(mutex_);
    Pace pace;
    while (next_ < below_ && !stops_at(next_)) {
      BigInt at = next_;
      const BigInt end = next_ = chunk_end(at);
      // With a limit, the work on a chunk must not depend on what its thread did before.
      if (job_.limit) pace = {};
      try {
        do_chunk(at, end, pace, lock, reports);
      } catch (...) {
        if (!lock.owns_lock()) lock.lock();
        failures_[at] = std::current_exception();
        result_.below = std::min(result_.below, at);
      }
    }
  }

  Covered result() && {
    result_.below = std::min(result_.below, next_);
    if (job_.limit) result_.below = std::min(result_.below, end_of_limit());
    if (job_.limit && result_.hit >= result_.below) result_.hit.reset();
    // An error past the end of the job does not count: only a thread that ran ahead has met it.
    const auto failure = failures_.begin();
    if (failure != failures_.end() && failure->first <= *least_of(result_.hit, result_.below) &&
        is_within_limit(failure->first))
      std::rethrow_exception(failure->second);
    return std::move(result_);
  }

 private:
  /// While runs fail, their range shrinks, and then the stretch of the loop between tries doubles.
  struct Pace {
    std::optional<BigInt> length;  ///< of the next try; at first, all of a chunk
    int loops_due = 0;
    int backoff = 1;
  };

  /// Whether the work on the parts before `n` is within the limit. Once false, it stays so.
  bool is_within_limit(const BigInt& n) const {
    if (!job_.limit) return true;
    Effort sum;
    for (auto part = efforts_.begin(); part != efforts_.end() && part->first < n; ++part)
      sum += part->second;
    return sum.is_within(*job_.limit);
  }

  /// The start of the first part that does not count.
  BigInt end_of_limit() const {
    Effort sum;
    for (const auto& [start, effort] : efforts_) {
      if (!sum.is_within(*job_.limit)) return start;
      sum += effort;
    }
    return below_;
  }

  bool stops_at(const BigInt& n) const {
    return !is_within_limit(n) || (result_.hit && n > *result_.hit) ||
           (!failures_.empty() && n > failures_.begin()->first) || Clock::now() >= job_.deadline;
  }

  /// Under a limit the chunks start short and grow, so that little of what runs ahead is wasted.
  BigInt chunk_end(const BigInt& start) const {
    BigInt length = job_.by_runs ? share_ : std::min<BigInt>(share_, job_.loop_length);
    if (job_.limit) length = std::max<BigInt>((start - from_) / 2, job_.loop_length);
    BigInt end = start + std::max<BigInt>(length, shortest_part);
    if (job_.by_runs) {
      const BigInt root = floor_sqrt(start) + roots_in_a_chunk;
      end = std::min<BigInt>(end, root * root);
    }
    return std::min(end, below_);
  }

  void do_chunk(BigInt& at, const BigInt& end, Pace& pace, std::unique_lock<std::mutex>& lock,
                bool reports) {
    while (at < end && !stops_at(at)) {
      lock.unlock();
      Effort effort;
      const bool by_runs = job_.by_runs && pace.loops_due == 0;
      const BigInt length =
          std::min<BigInt>(end - at, by_runs ? pace.length.value_or(end - at) : job_.loop_length);
      std::optional<Part> part;
      if (by_runs) {
        part = job_.by_runs(at, at + length, effort);
        adjust(pace, length, part.has_value());
      } else {
        part = job_.by_loop(at, static_cast<std::uint64_t>(length));
        effort.slow = static_cast<std::uint64_t>(length) * job_.loop_cost;
        pace.loops_due = std::max(pace.loops_due - 1, 0);
      }
      lock.lock();
      spent_ += effort;
      if (job_.limit) efforts_[at] += effort;
      if (!part) continue;
      result_.tally.merge(part->tally);
      result_.hit = least_of(result_.hit, part->hit);
      note_progress(at, at + length, reports);
      at += length;
    }
    if (at < end) result_.below = std::min(result_.below, at);
  }

  void adjust(Pace& pace, const BigInt& length, bool succeeded) const {
    if (succeeded) {
      pace.length = std::max<BigInt>(pace.length.value_or(length), longer_after_success * length);
      pace.backoff = 1;
    } else if (length > job_.loop_length) {
      pace.length = std::max<BigInt>(length / shorter_after_failure, job_.loop_length);
    } else {
      pace.loops_due = pace.backoff;
      pace.backoff = std::min(2 * pace.backoff, most_backoff);
    }
  }

  /// The time of runs goes with the count of roots, and that of the loop with the count of N. The
  /// share that is done is reckoned in the unit of whichever has taken more so far.
  void note_progress(const BigInt& from, const BigInt& below, bool reports) {
    if (!job_.progress) return;
    const auto roots = [](const BigInt& start, const BigInt& end) {
      return static_cast<double>(end - start) /
             static_cast<double>(floor_sqrt(end) + floor_sqrt(start) + 1);
    };
    numbers_done_ += static_cast<double>(below - from);
    roots_done_ += roots(from, below);
    const bool mostly_runs = spent_.quick > spent_.slow;
    const double share = mostly_runs ? roots_done_ / roots(from_, below_)
                                     : numbers_done_ / static_cast<double>(below_ - from_);
    if (reports && std::isfinite(share)) job_.progress(std::min(share, 1.0));
  }

  const Job& job_;
  const BigInt& from_;
  const BigInt& below_;
  std::mutex mutex_;
  BigInt next_;
  BigInt share_;
  Effort spent_;
  std::map<BigInt, Effort> efforts_;  ///< under a limit, by the start of their part
  double numbers_done_ = 0;
  double roots_done_ = 0;
  std::map<BigInt, std::exception_ptr> failures_;
  Covered result_;
};

}  // namespace

Covered cover(const Job& job, const BigInt& from, const BigInt& below) {
  Workers workers(job, from, below);
  const auto useful =
      static_cast<unsigned>(std::min<BigInt>(job.threads, (below - from) / shortest_part + 1));
  on_threads(useful, [&](unsigned index) { workers.work(index == 0); });
  return std::move(workers).result();
}

}  // namespace fibsqrt::detail
