#include "harness/system/trap.hpp"

#include <fmt/format.h>

#include <array>
#include <csetjmp>
#include <csignal>
#include <mutex>
#include <utility>

#include "harness/system/thread_guard.hpp"

namespace fibsqrt::detail {
namespace {

using namespace std::chrono_literals;

struct Trap {
  int signal;
  const char* meaning;
  struct sigaction handler_before {};
};

// A compiler that sees undefined behaviour coming may put a trap instruction in its place, and
// UBSan can be asked to. That is SIGILL on x86 and SIGTRAP on ARM.
std::array<Trap, 6> traps{{
    {SIGFPE, "it trapped with SIGFPE: a division by zero, or one that overflows"},
    {SIGILL, "it trapped with SIGILL: undefined behaviour, such as a division by zero"},
    {SIGTRAP, "it trapped with SIGTRAP: undefined behaviour, such as a division by zero"},
    {SIGSEGV, "it trapped with SIGSEGV: a bad address, such as one far outside a table"},
    {SIGBUS, "it trapped with SIGBUS: a bad address, such as one far outside a table"},
    {SIGABRT, "it aborted, as a failed assert does"},
}};

// What a call lands with, besides 1 + the index of a trap.
constexpr int overflowed = -1;
constexpr int hung = -2;

/// The processor time between two looks at a call.
constexpr auto tick = 10ms;

/// A call is not abandoned inside malloc, whose lock it would keep. It is looked at again so soon,
/// and at most so often. A stack could use up its reserve before a late timer rings, so there the
/// first half of the looks come after each instruction, if the processor can do that.
constexpr auto retry_time = 20us;
constexpr int most_retries = 20'000;

struct Call {
  const Watch& watch;
  ThreadGuard& guard;
  Call* outer;
  sigjmp_buf landing{};
  std::chrono::milliseconds spent{};
  std::uint64_t progress = 0;
  int doom = 0;  ///< what it will land with
  int retries = 0;
};

thread_local Call* volatile current_call = nullptr;
thread_local volatile bool ticking = false;

void abandon(Call& call, int doom, void* context) {
  call.doom = doom;
  if (!was_allocating(context) || ++call.retries > most_retries) siglongjmp(call.landing, doom);
  const bool stepping =
      set_stepping(context, doom == overflowed && call.retries < most_retries / 2);
  if (!stepping) call.guard.ring_after(retry_time, ThreadGuard::by_the_wall);
}

void on_tick(int /*signal*/, siginfo_t* /*info*/, void* context) {
  Call* const call = current_call;
  ticking = false;
  if (call == nullptr) return;
  if (call->doom != 0) return abandon(*call, call->doom, context);
  const std::uint64_t progress = call->watch.progress ? call->watch.progress->load() : 0;
  call->spent = std::exchange(call->progress, progress) == progress ? call->spent + tick : 0ms;
  if (call->spent > call->watch.patience) return abandon(*call, hung, context);
  ticking = true;
  call->guard.ring_after(tick, ThreadGuard::by_work);
}

void on_trap(int signal, siginfo_t* info, void* context) {
  Call* const call = current_call;
  if (call != nullptr && signal == SIGSEGV && call->guard.is_at_end_of_stack(info->si_addr)) {
    if (!call->guard.open_reserve()) siglongjmp(call->landing, overflowed);
    return abandon(*call, overflowed, context);
  }
  if (call != nullptr && signal == SIGTRAP && call->doom != 0)
    return abandon(*call, call->doom, context);
  for (std::size_t i = 0; i < traps.size(); ++i) {
    if (traps[i].signal != signal) continue;
    if (call != nullptr) siglongjmp(call->landing, static_cast<int>(i) + 1);
    sigaction(signal, &traps[i].handler_before, nullptr);
  }
  static_cast<void>(std::raise(signal));
}

sigset_t ring_alone() {
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, ThreadGuard::ring);
  return signals;
}

void install_handlers() {
  struct sigaction action {};
  action.sa_sigaction = on_trap;
  action.sa_mask = ring_alone();
  action.sa_flags = SA_SIGINFO | SA_ONSTACK | SA_RESTART | SA_NODEFER;
  for (Trap& trap : traps) sigaction(trap.signal, &action, &trap.handler_before);
  action.sa_sigaction = on_tick;
  sigaction(ThreadGuard::ring, &action, nullptr);
}

Mishap landed(int with, const Watch& watch) {
  // The jump does not restore the signal mask, which would cost each call a system call.
  const sigset_t signals = ring_alone();
  pthread_sigmask(SIG_UNBLOCK, &signals, nullptr);
  if (with == overflowed) return {"it overflowed its stack", true, true};
  if (with == hung) {
    return {fmt::format("it had not returned after {:g} s of processor time",
                        std::chrono::duration<double>(watch.patience).count()),
            true, true, true};
  }
  const Trap& trap = traps.at(static_cast<std::size_t>(with - 1));
  return {trap.meaning, true, trap.signal == SIGABRT};
}

}  // namespace

Mishap trap_in(const std::function<void()>& work, const Watch& watch) {
  static std::once_flag installed;
  std::call_once(installed, install_handlers);
  thread_local ThreadGuard guard;
  Call call{watch, guard, current_call};
  struct Restore {
    const Call& call;
    ~Restore() {
      current_call = call.outer;
      call.guard.close_reserve();
    }
  } const restore{call};
  if (const int with = sigsetjmp(call.landing, 0); with != 0) {
    current_call = call.outer;
    return landed(with, watch);
  }
  current_call = &call;
  if (!ticking) {
    ticking = true;
    guard.ring_after(tick, ThreadGuard::by_work);
  }
  work();
  return {};
}

}  // namespace fibsqrt::detail
