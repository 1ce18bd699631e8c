#pragma once

#include "cli/commands/commands.hpp"

namespace fibsqrt::cli {

/// Reads the arguments of main() and runs the command that they name.
Exit run_command_line(int count, char** words);

}  // namespace fibsqrt::cli
