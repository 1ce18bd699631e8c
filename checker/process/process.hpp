#pragma once

#include <array>
#include <chrono>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "checker/process/deadline.hpp"

namespace fibsqrt::detail {

/// The descriptors below this one are the standard streams.
inline constexpr int first_free_descriptor = 3;

/// An open file, which is closed with this object. If the user has closed a standard stream, the
/// system hands out its number again, and a child's own stream would replace the file. So it is
/// moved to a higher number.
class Descriptor {
 public:
  /// Takes over `number`, which may be −1 for none. It must be closed on exec.
  explicit Descriptor(int number = -1);
  Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  Descriptor& operator=(Descriptor&& other) noexcept;
  ~Descriptor();

  int number() const { return number_; }

 private:
  int number_;
};

/// `words` as execve takes them.
std::vector<char*> pointers_to(std::vector<std::string>& words);

struct ChildSetting {
  std::chrono::seconds processor_time{0};  ///< it is killed after so much, unless that is 0
  std::string variable = {};               ///< NAME=VALUE for its environment, unless ours has NAME
  std::string folder = {};                 ///< in which it runs, if not in ours
};

/// A child process in a group of its own. The whole group dies with this object, and the child
/// also with its parent.
class Child {
 public:
  /// Runs `program` without a shell.
  Child(const std::string& program, const std::vector<std::string>& arguments,
        std::string_view input, const ChildSetting& setting = {});
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  ~Child();

  bool started() const { return pid_ > 0; }
  int id() const { return pid_; }
  bool running() const { return running_; }
  /// "" after an exit with status 0; otherwise how it ended.
  const std::string& failure() const { return failure_; }
  /// Whether it was killed for its processor time.
  bool out_of_time() const { return out_of_time_; }
  const std::string& output() const { return output_.text; }
  /// The start of its standard error.
  const std::string& errors() const { return errors_.text; }

  /// Lets it run until it ends or `deadline` has come.
  void wait(Clock::time_point deadline);

  /// Moves input and output of the children that still run. It waits at most `longest` for any.
  static void pump(const std::vector<Child*>& children,
                   std::chrono::milliseconds longest = std::chrono::milliseconds(20));

 private:
  struct Channel {
    Descriptor descriptor;
    bool at_end = false;
    std::string text;

    /// Takes what has arrived, and keeps it until `text` has passed `limit`.
    void receive(std::size_t limit);
  };

  void transfer();
  void stop();

  int pid_ = -1;
  bool running_ = true;
  bool out_of_time_ = false;
  std::chrono::seconds processor_time_;
  std::string input_;
  std::size_t sent_ = 0;
  /// We keep the end that is read too, so that writing to a dead child raises no signal.
  std::array<Descriptor, 2> input_ends_;
  Channel output_;
  Channel errors_;
  std::string failure_;
};

/// The path of `name` on PATH, or "".
std::string find_program(const std::string& name);

/// Kills every Child's group, and lets no further Child start. It is safe in a signal handler.
void kill_children() noexcept;

}  // namespace fibsqrt::detail
