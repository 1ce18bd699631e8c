#include "checker/process/sandbox.hpp"

#include <fmt/format.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <system_error>
#include <thread>

#include "checker/process/mailbox.hpp"
#include "checker/process/process.hpp"

namespace fibsqrt::detail {
namespace {

/// A program that is started anew may take this long to come to its test, and again to exit, even
/// if the timeout of a call is less.
constexpr std::chrono::milliseconds least_time_for_a_program{10'000};

std::string ending_text(int status) {
  static const std::map<int, std::string_view> meanings{
      {SIGFPE, "it trapped with SIGFPE: a division by zero, or one that overflows"},
      {SIGILL,
       "it trapped with SIGILL: undefined behaviour, such as a division by zero or an overflow"},
      {SIGTRAP,
       "it trapped with SIGTRAP: undefined behaviour, such as a division by zero or an overflow"},
      {SIGSEGV, "it trapped with SIGSEGV: a bad address, such as one far outside a table"},
      {SIGBUS, "it trapped with SIGBUS: a bad address, such as one far outside a table"},
      {SIGABRT, "it aborted, as a failed assert or a damaged heap makes it do"}};
  if (!WIFSIGNALED(status)) {
    return fmt::format("it ended the process with exit code {}{}", WEXITSTATUS(status),
                       WEXITSTATUS(status) == 0 ? "" : ", as exit() or a sanitizer does");
  }
  const auto known = meanings.find(WTERMSIG(status));
  return known != meanings.end() ? std::string(known->second)
                                 : fmt::format("it was killed by signal {}", WTERMSIG(status));
}

/// Keeps a watchdog on each call that a child is in.
class CallWatch {
 public:
  CallWatch(int child, const Mailbox& mailbox, const Limits& limits)
      : child_(child), mailbox_(mailbox), limits_(limits) {}

  /// The fault of the first call that has passed a limit, if one has.
  Fault look() {
    const CallLog& log = mailbox_.log;
    // Each thread's position is read before and after the usage. So a call is never charged for
    // time outside it, even if this process is kept waiting between two readings.
    std::vector<Position> before(std::min(log.slots_used.load(), log.slots.size()));
    std::set<int> callers;
    for (std::size_t i = 0; i < before.size(); ++i) {
      before[i] = position_in(log.slots[i]);
      callers.insert(log.slots[i].thread);
    }
    const Usage now = usage_of(child_);
    if (mailbox_.state == Mailbox::State::asked) return look_at_program(start_, now);
    if (!baseline_) baseline_ = now.memory;
    if (mailbox_.state != Mailbox::State::serving) return look_at_program(end_, now);
    for (std::size_t i = 0; i < before.size(); ++i) {
      const CallLog::Slot& slot = log.slots[i];
      const Position position = position_in(slot);
      if (!calls_.contains(i) || calls_.at(i).first != position)
        calls_.insert_or_assign(i, std::pair(before[i], Watchdog(now, *baseline_)));
      if (position.first % 2 == 0) continue;
      std::set<int> others = callers;
      others.erase(slot.thread);
      if (Fault fault = calls_.at(i).second.look(now, limits_, others)) return fault;
    }
    return {};
  }

 private:
  /// Watches the user's program on its way to the test, or from there to its exit.
  Fault look_at_program(std::optional<Watchdog>& watchdog, const Usage& now) const {
    if (!watchdog) watchdog.emplace(now, now.memory);
    // What a program needs to start is not ours to limit.
    const std::uint64_t memory = baseline_ ? limits_.memory : std::uint64_t{1} << 50U;
    return watchdog->look(now, {std::max(limits_.timeout, least_time_for_a_program), memory});
  }

  /// It changes with each call of a thread.
  using Position = std::pair<std::uint64_t, std::uint64_t>;
  static Position position_in(const CallLog::Slot& slot) {
    return {slot.edges, std::uint64_t{slot.offset}};
  }

  int child_;
  const Mailbox& mailbox_;
  const Limits& limits_;
  std::optional<Watchdog> start_;
  std::optional<Watchdog> end_;
  std::optional<std::uint64_t> baseline_;
  std::map<std::size_t, std::pair<Position, Watchdog>> calls_;  ///< by slot
};

/// While it lives, SIGCHLD has its default action. If the user's program ignores that signal or has
/// a handler that reaps, the status of our child would be lost.
class ChildStatusKept {
 public:
  ChildStatusKept() {
    const struct sigaction by_default {};
    sigaction(SIGCHLD, &by_default, &before_);
  }
  ChildStatusKept(const ChildStatusKept&) = delete;
  ChildStatusKept& operator=(const ChildStatusKept&) = delete;
  ~ChildStatusKept() { sigaction(SIGCHLD, &before_, nullptr); }

 private:
  struct sigaction before_ {};
};

/// Waits for a child to end, and kills it if a call passes a limit. Gives that fault and the
/// status.
std::pair<Fault, int> wait_for(int child, const Mailbox& mailbox, const Limits& limits) {
  CallWatch watch(child, mailbox, limits);
  Fault fault;
  int status = 0;
  // Many children end within a few milliseconds, so the pauses start short.
  pid_t ended = 0;
  for (std::chrono::microseconds pause{250}; (ended = ::waitpid(child, &status, WNOHANG)) == 0;) {
    std::this_thread::sleep_for(pause);
    pause = std::min<std::chrono::microseconds>(2 * pause, watch_interval);
    if (!fault && pause == watch_interval) fault = watch.look();
    if (fault) ::kill(child, SIGKILL);
  }
  if (ended < 0)
    throw std::runtime_error(
        "another thread has taken the exit status of a child, so its result is unknown");
  return {fault, status};
}

/// The calls that a dead child was in, by rising N. If it was in none, the last of each thread.
std::vector<CallSite> suspects_in(const CallLog& log) {
  std::vector<CallSite> sites;
  for (const bool in_call : {true, false}) {
    for (std::size_t i = 0; i < std::min(log.slots_used.load(), log.slots.size()); ++i) {
      const CallLog::Slot& slot = log.slots[i];
      if (slot.edges > 0 && slot.in_call() == in_call) sites.push_back(slot.site());
    }
    if (!sites.empty()) break;
  }
  std::sort(sites.begin(), sites.end(), [](const auto& x, const auto& y) { return x.n < y.n; });
  return sites;
}

}  // namespace

struct Sandbox::Ending {
  std::optional<Message> reply;
  Fault fault = {};
  std::vector<CallSite> suspects = {};
};

Sandbox::Sandbox(Server server, std::optional<Limits> limits, std::optional<Relaunch> relaunch)
    : server_(std::move(server)), limits_(limits), relaunch_(std::move(relaunch)) {}

Sandbox::Ending Sandbox::in_child(const Message& request) {
  const Descriptor file(::memfd_create("fibsqrt", MFD_CLOEXEC));
  if (::ftruncate(file.number(), sizeof(Mailbox)) != 0)
    throw std::system_error(errno, std::generic_category(), "cannot share memory with a child");
  const std::shared_ptr<Mailbox> mailbox = map_mailbox(file.number());
  mailbox->write(request);
  flush_output();
  const ChildStatusKept kept;
  const pid_t parent = ::getpid();
  const pid_t child = ::fork();
  if (child < 0) throw std::system_error(errno, std::generic_category(), "cannot start a child");
  if (child == 0) {
    ::prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (::getppid() != parent) ::_exit(1);
    // The first crash has printed its message, and those that follow would only repeat it.
    become_server(*mailbox, file.number(), server_, relaunch_, has_crashed_);
  }
  auto [fault, status] = wait_for(child, *mailbox, *limits_);
  backends_ |= mailbox->log.backends;
  const Mailbox::State state = mailbox->state;
  if (state == Mailbox::State::asked && relaunch_) {
    relaunch_.reset();
    return in_child(request);
  }
  if (state == Mailbox::State::threw) throw std::runtime_error(mailbox->read().get<std::string>());
  if (state == Mailbox::State::answered) {
    if (status != 0) late_failure_ = fault ? fault.text : ending_text(status);
    return {std::optional(mailbox->read())};
  }
  has_crashed_ = true;
  // A sanitizer may pass a limit while it reports the overflow.
  if (mailbox->overflowed_stack) fault = {"it overflowed its stack"};
  if (!fault) fault = {ending_text(status)};
  std::vector<CallSite> suspects = suspects_in(mailbox->log);
  if (suspects.empty()) throw std::runtime_error("before its first call, " + fault.text);
  return {std::nullopt, fault, std::move(suspects)};
}

Response Sandbox::ask(const Message& request, const Probe& probe) {
  if (!limits_) {
    take_backends_called();
    Message reply = server_(request);
    backends_ |= take_backends_called();
    return {std::move(reply)};
  }
  const Ending ending = in_child(request);
  if (ending.reply) return {ending.reply};
  const CallSite& first = ending.suspects.front();
  // A probe of a lone call that hung would only make the user wait for the timeout again.
  if (ending.suspects.size() == 1 && (ending.fault.timed_out || first.backend == Backend::term))
    return {{}, Crash{first, ending.fault}};
  for (const CallSite& site : ending.suspects) {
    const Ending alone = probe(site) == request ? ending : in_child(probe(site));
    if (!alone.reply) return {{}, Crash{site, alone.fault}};
  }
  return {{}, Crash{first, ending.fault, false}};
}

}  // namespace fibsqrt::detail
