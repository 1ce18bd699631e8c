#include "harness/sweep/sweep.hpp"

#include <sched.h>

#include <algorithm>
#include <mutex>
#include <system_error>
#include <thread>

#include "harness/sweep/chunk.hpp"
#include "harness/text/error.hpp"

namespace fibsqrt::detail {
namespace {

unsigned usable_cores() {
#ifdef __linux__
  // A job under Slurm or taskset owns only some of the machine.
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof cores, &cores) == 0) {
    return static_cast<unsigned>(CPU_COUNT(&cores));
  }
#endif
  return std::max(1U, std::thread::hardware_concurrency());
}

/// The rough cost of one N, in vector operations on a 32-bit lane.
std::uint64_t cost_of(const Subject& subject, const BigInt& from, const BigInt& below) {
  const Width width = width_for(subject, from, below);
  const bool native = width == Width::bits32 && subject.rule().origin == Origin::builtin;
  const Program& interpreted = native ? subject.mask() : subject.codes();
  constexpr std::array<std::uint64_t, 4> factors{1, 3, 60, 2000};
  const std::uint64_t call = subject.rule().on_machine ? 10 : 16'000;
  return (interpreted.code().size() + 10) * factors.at(static_cast<std::size_t>(width)) +
         (subject.opaque() ? call : 0);
}

/// Hands out chunks in order, so that when it stops, every N below the last chunk's end is done.
class Workers {
 public:
  Workers(const Subject& subject, const BigInt& from, std::uint64_t length, std::uint64_t chunk,
          const SweepOptions& options)
      : subject_(subject), options_(options), length_(length), chunk_(chunk) {
    tally_.from = from;
  }

  void work(bool reports) {
    std::unique_lock lock(mutex_);
    while (next_ < length_ && !stopped_) {
      const std::uint64_t start = next_;
      const std::uint64_t size = std::min(chunk_, length_ - start);
      next_ += size;
      try {
        lock.unlock();
        const Tally part = sweep_chunk(subject_, tally_.from + start, size, options_.isa);
        lock.lock();
        tally_.merge(part);
        done_ += size;
        if (options_.stop_beyond && part.violations(*options_.stop_beyond).count > 0) {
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
  if (subject.reach() && below > *subject.reach()) {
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
  {
    std::vector<std::jthread> helpers;
    try {
      for (unsigned i = 1; i < threads && i * chunk < length; ++i) {
        helpers.emplace_back([&] { workers.work(false); });
      }
    } catch (const std::system_error&) {
      // The system allows no more threads. Those that run give the same result.
    }
    workers.work(static_cast<bool>(options.progress));
  }
  return workers.result();
}

BigInt affordable_bound(const Subject& subject) {
  constexpr std::uint64_t budget = std::uint64_t{128} << 32;
  std::uint64_t bound = std::uint64_t{1} << 32;
  while (bound > 4096 && bound * cost_of(subject, first_step_n, bound) > budget) bound /= 2;
  return bound;
}

}  // namespace fibsqrt::detail
