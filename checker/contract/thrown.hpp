#pragma once

#include <exception>
#include <string>

#include "checker/io/text.hpp"

namespace fibsqrt::detail {

/// Runs a user's code. Says what it threw, or else gives "".
template <class Code>
std::string thrown_by(const Code& code) {
  try {
    code();
    return "";
  } catch (const std::exception& error) {
    return "it threw " + quote(error.what(), 200);
  } catch (...) {
    return "it threw something that is no std::exception";
  }
}

}  // namespace fibsqrt::detail
