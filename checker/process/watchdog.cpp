#include "checker/process/watchdog.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <sstream>
#include <utility>
#include <vector>

namespace fibsqrt::detail {
namespace {

using std::chrono::milliseconds;

/// /proc rounds each of its times down to a tick, so a difference can be this much too large.
constexpr milliseconds rounding_of_ticks{40};

/// If we are late for a look, we do not know that the process slept all the while.
constexpr milliseconds longest_known_sleep = 5 * watch_interval;

/// The first line of a file of /proc, or "" if its thread has gone.
std::string proc_line(const std::filesystem::path& file) {
  std::string line;
  std::getline(std::ifstream(file), line, '\0');
  return line;
}

void add_usage(int process, Usage& usage) {
  static const auto ticks_per_second = ::sysconf(_SC_CLK_TCK);
  static const auto page_size = static_cast<std::uint64_t>(::sysconf(_SC_PAGESIZE));
  std::uint64_t pages = 0;
  std::error_code gone;
  for (std::filesystem::directory_iterator thread(fmt::format("/proc/{}/task", process), gone), end;
       !gone && thread != end; thread.increment(gone)) {
    // proc(5) numbers the fields from 1. The second is a name, which ends at the last bracket.
    const std::string stat = proc_line(thread->path() / "stat");
    std::istringstream after_name(stat.substr(stat.rfind(')') + 1));
    const std::vector<std::string> fields(std::istream_iterator<std::string>(after_name), {});
    if (fields.size() < 22) continue;
    const auto field = [&](std::size_t number) { return std::stoll(fields[number - 3]); };
    const auto ticks = field(14) + field(15) + field(16) + field(17);
    usage.processor_time[std::stoi(stat)] = milliseconds(1000 * ticks / ticks_per_second);
    usage.asleep = usage.asleep && (fields[0] == "S" || fields[0] == "Z");
    pages = std::max(pages, static_cast<std::uint64_t>(field(24)));
    std::istringstream children(proc_line(thread->path() / "children"));
    for (int child = 0; children >> child;) add_usage(child, usage);
  }
  usage.memory += pages * page_size;
}

}  // namespace

Usage usage_of(int process) {
  Usage usage;
  add_usage(process, usage);
  return usage;
}

Watchdog::Watchdog(const Usage& start, std::uint64_t baseline)
    : start_(start), baseline_(baseline), last_look_(start.at) {}

milliseconds Watchdog::time() const {
  return busy_ + std::chrono::duration_cast<milliseconds>(asleep_);
}

Fault Watchdog::look(const Usage& now, const Limits& limits, const std::set<int>& others) {
  const Clock::duration passed = now.at - std::exchange(last_look_, now.at);
  if (now.asleep) asleep_ += std::min<Clock::duration>(passed, longest_known_sleep);
  for (const auto& [thread, used] : now.processor_time) {
    if (!others.contains(thread)) busy_ = std::max(busy_, used - start_.processor_time[thread]);
  }
  const auto too_much = [](std::uint64_t bytes, std::string_view when) {
    return Fault{fmt::format("it took more than {} MiB of memory{}", bytes >> 20U, when)};
  };
  if (now.memory > start_.memory + limits.memory) return too_much(limits.memory, "");
  if (const std::uint64_t in_all = memory_of_a_process * limits.memory;
      now.memory > baseline_ + in_all)
    return too_much(in_all, " over all its calls");
  if (time() <= limits.timeout + rounding_of_ticks) return {};
  return {fmt::format("it had not returned after {:g} s{}",
                      std::chrono::duration<double>(limits.timeout).count(),
                      asleep_ > busy_ ? ", and was asleep or waiting for a lock" : ""),
          true};
}

}  // namespace fibsqrt::detail
