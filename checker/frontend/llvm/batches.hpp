#pragma once

#include "checker/contract/functions.hpp"
#include "checker/frontend/llvm/translation.hpp"

// Compiles a user's file for this machine, with a loop around each function that we call.

namespace fibsqrt::detail {

/// The source of a BatchCall with that name.
std::string batch_text(const std::string& name, const Designator& function,
                       const ir::Reading& reading, bool is_c);

/// The file and then `batches`, by each of `compilers`, with the sanitizer's traps.
std::vector<Build> build_with(const Toolchain& toolchain, const std::vector<Compiler>& compilers,
                              const std::string& batches);

}  // namespace fibsqrt::detail
