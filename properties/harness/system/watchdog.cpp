#include "harness/system/watchdog.hpp"

#include <pthread.h>

#include <condition_variable>
#include <cstdlib>
#include <ctime>
#include <iostream>
#include <mutex>

namespace fibsqrt::detail {

Watchdog::Watchdog(std::chrono::seconds patience, std::function<std::string()> complaint) {
  clockid_t clock{};
  if (::pthread_getcpuclockid(::pthread_self(), &clock) != 0) return;
  thread_ = std::jthread([=, complaint = std::move(complaint)](const std::stop_token& stop) {
    std::mutex mutex;
    std::unique_lock lock(mutex);
    std::condition_variable_any sleeper;
    std::string last;
    std::chrono::nanoseconds since{};
    while (!sleeper.wait_for(lock, stop, std::chrono::milliseconds(200),
                             [&] { return stop.stop_requested(); })) {
      timespec time{};
      ::clock_gettime(clock, &time);
      const auto used = std::chrono::seconds(time.tv_sec) + std::chrono::nanoseconds(time.tv_nsec);
      if (std::string now = complaint(); now != last) {
        last = std::move(now);
        since = used;
      } else if (used - since >= patience) {
        std::cout.flush();
        std::cerr << last;
        std::_Exit(1);
      }
    }
  });
}

}  // namespace fibsqrt::detail
