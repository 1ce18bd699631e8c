#pragma once

#include <functional>

namespace fibsqrt::detail {

/// Calls `work`, and gives false if an integer division in it traps (SIGFPE), as one by zero does
/// on x86. `work` is then abandoned without its destructors. A trap elsewhere is handled as before.
bool runs_without_trap(const std::function<void()>& work);

}  // namespace fibsqrt::detail
