#pragma once

#include <future>
#include <memory>

#include "checker/process/process.hpp"
#include "checker/process/sandbox.hpp"

namespace fibsqrt::detail {

/// Memory of that size, all zeros, which the children that are forked from now on share.
std::shared_ptr<void> shared_memory(std::size_t bytes);

/// A sandbox whose child stays, and does one job again and again on shared memory. That takes
/// microseconds, where a fresh child takes a millisecond.
class Worker {
 public:
  /// `job` runs in the child, and announces its calls.
  Worker(std::function<void()> job, const Limits& limits);
  Worker(const Worker&) = delete;
  Worker& operator=(const Worker&) = delete;
  ~Worker();

  /// Has the job done once. After a crash, the next run has a fresh child.
  std::optional<Crash> run();

 private:
  Worker(std::function<void()> job, const Limits& limits, std::array<int, 2> sockets);
  Response supervise();

  std::function<void()> job_;
  Limits limits_;
  Descriptor own_end_;
  Descriptor childs_end_;
  std::future<Response> ending_;
};

}  // namespace fibsqrt::detail
