#include "harness/system/trap.hpp"

#include <csetjmp>
#include <csignal>
#include <mutex>
#include <utility>

namespace fibsqrt::detail {
namespace {

thread_local sigjmp_buf* trap_landing = nullptr;
struct sigaction handler_before {};

void on_trap(int signal) {
  if (trap_landing != nullptr) siglongjmp(*trap_landing, 1);
  sigaction(signal, &handler_before, nullptr);
  static_cast<void>(std::raise(signal));
}

void install_trap_handler() {
  struct sigaction action {};
  action.sa_handler = on_trap;
  action.sa_flags = SA_NODEFER;  // the jump does not restore the signal mask
  sigaction(SIGFPE, &action, &handler_before);
}

}  // namespace

bool runs_without_trap(const std::function<void()>& work) {
  static std::once_flag installed;
  std::call_once(installed, install_trap_handler);
  sigjmp_buf landing;
  struct Restore {
    sigjmp_buf* outer;
    ~Restore() { trap_landing = outer; }
  } const restore{std::exchange(trap_landing, &landing)};
  if (sigsetjmp(landing, 0) != 0) return false;
  work();
  return true;
}

}  // namespace fibsqrt::detail
