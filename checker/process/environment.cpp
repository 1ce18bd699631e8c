#include "checker/process/environment.hpp"

#include <sched.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <future>
#include <system_error>
#include <thread>
#include <vector>

namespace fibsqrt::detail {

std::optional<unsigned> cores_by_quota(const std::string& groups, const std::string& root) {
  std::optional<unsigned> least;
  std::ifstream list(groups);
  for (std::string line; std::getline(list, line);) {
    // A group is bound by the quota of each that it lies in.
    for (std::string group = line.substr(std::min(line.find(":/") + 1, line.size())); true;
         group.resize(group.rfind('/'))) {
      double quota = 0;
      double period = 0;
      if (!(std::ifstream(root + group + "/cpu.max") >> quota >>
            period)) {  // else it is of version 1
        const std::string folder = std::string(root).append("/cpu").append(group);
        std::ifstream(folder + "/cpu.cfs_quota_us") >> quota;
        std::ifstream(folder + "/cpu.cfs_period_us") >> period;
      }
      if (quota > 0 && period > 0)
        least = std::min(least.value_or(~0U), static_cast<unsigned>(std::ceil(quota / period)));
      if (group.find('/') == std::string::npos) break;
    }
  }
  return least;
}

unsigned usable_cores() {
  static const std::optional<unsigned> quota =
      cores_by_quota("/proc/self/cgroup", "/sys/fs/cgroup");
  unsigned cores = std::max(1U, std::thread::hardware_concurrency());
  // A job under Slurm or taskset owns only some of the machine.
  if (cpu_set_t own; sched_getaffinity(0, sizeof own, &own) == 0)
    cores = static_cast<unsigned>(CPU_COUNT(&own));
  return std::min(cores, quota.value_or(cores));
}

void on_threads(unsigned count, const std::function<void(unsigned)>& work) {
  std::vector<std::future<void>> helpers;
  try {
    for (unsigned i = 1; i < count; ++i) helpers.push_back(std::async(std::launch::async, work, i));
  } catch (const std::system_error&) {
    // The system allows no more threads. Those that run give the same result.
  }
  work(0);
  for (std::future<void>& helper : helpers) helper.get();
}

}  // namespace fibsqrt::detail
