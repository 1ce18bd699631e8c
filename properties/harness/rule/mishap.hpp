#pragma once

#include <exception>
#include <functional>
#include <string>

#include "harness/system/trap.hpp"
#include "harness/text/text.hpp"

namespace fibsqrt::detail {

/// Calls a user's code, and says what it threw or how it trapped.
inline Mishap mishap_in(const std::function<void()>& work, const Watch& watch) {
  try {
    return trap_in(work, watch);
  } catch (const std::exception& error) {
    return {"it threw " + quote(error.what())};
  } catch (...) {
    return {"it threw something that is no std::exception"};
  }
}

}  // namespace fibsqrt::detail
