#include "harness/system/thread_guard.hpp"

#include <dlfcn.h>
#include <link.h>
#include <pthread.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <ucontext.h>
#include <unistd.h>

#include <algorithm>
#include <cstdint>

namespace fibsqrt::detail {
namespace {

constexpr std::size_t reserve_size = std::size_t{1} << 20;
constexpr std::size_t signal_stack_size = std::size_t{1} << 16;

/// A stack without a limit is given this one, or endless recursion would take all the memory.
constexpr std::size_t largest_stack = std::size_t{1} << 30;

struct CodeRange {
  std::uintptr_t first = 0;
  std::uintptr_t end = 0;
};

CodeRange find_allocator() {
  CodeRange range{reinterpret_cast<std::uintptr_t>(dlsym(RTLD_NEXT, "malloc"))};
  dl_iterate_phdr(
      [](dl_phdr_info* library, std::size_t /*size*/, void* data) {
        CodeRange& found = *static_cast<CodeRange*>(data);
        for (std::size_t i = 0; i < library->dlpi_phnum; ++i) {
          const auto& segment = library->dlpi_phdr[i];
          const std::uintptr_t first = library->dlpi_addr + segment.p_vaddr;
          if (segment.p_type != PT_LOAD || found.first - first >= segment.p_memsz) continue;
          found = {first, first + segment.p_memsz};
          return 1;
        }
        return 0;
      },
      &range);
  return range;
}

const CodeRange allocator = find_allocator();

}  // namespace

ThreadGuard::ThreadGuard() {
  sigevent event{};
  event.sigev_notify = SIGEV_THREAD_ID;
  event.sigev_signo = ring;
#ifdef sigev_notify_thread_id
  event.sigev_notify_thread_id = static_cast<pid_t>(syscall(SYS_gettid));
#else
  event._sigev_un._tid = static_cast<pid_t>(syscall(SYS_gettid));
#endif
  for (const Timer timer : {by_work, by_the_wall}) {
    timer_t id{};
    const clockid_t clock = timer == by_work ? CLOCK_THREAD_CPUTIME_ID : CLOCK_MONOTONIC;
    if (timer_create(clock, &event, &id) == 0) timers_.at(timer) = id;
  }

  // A sanitizer brings a stack for signals of its own.
  if (stack_t before{}; sigaltstack(nullptr, &before) == 0 && before.ss_flags == SS_DISABLE) {
    signal_stack_.resize(signal_stack_size);
    const stack_t own{signal_stack_.data(), 0, signal_stack_size};
    sigaltstack(&own, nullptr);
  }

  pthread_attr_t attributes;
  if (pthread_getattr_np(pthread_self(), &attributes) != 0) return;
  void* end = nullptr;
  std::size_t size = 0;
  pthread_attr_getstack(&attributes, &end, &size);
  pthread_attr_destroy(&attributes);
  end_of_stack_ = static_cast<char*>(end) +
                  (size - std::min(size, largest_stack)) / reserve_size * reserve_size;
  // The main thread's stack is mapped only as far as it has grown.
  has_reserve_ = size >= 4 * reserve_size &&
                 (mprotect(end_of_stack_, reserve_size, PROT_NONE) == 0 ||
                  mmap(end_of_stack_, reserve_size, PROT_NONE,
                       MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED_NOREPLACE, -1, 0) == end_of_stack_);
}

ThreadGuard::~ThreadGuard() {
  for (const std::optional<timer_t>& timer : timers_) {
    if (timer) timer_delete(*timer);
  }
  const stack_t none{nullptr, SS_DISABLE, 0};
  if (!signal_stack_.empty()) sigaltstack(&none, nullptr);
  open_reserve();
}

void ThreadGuard::ring_after(std::chrono::nanoseconds time, Timer timer) const {
  const itimerspec once{{}, {0, time.count()}};
  if (timers_[timer]) timer_settime(*timers_[timer], 0, &once, nullptr);
}

bool ThreadGuard::is_at_end_of_stack(const void* address) const {
  const auto end = reinterpret_cast<std::uintptr_t>(end_of_stack_);
  return end != 0 &&
         reinterpret_cast<std::uintptr_t>(address) - (end - reserve_size) < 2 * reserve_size;
}

bool ThreadGuard::open_reserve() {
  if (!has_reserve_ || is_open_) return false;
  is_open_ = true;
  return mprotect(end_of_stack_, reserve_size, PROT_READ | PROT_WRITE) == 0;
}

void ThreadGuard::close_reserve() {
  if (!is_open_) return;
  is_open_ = false;
  mprotect(end_of_stack_, reserve_size, PROT_NONE);
}

bool was_allocating([[maybe_unused]] const void* context) {
  std::uintptr_t address = 0;
#if defined(__x86_64__)
  address = static_cast<std::uintptr_t>(
      static_cast<const ucontext_t*>(context)->uc_mcontext.gregs[REG_RIP]);
#elif defined(__aarch64__)
  address = static_cast<const ucontext_t*>(context)->uc_mcontext.pc;
#endif
  return allocator.first <= address && address < allocator.end;
}

bool set_stepping([[maybe_unused]] void* context, [[maybe_unused]] bool on) {
#if defined(__x86_64__)
  constexpr greg_t trap_flag = 0x100;
  greg_t& flags = static_cast<ucontext_t*>(context)->uc_mcontext.gregs[REG_EFL];
  flags = on ? flags | trap_flag : flags & ~trap_flag;
  return on;
#else
  return false;
#endif
}

}  // namespace fibsqrt::detail
