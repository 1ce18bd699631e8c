#pragma once

#include <cstdlib>
#include <functional>
#include <optional>
#include <string>

namespace fibsqrt::detail {

/// The cores' worth of time that a process's control groups allow, rounded up, if they limit it.
/// `groups` lists them as /proc/self/cgroup does, and they lie in the folder `root`.
std::optional<unsigned> cores_by_quota(const std::string& groups, const std::string& root);

/// How many cores this process may use.
unsigned usable_cores();

/// Calls `work(0)` on this thread and `work(1)` to `work(count − 1)` on others, and waits for all.
/// If the system allows fewer threads, the later calls are left out, so they must share the work.
/// What any of them throws is thrown here.
void on_threads(unsigned count, const std::function<void(unsigned)>& work);

/// The value of an environment variable, unless it is unset or empty.
inline std::optional<std::string> environment(const char* name) {
  const char* value = std::getenv(name);
  if (value == nullptr || *value == '\0') return std::nullopt;
  return value;
}

}  // namespace fibsqrt::detail
