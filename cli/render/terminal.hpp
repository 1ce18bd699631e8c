#pragma once

#include <chrono>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace fibsqrt::cli {

/// A line on standard error with the share done and the time left. It shows only on a terminal,
/// and is gone once this object is.
class Progress {
 public:
  explicit Progress(std::string task);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();

  /// Names the task at once. Where standard error is no terminal, that line stays.
  void announce();
  void show(double share);

 private:
  using Clock = std::chrono::steady_clock;
  std::string task_;
  bool on_terminal_;
  bool shown_ = false;
  Clock::time_point start_ = Clock::now();
  Clock::time_point last_ = start_;
};

/// `text` with its first word, a verdict, in colour if standard output is a terminal that wants it.
std::string with_coloured_verdict(std::string_view text);

/// Rows of cells as aligned lines. `alignment` has '<' or '>' for each column.
std::string aligned(const std::vector<std::vector<std::string>>& rows, std::string_view alignment,
                    std::string_view indent = "  ");

/// Left-aligned rows for standard output. On a terminal that is too narrow for them, each last cell
/// goes under its row, in lines that fit.
std::string fitted(std::vector<std::vector<std::string>> rows);

/// Each line of `text` after `margin` spaces.
std::string indented(std::string_view text, std::size_t margin);

}  // namespace fibsqrt::cli
