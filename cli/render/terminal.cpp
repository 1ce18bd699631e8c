#include "cli/render/terminal.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <sstream>

#include "checker/io/error.hpp"
#include "checker/io/text.hpp"
#include "checker/process/environment.hpp"

namespace fibsqrt::cli {
namespace {

bool is_terminal(int stream) {
  return ::isatty(stream) != 0 && detail::environment("TERM") != "dumb";
}

std::string duration_text(double seconds) {
  if (seconds < 100) return fmt::format("{:.0f} s", seconds);
  if (seconds < 6000) return fmt::format("{:.0f} min", seconds / 60);
  if (seconds < 200'000) return fmt::format("{:.1f} h", seconds / 3600);
  return fmt::format("{:.0f} days", seconds / 86'400);
}

}  // namespace

Progress::Progress(std::string task)
    : task_(std::move(task)), on_terminal_(is_terminal(STDERR_FILENO)) {}

Progress::~Progress() {
  if (shown_) static_cast<void>(std::fputs("\r\033[K", stderr));
}

void Progress::announce() {
  shown_ = on_terminal_;
  const std::string line = on_terminal_ ? task_ : "fibsqrt: running " + task_ + "\n";
  static_cast<void>(std::fputs(line.c_str(), stderr));
}

void Progress::show(double share) {
  if (!on_terminal_ || share <= 0 || Clock::now() - last_ < std::chrono::milliseconds(200)) return;
  last_ = Clock::now();
  shown_ = true;
  const double spent = std::chrono::duration<double>(last_ - start_).count();
  fmt::print(stderr, "\r\033[K{} [{:.<24}] {:.0f}%, {} left", task_,
             std::string(static_cast<std::size_t>(24 * share), '#'), 100 * share,
             duration_text(spent * (1 - share) / share));
}

std::string with_coloured_verdict(std::string_view text) {
  if (!is_terminal(STDOUT_FILENO) || detail::environment("NO_COLOR")) return std::string(text);
  const std::string_view word = text.substr(0, text.find_first_of(":, \n"));
  int colour = 33;
  if (word == "proved" || word == "holds") colour = 32;
  if (word == "refuted") colour = 31;
  return fmt::format("\033[1;{}m{}\033[0m{}", colour, word, text.substr(word.size()));
}

std::string aligned(const std::vector<std::vector<std::string>>& rows, std::string_view alignment,
                    std::string_view indent) {
  std::vector<std::size_t> widths(alignment.size());
  for (const auto& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i)
      widths[i] = std::max(widths[i], detail::width_of(row[i]));
  }
  std::string text;
  for (const auto& row : rows) {
    std::string line(indent);
    for (std::size_t i = 0; i < row.size(); ++i) {
      const std::string padding(widths[i] - detail::width_of(row[i]), ' ');
      line += (alignment[i] == '<' ? row[i] + padding : padding + row[i]) + "  ";
    }
    text += line.substr(0, line.find_last_not_of(' ') + 1) + "\n";
  }
  return text;
}

std::string fitted(std::vector<std::vector<std::string>> rows) {
  std::string text = aligned(rows, std::string(rows.empty() ? 0 : rows[0].size(), '<'), "");
  winsize size{};
  const auto is_too_long = [&](std::string_view line) {
    return detail::width_of(line) > size.ws_col;
  };
  if (::ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) != 0 || size.ws_col == 0 ||
      std::ranges::none_of(detail::split_lines(text), is_too_long))
    return text;
  text.clear();
  for (std::vector<std::string>& row : rows) {
    std::istringstream words(row.back());
    row.pop_back();
    text += fmt::format("{}\n", fmt::join(row, "  "));
    std::string line = " ";
    for (std::string word; words >> word; line += " " + word) {
      if (line.size() > 1 && is_too_long(fmt::format("{} {}", line, word)))
        text += std::exchange(line, " ") + "\n";
    }
    text += line + "\n";
  }
  return text;
}

std::string indented(std::string_view text, std::size_t margin) {
  std::string result;
  for (const std::string_view line : detail::split_lines(text)) {
    result += fmt::format("{:{}}{}\n", "", margin, line);
  }
  return result;
}

}  // namespace fibsqrt::cli
