#pragma once

#include <array>
#include <chrono>
#include <csignal>
#include <ctime>
#include <optional>
#include <vector>

// What a thread needs from the system to get out of code that hangs or overflows its stack. A
// signal handler may call all but the constructor and the destructor.

namespace fibsqrt::detail {

/// It belongs to the thread that makes it.
class ThreadGuard {
 public:
  /// The signal of the timers. Debuggers pass this one on in silence.
  static constexpr int ring = SIGVTALRM;
  enum Timer { by_work, by_the_wall };

  /// Gives the thread its timers and a stack for signal handlers, and closes off the end of its
  /// own stack as a reserve.
  ThreadGuard();
  ThreadGuard(const ThreadGuard&) = delete;
  ThreadGuard& operator=(const ThreadGuard&) = delete;
  ~ThreadGuard();

  void ring_after(std::chrono::nanoseconds time, Timer timer) const;

  bool is_at_end_of_stack(const void* address) const;
  /// Lets the stack grow a little further. False if there is no more.
  bool open_reserve();
  void close_reserve();

 private:
  std::array<std::optional<timer_t>, 2> timers_;
  std::vector<char> signal_stack_;
  char* end_of_stack_ = nullptr;
  bool has_reserve_ = false;
  volatile bool is_open_ = false;
};

/// Whether a signal with that context came in the shared library that has malloc.
bool was_allocating(const void* context);

/// Sets whether the code that a signal interrupted raises SIGTRAP after each instruction. Returns
/// whether it will, which only x86-64 can.
bool set_stepping(void* context, bool on);

}  // namespace fibsqrt::detail
