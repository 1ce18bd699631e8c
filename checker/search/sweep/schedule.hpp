#pragma once

#include <functional>
#include <optional>

#include "checker/process/deadline.hpp"
#include "checker/search/sweep/runs.hpp"

// Shares a range of N out among threads, and gives each part to runs or to the loop.

namespace fibsqrt::detail {

/// Fewer N than this take less time than planning their loop does.
inline constexpr std::uint64_t shortest_part = 4096;

/// What was found on a part of the range.
struct Part {
  Tally tally;
  std::optional<BigInt> hit;  ///< the first N of the part at which the work may stop
};

struct Job {
  /// Gives nothing where runs do not pay. It may be empty itself, and all is then left to the loop.
  std::function<std::optional<Part>(const BigInt& from, const BigInt& below, Effort&)> by_runs;
  std::function<Part(const BigInt& from, std::uint64_t length)> by_loop;
  std::uint64_t loop_cost = 1;    ///< of one N
  std::uint64_t loop_length = 1;  ///< the most N in one part
  unsigned threads = 1;
  /// A part counts only if the work on those before it is within both of these. So where the job
  /// stops does not depend on the threads.
  std::optional<Effort> limit = {};
  std::function<void(double)> progress = {};
  Clock::time_point deadline = Clock::time_point::max();
};

struct Covered : Part {
  BigInt below;  ///< every N before this one is done
};

/// Does the N in from..below − 1, or stops past the first hit or at the job's limit or deadline.
Covered cover(const Job& job, const BigInt& from, const BigInt& below);

}  // namespace fibsqrt::detail
