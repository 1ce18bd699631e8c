#include "harness/system/process.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/resource.h>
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
constexpr std::size_t max_errors = std::size_t{1} << 20;

std::array<std::atomic<int>, 64> live_groups{};

void replace_group(int from, int to) {
  for (std::atomic<int>& slot : live_groups) {
    if (int expected = from; slot.compare_exchange_strong(expected, to)) return;
  }
}

std::vector<char*> pointers_to(std::vector<std::string>& words) {
  std::vector<char*> pointers(words.size() + 1);
  std::transform(words.begin(), words.end(), pointers.begin(),
                 [](std::string& word) { return word.data(); });
  return pointers;
}

std::vector<std::string> environment_with(const std::string& variable) {
  std::vector<std::string> all;
  for (char** entry = environ; *entry != nullptr; ++entry) all.emplace_back(*entry);
  if (!variable.empty() && !environment(variable.substr(0, variable.find('=')).c_str()))
    all.push_back(variable);
  return all;
}

/// Between fork and exec only async-signal-safe calls are allowed.
[[noreturn]] void become(const std::vector<char*>& words, const std::vector<char*>& variables,
                         rlim_t seconds, int socket, int errors, pid_t parent) {
  // With the two limits equal the signal is SIGKILL, which leaves no core file.
  const rlimit limit{seconds, seconds};
  if (seconds > 0) ::setrlimit(RLIMIT_CPU, &limit);
  ::setpgid(0, 0);
#ifdef __linux__
  ::prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
  if (::getppid() == parent) {
    for (const int stream : {STDIN_FILENO, STDOUT_FILENO}) ::dup2(socket, stream);
    ::dup2(errors, STDERR_FILENO);
    ::execve(words[0], words.data(), variables.data());
  }
  ::_exit(127);
}

}  // namespace

Child::Child(const std::string& program, const std::vector<std::string>& arguments,
             std::string_view input, const ChildSetting& setting)
    : processor_time_(setting.processor_time), input_(input) {
  std::vector<std::string> command = arguments;
  command.insert(command.begin(), program);
  std::vector<std::string> variables = environment_with(setting.variable);
  const std::vector<char*> words = pointers_to(command);
  const std::vector<char*> entries = pointers_to(variables);

  // A socket, unlike a pipe, can be written to a dead child without a signal.
  std::array<int, 2> ends{-1, -1};
  // Standard error is a pipe, since a script cannot open /dev/stderr on a socket.
  std::array<int, 2> error_ends{-1, -1};
  const pid_t parent = ::getpid();
  if (::socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) == 0 &&
      ::pipe2(error_ends.data(), O_CLOEXEC) == 0) {
    pid_ = ::fork();
  }
  if (pid_ == 0)
    become(words, entries, static_cast<rlim_t>(processor_time_.count()), ends[1], error_ends[1],
           parent);
  output_.descriptor = ends[0];
  errors_.descriptor = error_ends[0];
  if (pid_ < 0) {
    failure_ = std::string("could not start: ") + std::strerror(errno);
    running_ = false;
  } else {
    ::setpgid(pid_, pid_);
    replace_group(0, pid_);
  }
  ::close(ends[1]);
  ::close(error_ends[1]);
  for (const int ours : {ends[0], error_ends[0]}) ::fcntl(ours, F_SETFL, O_NONBLOCK);
}

Child::~Child() {
  if (running_) stop();
  ::close(output_.descriptor);
  ::close(errors_.descriptor);
}

void Child::stop() {
  ::kill(-pid_, SIGKILL);
  replace_group(pid_, 0);
  int status = 0;
  rusage usage{};
  pid_t reaped = 0;
  do {
    reaped = ::wait4(pid_, &status, 0, &usage);
  } while (reaped < 0 && errno == EINTR);
  running_ = false;
  if (reaped < 0) {
    failure_ = "ended with an unknown status";
  } else if (WIFSIGNALED(status)) {
    failure_ = "crashed with signal " + std::to_string(WTERMSIG(status));
  } else if (WEXITSTATUS(status) != 0) {
    failure_ = "failed with exit code " + std::to_string(WEXITSTATUS(status));
  }
  const auto used = std::chrono::seconds(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
                    std::chrono::microseconds(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec);
  // The system enforces the limit by a coarser count than it reports.
  out_of_time_ =
      !failure_.empty() && processor_time_.count() > 0 && 10 * used > 9 * processor_time_;
}

void Child::Channel::receive(std::size_t limit) {
  std::array<char, 65536> block{};
  for (std::size_t taken = 0; !at_end && taken <= limit;) {
    const ssize_t size = ::read(descriptor, block.data(), block.size());
    at_end = size == 0 || (size < 0 && errno != EAGAIN && errno != EINTR);
    if (size <= 0) break;
    taken += static_cast<std::size_t>(size);
    if (text.size() <= limit) text.append(block.data(), static_cast<std::size_t>(size));
  }
}

void Child::transfer() {
  if (!input_.empty()) {
    const ssize_t sent = ::send(output_.descriptor, input_.data(), input_.size(), MSG_NOSIGNAL);
    if (sent >= 0) input_.remove_prefix(static_cast<std::size_t>(sent));
    if (sent < 0 && errno != EAGAIN && errno != EINTR) input_ = {};
    if (input_.empty()) ::shutdown(output_.descriptor, SHUT_WR);
  }
  // The child is not reaped yet, so its group's id cannot pass to another process before the kill.
  siginfo_t info{};
  const bool ended =
      ::waitid(P_PID, static_cast<id_t>(pid_), &info, WEXITED | WNOHANG | WNOWAIT) != 0 ||
      info.si_pid != 0;
  output_.receive(max_output);
  errors_.receive(max_errors);
  if (ended || output_.text.size() > max_output) stop();
}

void Child::pump(const std::vector<Child*>& children) {
  std::vector<pollfd> waits;
  int milliseconds = 20;
  for (const Child* child : children) {
    if (!child->running_) continue;
    const auto events = static_cast<short>(child->input_.empty() ? POLLIN : POLLIN | POLLOUT);
    if (child->output_.at_end) {
      milliseconds = 1;  // it is about to exit
    } else {
      waits.push_back({child->output_.descriptor, events, 0});
    }
    if (!child->errors_.at_end) waits.push_back({child->errors_.descriptor, POLLIN, 0});
  }
  ::poll(waits.data(), waits.size(), milliseconds);
  for (Child* child : children) {
    if (child->running_) child->transfer();
  }
}

void Child::wait(Clock::time_point deadline) {
  while (running_ && Clock::now() < deadline) pump({this});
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
