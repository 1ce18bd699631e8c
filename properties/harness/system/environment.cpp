#include "harness/system/environment.hpp"

#include <sched.h>

#include <algorithm>
#include <system_error>
#include <thread>
#include <vector>

namespace fibsqrt::detail {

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

void on_threads(unsigned count, const std::function<void(unsigned)>& work) {
  std::vector<std::jthread> helpers;
  try {
    for (unsigned i = 1; i < count; ++i) helpers.emplace_back(work, i);
  } catch (const std::system_error&) {
    // The system allows no more threads. Those that run give the same result.
  }
  work(0);
}

}  // namespace fibsqrt::detail
