#pragma once

#include <functional>
#include <string_view>

namespace fibsqrt::detail {

/// Calls `work`, which is a user's code. If the processor traps in it, as x86 does on a division by
/// zero, `work` is abandoned without its destructors and the result says what happened. Otherwise
/// the result is empty. A trap anywhere else is handled as it was before.
std::string_view trap_in(const std::function<void()>& work);

}  // namespace fibsqrt::detail
