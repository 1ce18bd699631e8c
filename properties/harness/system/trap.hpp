#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <functional>
#include <string>

namespace fibsqrt::detail {

/// Why a user's code did not return.
struct Mishap {
  std::string text;
  bool trapped = false;  ///< it was abandoned, and did not throw
  bool costly = false;   ///< it hung, aborted or overflowed its stack, so it is not to be repeated
  bool hung = false;

  explicit operator bool() const { return !text.empty(); }
};

struct Watch {
  /// In the thread's own processor time, so that a busy machine does not count against it.
  std::chrono::milliseconds patience;
  /// If it is given, the patience starts anew whenever this changes.
  const std::atomic<std::uint64_t>* progress = nullptr;
};

/// Calls `work`, which is a user's code. If the processor traps in it, as x86 does on a division by
/// zero, or if it aborts, overflows its stack or outlasts the watch, it is abandoned without its
/// destructors. A trap anywhere else is handled as it was before.
Mishap trap_in(const std::function<void()>& work, const Watch& watch);

}  // namespace fibsqrt::detail
