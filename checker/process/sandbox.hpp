#pragma once

#include <functional>
#include <nlohmann/json.hpp>
#include <optional>
#include <string>
#include <vector>

#include "checker/process/call.hpp"
#include "checker/process/watchdog.hpp"

// Runs a user's code in child processes. Each child answers one request and ends, so no code is
// ever called again in a process in which it has crashed or hung.

namespace fibsqrt::detail {

using Message = nlohmann::ordered_json;
using Server = std::function<Message(const Message& request)>;

/// How a child starts this program anew. It then has the threads that a fork would lose, nothing of
/// what earlier tests did, and an ordinary exit, at which gcov and the sanitizers do their work.
struct Relaunch {
  std::vector<std::string> more_arguments;
  std::vector<std::string> unset_variables;
  std::string folder;
  std::string server;  ///< what requested_server() gives in the child
};

/// In a child that was started anew, the name of the server that is to answer.
std::optional<std::string> requested_server();

/// In such a child, answers the parent's request.
void answer_parent(const Server& server);

/// A call that ended its process, or for which the process was ended.
struct Crash : CallSite {
  Fault fault;
  bool repeats = true;  ///< false if the same call returned when a fresh child made it alone
};

/// Exactly one of the two is set.
struct Response {
  std::optional<Message> reply;
  std::optional<Crash> crash;
};

class Sandbox {
 public:
  /// The request that makes just one call.
  using Probe = std::function<Message(const CallSite&)>;

  /// Without `limits` there is no child and no guard. Without `relaunch`, or if the program cannot
  /// be started anew, a child is a plain fork.
  Sandbox(Server server, std::optional<Limits> limits, std::optional<Relaunch> relaunch);

  /// Has a fresh child answer `request`. If it crashes, `probe` finds out which of its threads'
  /// calls is to blame. Throws std::runtime_error if the server throws, or dies before any call.
  Response ask(const Message& request, const Probe& probe);

  bool has_called(Backend backend) const {
    return (backends_ >> static_cast<unsigned>(backend) & 1U) != 0;
  }
  /// How a child failed after it had answered, as it does when a sanitizer finds a leak; or "".
  const std::string& late_failure() const { return late_failure_; }

 private:
  struct Ending;
  Ending in_child(const Message& request);

  Server server_;
  std::optional<Limits> limits_;
  std::optional<Relaunch> relaunch_;
  bool has_crashed_ = false;
  unsigned backends_ = 0;
  std::string late_failure_;
};

}  // namespace fibsqrt::detail
