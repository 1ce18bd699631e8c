#pragma once

#include <array>
#include <atomic>
#include <memory>

#include "checker/process/sandbox.hpp"

// The memory that a sandbox shares with its child, and the child's side of their exchange.

namespace fibsqrt::detail {

struct Mailbox {
  enum class State { asked, serving, answered, threw };

  std::atomic<State> state;
  std::atomic<bool> overflowed_stack;
  CallLog log;
  std::size_t size;
  std::array<char, std::size_t{64} << 20U> bytes;  ///< the request, and then the reply

  void write(const Message& message);
  Message read() const;
};

/// Maps a file that holds a Mailbox. Only the pages that are written take any memory.
std::shared_ptr<Mailbox> map_mailbox(int file);

/// Writes out what is buffered, which a child would otherwise print again.
void flush_output();

/// From now on this process prints nothing, and leaves no core file.
void discard_output();

/// Is the child just after its fork. `file` holds `mailbox`. With `quiet`, it prints nothing.
[[noreturn]] void become_server(Mailbox& mailbox, int file, const Server& server,
                                const std::optional<Relaunch>& relaunch, bool quiet);

}  // namespace fibsqrt::detail
