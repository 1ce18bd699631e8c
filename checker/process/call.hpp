#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <mutex>

#include "fibsqrt/integer.hpp"

// Each call of a user's code is announced in memory that the test's parent process can read. So the
// parent knows the N, however the call ends.

namespace fibsqrt::detail {

/// On what a user's code is run: on terms, or on integers of a machine type, or on BigInt.
enum class Backend : std::uint8_t { term, machine, big };

struct CallSite {
  BigInt n;
  Backend backend = Backend::big;
};

/// The calls of one process. Memory that is all zeros is an empty log.
struct CallLog {
  /// The latest call of one thread.
  struct Slot {
    std::atomic<int> thread;  ///< its ID, or 0 if the slot is free
    std::atomic<std::uint64_t>
        edges;                      ///< counts each start and each return, so it is odd in a call
    volatile std::uint64_t offset;  ///< of the call's N from `first`
    Backend backend;
    std::size_t words;
    std::array<std::uint64_t, 8192> first;  ///< an N, from its lowest word

    bool in_call() const { return edges % 2 == 1; }
    CallSite site() const;
  };

  std::atomic<unsigned> backends;  ///< has bit w if there was a call of Backend w
  std::atomic<std::size_t> slots_used;
  std::array<Slot, 1024> slots;
};

/// Has this process announce its calls in `log` from now on.
void announce_calls_in(CallLog& log);

/// Announces one call at N, or one call after another from N on. The first Call of each backend
/// holds a lock, so lazy initialisation in the user's code is safe.
class Call {
 public:
  Call(const BigInt& n, Backend backend);
  Call(std::uint64_t n, Backend backend);
  Call(const Call&) = delete;
  Call& operator=(const Call&) = delete;
  ~Call();

  /// A loop stores here, before each call, how far that call's N is from the first.
  volatile std::uint64_t& offset() const { return slot_.offset; }

 private:
  void begin(Backend backend);

  CallLog::Slot& slot_;
  std::unique_lock<std::mutex> alone_;
};

/// The backends in which this process has called a user's code since it last asked, as
/// CallLog::backends.
unsigned take_backends_called();

}  // namespace fibsqrt::detail
