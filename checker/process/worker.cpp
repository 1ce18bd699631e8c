#include "checker/process/worker.hpp"

#include <sys/mman.h>
#include <sys/socket.h>
#include <unistd.h>

#include <system_error>

#include "checker/process/mailbox.hpp"

namespace fibsqrt::detail {
namespace {

/// Each side waits for one byte: whether to go on. The child says that by having done its job.
void tell(const Descriptor& socket, bool goes_on) {
  while (::send(socket.number(), &goes_on, 1, MSG_NOSIGNAL) < 0 && errno == EINTR) continue;
}

bool is_told_to_go_on(const Descriptor& socket) {
  bool goes_on = false;
  while (::read(socket.number(), &goes_on, 1) < 0 && errno == EINTR) continue;
  return goes_on;
}

std::array<int, 2> socket_pair() {
  std::array<int, 2> ends{};
  if (::socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0)
    throw std::system_error(errno, std::generic_category(), "cannot talk to a child");
  return ends;
}

}  // namespace

std::shared_ptr<void> shared_memory(std::size_t bytes) {
  void* const start =
      ::mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (start == MAP_FAILED)
    throw std::system_error(errno, std::generic_category(), "cannot share memory with a child");
  return {start, [bytes](void* mapped) { ::munmap(mapped, bytes); }};
}

Worker::Worker(std::function<void()> job, const Limits& limits)
    : Worker(std::move(job), limits, socket_pair()) {}

Worker::Worker(std::function<void()> job, const Limits& limits, std::array<int, 2> sockets)
    : job_(std::move(job)), limits_(limits), own_end_(sockets[0]), childs_end_(sockets[1]) {}

Worker::~Worker() {
  if (ending_.valid()) tell(own_end_, false);
}

Response Worker::supervise() {
  const auto serve = [&](const Message& /*request*/) {
    discard_output();
    while (is_told_to_go_on(childs_end_)) {
      job_();
      tell(childs_end_, true);
    }
    return Message();
  };
  // Other children have inherited the socket, so the end of this one does not close it.
  const std::shared_ptr<void> at_exit(nullptr, [&](void* /*none*/) { tell(childs_end_, false); });
  return Sandbox(serve, limits_, std::nullopt).ask({}, [](const CallSite& /*site*/) {
    return Message();
  });
}

std::optional<Crash> Worker::run() {
  if (!ending_.valid()) ending_ = std::async(std::launch::async, &Worker::supervise, this);
  tell(own_end_, true);
  return is_told_to_go_on(own_end_) ? std::nullopt : ending_.get().crash;
}

}  // namespace fibsqrt::detail
