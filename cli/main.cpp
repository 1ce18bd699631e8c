#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <iostream>
#include <stdexcept>
#include <system_error>

#include "checker/io/file.hpp"
#include "checker/process/process.hpp"
#include "checker/process/scratch_folder.hpp"
#include "cli/command_line.hpp"

namespace {

using fibsqrt::cli::Exit;

/// Solvers run in process groups of their own, which a signal to us does not reach.
void stop_solvers_and_die(int signal) {
  fibsqrt::detail::kill_children();
  fibsqrt::detail::remove_scratch_folder();
  static_cast<void>(std::raise(signal));
}

void handle_signals() {
  struct sigaction action {};
  action.sa_handler = stop_solvers_and_die;
  action.sa_flags = static_cast<int>(SA_RESETHAND);
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    struct sigaction before {};
    sigaction(signal, nullptr, &before);
    if (before.sa_handler != SIG_IGN) sigaction(signal, &action, nullptr);  // nohup ignores one
  }
  static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));  // a write then fails, and we say so
  static_cast<void>(std::signal(SIGCHLD, SIG_DFL));  // or a solver's exit status would be lost
}

Exit fail(Exit exit, std::string_view kind, std::string_view message) {
  std::cerr << "fibsqrt: " << kind << message << '\n';
  return exit;
}

Exit guarded(int count, char** words) {
  try {
    const Exit exit = fibsqrt::cli::run_command_line(count, words);
    if (std::fflush(stdout) == 0 && std::ferror(stdout) == 0) return exit;
    return fail(Exit::bad_input, "cannot write the output: ", std::strerror(errno));
  } catch (const std::invalid_argument& error) {
    return fail(Exit::bad_input, "", error.what());
  } catch (const std::system_error& error) {
    return fail(Exit::bad_input, "", error.what());
  } catch (const std::bad_alloc&) {
    return fail(Exit::bad_input, "", "out of memory");
  } catch (const std::exception& error) {
    return fail(Exit::not_as_expected, "internal error: ", error.what());
  }
}

}  // namespace

int main(int count, char** words) {
  handle_signals();
  fibsqrt::detail::guard_inputs();
  return static_cast<int>(guarded(count, words));
}
