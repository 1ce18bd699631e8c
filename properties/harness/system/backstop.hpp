#pragma once

#include <algorithm>
#include <chrono>
#include <string>
#include <vector>

namespace fibsqrt::detail {

using Clock = std::chrono::steady_clock;

/// Budgets are in work, so that every machine gives the same answer. The clock only ends what hangs
/// or overruns, and this keeps the names of what it has ended.
class Backstop {
 public:
  explicit Backstop(Clock::time_point end) : end_(end) {}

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
