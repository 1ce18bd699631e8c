#include "checker/contract/thrown.hpp"

#include <array>
#include <csetjmp>
#include <csignal>

#include "checker/io/text.hpp"

namespace fibsqrt::detail {
namespace {

// A compiler that sees a division by zero coming may put a trap instruction in its place. That is
// SIGILL on x86 and SIGTRAP on ARM.
constexpr std::array division_signals{SIGFPE, SIGILL, SIGTRAP};
std::array<struct sigaction, division_signals.size()> actions_before_trap;
bool traps_divisions = false;
thread_local sigjmp_buf* landing = nullptr;

void on_division_trap(int signal) {
  if (landing != nullptr) siglongjmp(*landing, 1);
  static_cast<void>(std::signal(signal, SIG_DFL));
  static_cast<void>(std::raise(signal));
}

bool is_trapped(const std::function<void()>& code) {
  sigjmp_buf here;
  if (sigsetjmp(here, 0) != 0) return true;
  landing = &here;
  code();
  return false;
}

}  // namespace

std::string thrown_by(const std::function<void()>& code) {
  std::string fault;
  try {
    if (!traps_divisions) code();
    if (traps_divisions && is_trapped(code)) fault = "it trapped, as on a division by zero";
  } catch (const std::exception& error) {
    fault = "it threw " + quote(error.what(), 200);
  } catch (...) {
    fault = "it threw something that is no std::exception";
  }
  landing = nullptr;
  return fault;
}

DivisionTrap::DivisionTrap() {
  struct sigaction action {};
  action.sa_handler = on_division_trap;
  action.sa_flags = SA_NODEFER;  // the jump does not unblock the signal
  for (std::size_t i = 0; i < division_signals.size(); ++i)
    sigaction(division_signals[i], &action, &actions_before_trap[i]);
  traps_divisions = true;
}

DivisionTrap::~DivisionTrap() {
  traps_divisions = false;
  for (std::size_t i = 0; i < division_signals.size(); ++i)
    sigaction(division_signals[i], &actions_before_trap[i], nullptr);
}

}  // namespace fibsqrt::detail
