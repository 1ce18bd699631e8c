#include "checker/process/mailbox.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <csignal>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <sstream>
#include <system_error>

#include "checker/process/environment.hpp"
#include "checker/process/process.hpp"

namespace fibsqrt::detail {
namespace {

/// Tells a child that was started anew the descriptors of its mailbox and of the real standard
/// output, and the name of its server.
constexpr const char* child_variable = "FIBSQRT_CHILD";

/// A stack without a limit is given this one, so that endless recursion ends as an overflow.
constexpr rlim_t largest_stack = rlim_t{256} << 20U;

/// An overflow can pass the end of the stack by a whole frame.
constexpr std::uintptr_t largest_frame = std::uintptr_t{1} << 20U;

struct Inherited {
  int mailbox = -1;
  int output = -1;
  std::string server;
};

/// It is taken out of the environment, so that no program that the user's code starts sees it.
const Inherited& inherited() {
  static const Inherited found = [] {
    Inherited parts;
    std::istringstream(environment(child_variable).value_or("")) >> parts.mailbox >> parts.output >>
        parts.server;
    ::unsetenv(child_variable);
    return parts;
  }();
  return found;
}

struct StackWatch {
  Mailbox* mailbox = nullptr;
  std::uintptr_t top = 0;
  std::uintptr_t size = 0;
  struct sigaction action_before {};
  std::array<char, std::size_t{1} << 16U> signal_stack{};
} stack_watch;

/// Notes whether the stack has overflowed, and lets the signal take the course that it would have.
void note_bad_address(int signal, siginfo_t* info, void* /*context*/) {
  const auto address = reinterpret_cast<std::uintptr_t>(info->si_addr);
  const bool is_access = info->si_code > 0;
  if (is_access && stack_watch.top - address < stack_watch.size + largest_frame)
    stack_watch.mailbox->overflowed_stack = true;
  sigaction(signal, &stack_watch.action_before, nullptr);
  if (!is_access) static_cast<void>(std::raise(signal));  // an access is simply made again
}

void watch_stack(Mailbox& mailbox) {
  rlimit limit{};
  ::getrlimit(RLIMIT_STACK, &limit);
  if (limit.rlim_cur == RLIM_INFINITY) limit.rlim_cur = largest_stack;
  ::setrlimit(RLIMIT_STACK, &limit);
  stack_watch.mailbox = &mailbox;
  stack_watch.top = reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0));
  stack_watch.size = limit.rlim_cur;
  // A sanitizer brings a stack for signals of its own.
  if (stack_t before{}; sigaltstack(nullptr, &before) == 0 && before.ss_flags == SS_DISABLE) {
    const stack_t own{stack_watch.signal_stack.data(), 0, stack_watch.signal_stack.size()};
    sigaltstack(&own, nullptr);
  }
  struct sigaction action {};
  action.sa_sigaction = note_bad_address;
  action.sa_flags = SA_SIGINFO | SA_ONSTACK;
  sigaction(SIGSEGV, &action, &stack_watch.action_before);
}

void serve(Mailbox& mailbox, const Server& server) {
  announce_calls_in(mailbox.log);
  watch_stack(mailbox);
  mailbox.state = Mailbox::State::serving;
  try {
    mailbox.write(server(mailbox.read()));
    mailbox.state = Mailbox::State::answered;
  } catch (const std::exception& error) {
    mailbox.write(error.what());
    mailbox.state = Mailbox::State::threw;
  }
}

void discard_stream(int stream) {
  const int nowhere = ::open("/dev/null", O_WRONLY);
  if (nowhere == stream) return;
  ::dup2(nowhere, stream);
  ::close(nowhere);
}

/// Returns only if the program cannot be started.
void start_anew(const Relaunch& relaunch, int mailbox_file) {
  std::error_code error;
  const std::filesystem::path program = std::filesystem::read_symlink("/proc/self/exe", error);
  std::vector<std::string> words;
  std::ifstream command_line("/proc/self/cmdline");
  for (std::string word; std::getline(command_line, word, '\0');) words.push_back(word);
  if (error || words.empty() || ::chdir(relaunch.folder.c_str()) != 0) return;
  words.insert(words.end(), relaunch.more_arguments.begin(), relaunch.more_arguments.end());
  for (const std::string& name : relaunch.unset_variables) ::unsetenv(name.c_str());
  // What the program prints before and after the request, its parent has printed already.
  const int output = ::fcntl(STDOUT_FILENO, F_DUPFD, first_free_descriptor);
  discard_stream(STDOUT_FILENO);
  ::fcntl(mailbox_file, F_SETFD, 0);
  ::setenv(child_variable, fmt::format("{} {} {}", mailbox_file, output, relaunch.server).c_str(),
           1);
  ::execv(program.c_str(), pointers_to(words).data());
}

}  // namespace

void Mailbox::write(const Message& message) {
  const std::string text = message.dump(-1, ' ', false, Message::error_handler_t::replace);
  if (text.size() > bytes.size()) throw std::length_error("a test's report is too long");
  size = text.copy(bytes.data(), text.size());
}

Message Mailbox::read() const {
  return Message::parse(std::string_view(bytes.data(), std::min(size, bytes.size())));
}

std::shared_ptr<Mailbox> map_mailbox(int file) {
  void* const memory =
      ::mmap(nullptr, sizeof(Mailbox), PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
  if (memory == MAP_FAILED)
    throw std::system_error(errno, std::generic_category(), "cannot share memory with a child");
  return {static_cast<Mailbox*>(memory), [](Mailbox* it) { ::munmap(it, sizeof(Mailbox)); }};
}

void flush_output() {
  std::cout.flush();
  std::clog.flush();
  static_cast<void>(std::fflush(nullptr));
}

void discard_output() {
  const rlimit no_core_file{0, 0};
  ::setrlimit(RLIMIT_CORE, &no_core_file);
  discard_stream(STDOUT_FILENO);
  discard_stream(STDERR_FILENO);
}

void become_server(Mailbox& mailbox, int file, const Server& server,
                   const std::optional<Relaunch>& relaunch, bool quiet) {
  if (quiet) discard_output();
  try {
    if (relaunch) start_anew(*relaunch, file);
    if (!relaunch) serve(mailbox, server);
  } catch (...) {
    // Nothing may return into the parent's code. The state says how far the child got.
  }
  flush_output();
  ::_exit(0);  // the destructors of static objects are the parent's to run
}

std::optional<std::string> requested_server() {
  return inherited().server.empty() ? std::nullopt : std::optional(inherited().server);
}

void answer_parent(const Server& server) {
  // The threads' slots are in it, so it stays mapped until the process ends.
  static auto* const mailbox = new std::shared_ptr(map_mailbox(inherited().mailbox));
  ::close(inherited().mailbox);
  flush_output();
  ::dup2(inherited().output, STDOUT_FILENO);
  serve(**mailbox, server);
  flush_output();
  discard_stream(STDOUT_FILENO);
}

}  // namespace fibsqrt::detail
