#pragma once

#include <chrono>
#include <cstdint>
#include <map>
#include <set>
#include <string>

#include "checker/process/deadline.hpp"

// Tells from outside whether a process hangs or takes too much memory. Time that it spends waiting
// for a processor does not count, so a busy machine gives the same answer as an idle one.

namespace fibsqrt::detail {

/// What one call of a user's code may take.
struct Limits {
  std::chrono::milliseconds timeout{10'000};
  std::uint64_t memory = std::uint64_t{1} << 30U;  ///< in bytes
};

/// All the calls in one process may together take so many times the memory of one.
inline constexpr std::uint64_t memory_of_a_process = 4;

/// Why a user's code gave no value.
struct Fault {
  std::string text;
  bool timed_out = false;
  bool ends_run = false;  ///< a program crashed, hung or miscounted, which takes many runs to place

  explicit operator bool() const { return !text.empty(); }
};

/// A process and its descendants at one moment, as /proc shows them.
struct Usage {
  std::map<int, std::chrono::milliseconds> processor_time;  ///< by the ID of each thread
  bool asleep = true;                                       ///< none of the threads could run
  std::uint64_t memory = 0;                                 ///< resident, in bytes
  Clock::time_point at = Clock::now();
};

Usage usage_of(int process);

/// How often a process is looked at.
inline constexpr std::chrono::milliseconds watch_interval{10};

/// Watches one call. Its time is the processor time of the busiest thread, plus the time for which
/// all threads were asleep.
class Watchdog {
 public:
  /// `baseline` is the memory that the process had before any call.
  Watchdog(const Usage& start, std::uint64_t baseline);

  /// The limit that the call has passed by `now`, if any. `others` are the threads that make calls
  /// of their own.
  Fault look(const Usage& now, const Limits& limits, const std::set<int>& others = {});

  std::chrono::milliseconds time() const;

 private:
  Usage start_;
  std::uint64_t baseline_;
  Clock::time_point last_look_;
  Clock::duration asleep_{};
  std::chrono::milliseconds busy_{};
};

}  // namespace fibsqrt::detail
