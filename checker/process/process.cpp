#include "checker/process/process.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/resource.h>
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
#include <ctime>
#include <filesystem>
#include <sstream>
#include <tuple>
#include <utility>

#include "checker/process/environment.hpp"

namespace fibsqrt::detail {
namespace {

constexpr std::size_t max_output = std::size_t{16} << 20;
constexpr std::size_t max_errors = std::size_t{1} << 20;

/// We stop a child by its exact processor time. The system's own limit is for what the child starts
/// in turn. It is so many times ours, since on a busy machine the system's count runs ahead.
constexpr int system_limit_factor = 2;

std::array<std::atomic<int>, 1024> live_groups{};
std::atomic<bool> interrupted = false;

void replace_group(int from, int to) {
  for (std::atomic<int>& slot : live_groups) {
    if (int expected = from; slot.compare_exchange_strong(expected, to)) return;
  }
}

std::chrono::seconds processor_time_of(pid_t process) {
  clockid_t clock{};
  timespec used{};
  if (::clock_getcpuclockid(process, &clock) == 0) ::clock_gettime(clock, &used);
  return std::chrono::seconds(used.tv_sec);
}

/// The end that is read, and the end that is written. Both are −1 if there can be no more pipes.
std::array<Descriptor, 2> open_pipe() {
  std::array<int, 2> ends{-1, -1};
  std::ignore = ::pipe2(ends.data(), O_CLOEXEC);
  return {Descriptor(ends[0]), Descriptor(ends[1])};
}

std::vector<std::string> environment_with(const std::string& variable) {
  std::vector<std::string> all;
  for (char** entry = environ; *entry != nullptr; ++entry) all.emplace_back(*entry);
  if (!variable.empty() && !environment(variable.substr(0, variable.find('=')).c_str()))
    all.push_back(variable);
  return all;
}

/// `streams` become its standard ones. It starts once it has read one byte of its input. If it
/// cannot start, it writes errno to `report`.
/// Between fork and exec only async-signal-safe calls are allowed.
[[noreturn]] void become(const std::vector<char*>& words, const std::vector<char*>& variables,
                         const std::string& folder, rlim_t seconds,
                         const std::array<int, 3>& streams, int report, pid_t parent) {
  // With the two limits equal the signal is SIGKILL, which leaves no core file.
  const rlimit limit{seconds, seconds};
  if (seconds > 0) ::setrlimit(RLIMIT_CPU, &limit);
  ::setpgid(0, 0);
#ifdef __linux__
  ::prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
  if (char go = 0; ::getppid() == parent && ::read(streams[0], &go, 1) == 1) {
    for (std::size_t i = 0; i < streams.size(); ++i) ::dup2(streams[i], static_cast<int>(i));
    if (folder.empty() || ::chdir(folder.c_str()) == 0)
      ::execve(words[0], words.data(), variables.data());
    const int error = errno;
    [[maybe_unused]] const ssize_t written = ::write(report, &error, sizeof error);
  }
  ::_exit(127);
}

}  // namespace

Descriptor::Descriptor(int number) : number_(number) {
  if (number < 0 || number >= first_free_descriptor) return;
  number_ = ::fcntl(number, F_DUPFD_CLOEXEC, first_free_descriptor);
  ::close(number);
}

Descriptor& Descriptor::operator=(Descriptor&& other) noexcept {
  std::swap(number_, other.number_);
  return *this;
}

Descriptor::~Descriptor() {
  if (number_ >= 0) ::close(number_);
}

std::vector<char*> pointers_to(std::vector<std::string>& words) {
  std::vector<char*> pointers(words.size() + 1);
  std::transform(words.begin(), words.end(), pointers.begin(),
                 [](std::string& word) { return word.data(); });
  return pointers;
}

Child::Child(const std::string& program, const std::vector<std::string>& arguments,
             std::string_view input, const ChildSetting& setting)
    : processor_time_(setting.processor_time), input_(input) {
  std::vector<std::string> command = arguments;
  command.insert(command.begin(), program);
  std::vector<std::string> variables = environment_with(setting.variable);
  const std::vector<char*> words = pointers_to(command);
  const std::vector<char*> entries = pointers_to(variables);

  input_ends_ = open_pipe();
  std::array<Descriptor, 2> output = open_pipe();
  std::array<Descriptor, 2> errors = open_pipe();
  std::array<Descriptor, 2> report = open_pipe();
  const pid_t parent = ::getpid();
  const auto is_open = [](const std::array<Descriptor, 2>& ends) {
    return ends[0].number() >= 0 && ends[1].number() >= 0;
  };
  if (is_open(input_ends_) && is_open(output) && is_open(errors) && is_open(report))
    pid_ = ::fork();
  if (pid_ == 0) {
    become(words, entries, setting.folder,
           static_cast<rlim_t>(system_limit_factor * processor_time_.count()),
           {input_ends_[0].number(), output[1].number(), errors[1].number()}, report[1].number(),
           parent);
  }
  int error = pid_ < 0 ? errno : 0;
  for (Descriptor* theirs : {&output[1], &errors[1], &report[1]}) *theirs = Descriptor();
  output_.descriptor = std::move(output[0]);
  errors_.descriptor = std::move(errors[0]);
  for (const Descriptor* ours : {&input_ends_[1], &output_.descriptor, &errors_.descriptor})
    ::fcntl(ours->number(), F_SETFL, O_NONBLOCK);
  if (pid_ > 0) {
    ::setpgid(pid_, pid_);
    replace_group(0, pid_);
    // Either kill_children will find this group, or we see here that it has been called.
    if (interrupted || ::write(input_ends_[1].number(), "", 1) != 1) error = ECANCELED;
    while (error == 0 && ::read(report[0].number(), &error, sizeof error) < 0 && errno == EINTR)
      continue;
    if (error != 0) stop();
  }
  if (error == 0) return;
  failure_ = std::string("could not start: ") + std::strerror(error);
  running_ = false;
  pid_ = -1;
}

Child::~Child() {
  if (running_) stop();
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
  out_of_time_ = !failure_.empty() && processor_time_.count() > 0 && used >= processor_time_;
}

void Child::Channel::receive(std::size_t limit) {
  std::array<char, 65536>
      block;  // NOLINT(*-member-init): clearing it would cost more than a short read
  for (std::size_t taken = 0; !at_end && taken <= limit;) {
    const ssize_t size = ::read(descriptor.number(), block.data(), block.size());
    at_end = size == 0 || (size < 0 && errno != EAGAIN && errno != EINTR);
    if (size <= 0) break;
    taken += static_cast<std::size_t>(size);
    if (text.size() <= limit) text.append(block.data(), static_cast<std::size_t>(size));
  }
}

void Child::transfer() {
  if (const int end = input_ends_[1].number(); end >= 0) {
    const ssize_t sent = ::write(end, input_.data() + sent_, input_.size() - sent_);
    sent_ += static_cast<std::size_t>(std::max<ssize_t>(sent, 0));
    if (sent_ == input_.size()) input_ends_[1] = Descriptor();
  }
  // The child is not reaped yet, so its group's id cannot pass to another process before the kill.
  siginfo_t info{};
  const bool ended =
      ::waitid(P_PID, static_cast<id_t>(pid_), &info, WEXITED | WNOHANG | WNOWAIT) != 0 ||
      info.si_pid != 0;
  output_.receive(max_output);
  errors_.receive(max_errors);
  const bool floods = output_.text.size() > max_output;
  const bool overruns =
      !ended && processor_time_.count() > 0 && processor_time_of(pid_) >= processor_time_;
  if (ended || floods || overruns) stop();
  if (overruns && !failure_.empty()) out_of_time_ = true;
  if (floods) failure_ = "printed more than 16 MiB";
}

void Child::pump(const std::vector<Child*>& children, std::chrono::milliseconds longest) {
  std::vector<pollfd> waits;
  auto milliseconds = static_cast<int>(longest.count());
  for (const Child* child : children) {
    if (!child->running_) continue;
    if (const int end = child->input_ends_[1].number(); end >= 0)
      waits.push_back({end, POLLOUT, 0});
    if (child->output_.at_end) {
      milliseconds = std::min(milliseconds, 1);  // it is about to exit
    } else {
      waits.push_back({child->output_.descriptor.number(), POLLIN, 0});
    }
    if (!child->errors_.at_end) waits.push_back({child->errors_.descriptor.number(), POLLIN, 0});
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
  interrupted = true;
  for (const std::atomic<int>& slot : live_groups) {
    if (const int group = slot.load(); group > 0) ::kill(-group, SIGKILL);
  }
}

}  // namespace fibsqrt::detail
