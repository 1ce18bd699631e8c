#pragma once

#include <chrono>
#include <string>
#include <string_view>
#include <vector>

namespace fibsqrt::detail {

using Clock = std::chrono::steady_clock;

/// A child process in a group of its own. The whole group dies with this object, and the child
/// also with its parent.
class Child {
 public:
  /// Runs `program` without a shell. `input` must outlive the child.
  Child(const std::string& program, const std::vector<std::string>& arguments,
        std::string_view input);
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  ~Child();

  bool running() const { return running_; }
  /// "" after an exit with status 0; otherwise how it ended.
  const std::string& failure() const { return failure_; }
  /// Standard output and standard error together.
  const std::string& output() const { return output_; }

  /// Moves input and output of the children that still run, for a moment at the most.
  static void pump(const std::vector<Child*>& children);

 private:
  void transfer();
  void stop();

  int pid_ = -1;
  int socket_ = -1;
  bool running_ = true;
  bool at_end_ = false;
  std::string_view input_;
  std::string output_;
  std::string failure_;
};

/// The path of `name` on PATH, or "".
std::string find_program(const std::string& name);

/// Kills every Child's group. It is safe in a signal handler.
void kill_children() noexcept;

}  // namespace fibsqrt::detail
