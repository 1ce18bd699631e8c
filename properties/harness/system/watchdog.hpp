#pragma once

#include <chrono>
#include <functional>
#include <string>
#include <thread>

namespace fibsqrt::detail {

/// Watches the thread that makes it, while it lives. If that thread computes for `patience` and
/// `complaint()` stays the same, it prints the complaint and ends the process with status 1: a call
/// that never returns cannot safely be stopped in any other way. The time is the thread's own
/// processor time, so a busy machine does not count against it.
class Watchdog {
 public:
  Watchdog(std::chrono::seconds patience, std::function<std::string()> complaint);

 private:
  std::jthread thread_;
};

}  // namespace fibsqrt::detail
