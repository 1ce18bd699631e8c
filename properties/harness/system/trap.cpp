#include "harness/system/trap.hpp"

#include <array>
#include <csetjmp>
#include <csignal>
#include <mutex>
#include <utility>

namespace fibsqrt::detail {
namespace {

struct Trap {
  int signal;
  std::string_view meaning;
  struct sigaction handler_before {};
};

// A compiler that sees undefined behaviour coming may put a trap instruction in its place, and
// UBSan can be asked to. That is SIGILL on x86 and SIGTRAP on ARM.
std::array<Trap, 5> traps{{
    {SIGFPE, "it trapped with SIGFPE: a division by zero, or one that overflows"},
    {SIGILL, "it trapped with SIGILL: undefined behaviour, such as a division by zero"},
    {SIGTRAP, "it trapped with SIGTRAP: undefined behaviour, such as a division by zero"},
    {SIGSEGV, "it trapped with SIGSEGV: a bad address, such as one far outside a table"},
    {SIGBUS, "it trapped with SIGBUS: a bad address, such as one far outside a table"},
}};

thread_local sigjmp_buf* trap_landing = nullptr;

void on_trap(int signal) {
  for (std::size_t i = 0; i < traps.size(); ++i) {
    if (traps[i].signal != signal) continue;
    if (trap_landing != nullptr) siglongjmp(*trap_landing, static_cast<int>(i) + 1);
    sigaction(signal, &traps[i].handler_before, nullptr);
  }
  static_cast<void>(std::raise(signal));
}

void install_trap_handlers() {
  struct sigaction action {};
  action.sa_handler = on_trap;
  action.sa_flags = SA_NODEFER;  // the jump does not restore the signal mask
  for (Trap& trap : traps) sigaction(trap.signal, &action, &trap.handler_before);
}

}  // namespace

std::string_view trap_in(const std::function<void()>& work) {
  static std::once_flag installed;
  std::call_once(installed, install_trap_handlers);
  sigjmp_buf landing;
  struct Restore {
    sigjmp_buf* outer;
    ~Restore() { trap_landing = outer; }
  } const restore{std::exchange(trap_landing, &landing)};
  if (const int which = sigsetjmp(landing, 0); which != 0) {
    return traps.at(static_cast<std::size_t>(which - 1)).meaning;
  }
  work();
  return "";
}

}  // namespace fibsqrt::detail
