#include "checker/process/call.hpp"

#include <sys/syscall.h>
#include <unistd.h>

#include <memory>
#include <stdexcept>

namespace fibsqrt::detail {
namespace {

CallLog* shared_log = nullptr;
std::atomic<unsigned> backends_called = 0;
std::atomic<unsigned> backends_returned = 0;
std::mutex first_call;

/// A thread's slot, for as long as the thread lives. Without a log it has one that nobody reads.
class OwnSlot {
 public:
  OwnSlot() = default;
  OwnSlot(const OwnSlot&) = delete;
  OwnSlot& operator=(const OwnSlot&) = delete;
  ~OwnSlot() {
    // exit() comes here from within a call. No other thread may then take the slot, and lose its N.
    if (slot_ != nullptr && !slot_->in_call()) slot_->thread = 0;
  }

  CallLog::Slot& get() {
    if (slot_ == nullptr || log_ != shared_log) claim();
    return *slot_;
  }

 private:
  void claim() {
    log_ = shared_log;
    if (log_ == nullptr) {
      unread_ = std::make_unique<CallLog::Slot>();
      slot_ = unread_.get();
      return;
    }
    const auto thread = static_cast<int>(::syscall(SYS_gettid));
    for (std::size_t i = 0;; ++i) {
      if (std::size_t used = i; log_->slots_used == i)
        log_->slots_used.compare_exchange_strong(used, i + 1);
      slot_ = &log_->slots.at(i);
      if (int none = 0; slot_->thread.compare_exchange_strong(none, thread)) return;
    }
  }

  CallLog* log_ = nullptr;
  CallLog::Slot* slot_ = nullptr;
  std::unique_ptr<CallLog::Slot> unread_;
};

thread_local OwnSlot own_slot;

unsigned bit_of(Backend backend) { return 1U << static_cast<unsigned>(backend); }

/// Only the slot's own thread writes the count, so it needs no locked instruction.
void count_edge(CallLog::Slot& slot) {
  slot.edges.store(slot.edges.load(std::memory_order_relaxed) + 1, std::memory_order_release);
}

}  // namespace

CallSite CallLog::Slot::site() const {
  BigInt n = 0;
  for (std::size_t i = std::min(words, first.size()); i-- > 0;) n = (n << 64) + first[i];
  return {n + std::uint64_t{offset}, backend};
}

void announce_calls_in(CallLog& log) {
  shared_log = &log;
  backends_called = backends_returned = 0;
  // A thread of the parent may have held it at the fork.
  std::construct_at(&first_call);
}

Call::Call(const BigInt& n, Backend backend) : slot_(own_slot.get()) {
  if (n != 0 && msb(n) / 64 >= slot_.first.size())
    throw std::length_error("an N of over 150,000 digits is too long to call a user's code on");
  slot_.words =
      static_cast<std::size_t>(export_bits(n, slot_.first.data(), 64, false) - slot_.first.data());
  begin(backend);
}

Call::Call(std::uint64_t n, Backend backend) : slot_(own_slot.get()) {
  slot_.words = 1;
  slot_.first[0] = n;
  begin(backend);
}

void Call::begin(Backend backend) {
  if ((backends_returned & bit_of(backend)) == 0) {
    alone_ = std::unique_lock(first_call);
    backends_called |= bit_of(backend);
    if (shared_log != nullptr) shared_log->backends |= bit_of(backend);
  }
  slot_.offset = 0;
  slot_.backend = backend;
  count_edge(slot_);
}

Call::~Call() {
  count_edge(slot_);
  if (alone_) backends_returned |= bit_of(slot_.backend);
}

unsigned take_backends_called() {
  backends_returned = 0;
  return backends_called.exchange(0);
}

}  // namespace fibsqrt::detail
