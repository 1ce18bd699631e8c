#include "harness/system/process.hpp"

#include <poll.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

#include <algorithm>
#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <filesystem>
#include <sstream>

#include "harness/system/environment.hpp"

namespace fibsqrt::detail {
namespace {

constexpr std::size_t max_output = std::size_t{16} << 20;

std::array<std::atomic<int>, 64> live_groups{};

void replace_group(int from, int to) {
  for (std::atomic<int>& slot : live_groups) {
    if (int expected = from; slot.compare_exchange_strong(expected, to)) return;
  }
}

/// Between fork and exec only async-signal-safe calls are allowed.
[[noreturn]] void become(const std::vector<char*>& words, int socket, pid_t parent) {
  ::setpgid(0, 0);
#ifdef __linux__
  ::prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
  if (::getppid() == parent) {
    for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) ::dup2(socket, stream);
    ::execv(words[0], words.data());
  }
  ::_exit(127);
}

}  // namespace

Child::Child(const std::string& program, const std::vector<std::string>& arguments,
             std::string_view input)
    : input_(input) {
  std::vector<std::string> command = arguments;
  command.insert(command.begin(), program);
  std::vector<char*> words(command.size() + 1);
  std::transform(command.begin(), command.end(), words.begin(),
                 [](std::string& word) { return word.data(); });

  // A socket, unlike a pipe, can be written to a dead child without a signal.
  std::array<int, 2> ends{-1, -1};
  const pid_t parent = ::getpid();
  if (::socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) == 0) pid_ = ::fork();
  if (pid_ == 0) become(words, ends[1], parent);
  socket_ = ends[0];
  if (pid_ < 0) {
    failure_ = std::string("could not start: ") + std::strerror(errno);
    running_ = false;
  } else {
    ::setpgid(pid_, pid_);
    replace_group(0, pid_);
  }
  ::close(ends[1]);
}

Child::~Child() {
  if (running_) stop();
  ::close(socket_);
}

void Child::stop() {
  ::kill(-pid_, SIGKILL);
  replace_group(pid_, 0);
  int status = 0;
  pid_t reaped = 0;
  do {
    reaped = ::waitpid(pid_, &status, 0);
  } while (reaped < 0 && errno == EINTR);
  running_ = false;
  if (reaped < 0) {
    failure_ = "ended with an unknown status";
  } else if (WIFSIGNALED(status)) {
    failure_ = "crashed with signal " + std::to_string(WTERMSIG(status));
  } else if (WEXITSTATUS(status) != 0) {
    failure_ = "failed with exit code " + std::to_string(WEXITSTATUS(status));
  }
}

void Child::transfer() {
  if (!input_.empty()) {
    const ssize_t sent = ::send(socket_, input_.data(), input_.size(), MSG_DONTWAIT | MSG_NOSIGNAL);
    if (sent >= 0) input_.remove_prefix(static_cast<std::size_t>(sent));
    if (sent < 0 && errno != EAGAIN && errno != EINTR) input_ = {};
    if (input_.empty()) ::shutdown(socket_, SHUT_WR);
  }
  // The child is not reaped yet, so its group's id cannot pass to another process before the kill.
  siginfo_t info{};
  const bool ended =
      ::waitid(P_PID, static_cast<id_t>(pid_), &info, WEXITED | WNOHANG | WNOWAIT) != 0 ||
      info.si_pid != 0;
  std::array<char, 65536> block{};
  while (!at_end_ && output_.size() <= max_output) {
    const ssize_t size = ::recv(socket_, block.data(), block.size(), MSG_DONTWAIT);
    at_end_ = size == 0 || (size < 0 && errno != EAGAIN && errno != EINTR);
    if (size <= 0) break;
    output_.append(block.data(), static_cast<std::size_t>(size));
  }
  if (ended || output_.size() > max_output) stop();
}

void Child::pump(const std::vector<Child*>& children) {
  std::vector<pollfd> waits;
  int milliseconds = 20;
  for (const Child* child : children) {
    if (!child->running_) continue;
    const auto events = static_cast<short>(child->input_.empty() ? POLLIN : POLLIN | POLLOUT);
    if (child->at_end_) {
      milliseconds = 1;  // it is about to exit
    } else {
      waits.push_back({child->socket_, events, 0});
    }
  }
  ::poll(waits.data(), waits.size(), milliseconds);
  for (Child* child : children) {
    if (child->running_) child->transfer();
  }
}

std::string find_program(const std::string& name) {
  std::istringstream folders(environment("PATH").value_or(""));
  for (std::string folder; std::getline(folders, folder, ':');) {
    const std::filesystem::path path = std::filesystem::path(folder) / name;
    std::error_code ignored;
    if (is_regular_file(path, ignored) && ::access(path.c_str(), X_OK) == 0) return path.string();
  }
  return "";
}

void kill_children() noexcept {
  for (const std::atomic<int>& slot : live_groups) {
    if (const int group = slot.load(); group > 0) ::kill(-group, SIGKILL);
  }
}

}  // namespace fibsqrt::detail
