#pragma once

#include <algorithm>
#include <chrono>
#include <string>
#include <vector>

namespace fibsqrt::detail {

using Clock = std::chrono::steady_clock;

/// The time at which a check gives up, and the names of what it has cut short. Limits are counted
/// in steps, not seconds, so that every machine gives the same answer; a deadline only ends what
/// hangs or overruns.
class Deadline {
 public:
  explicit Deadline(Clock::time_point end) : end_(end) {}

  Clock::time_point end() const { return end_; }
  const std::vector<std::string>& cut_short() const { return names_; }

  void note(const std::string& name) {
    if (std::find(names_.begin(), names_.end(), name) == names_.end()) names_.push_back(name);
  }

  /// Whether the end has come. If so, `name` counts as cut short.
  bool ends(const std::string& name) {
    const bool ended = Clock::now() >= end_;
    if (ended) note(name);
    return ended;
  }

 private:
  Clock::time_point end_;
  std::vector<std::string> names_;
};

}  // namespace fibsqrt::detail
