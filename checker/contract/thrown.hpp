#pragma once

#include <memory>
#include <stdexcept>
#include <string>

#include "checker/io/text.hpp"
#include "fibsqrt/integer.hpp"

namespace fibsqrt::detail {

/// Why compiled code that runs in a child has given no value.
struct CallFailed : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Such code has crashed or hung at this N of a sweep. That is too slow to count at every N.
struct SweepCrashed : std::invalid_argument {
  SweepCrashed(const std::string& text, BigInt at)
      : std::invalid_argument(text), n(std::make_shared<BigInt>(std::move(at))) {}
  std::shared_ptr<const BigInt> n;
};

/// Runs a user's code. Says what it threw, or else gives "".
template <class Code>
std::string thrown_by(const Code& code) {
  try {
    code();
    return "";
  } catch (const SweepCrashed&) {
    throw;
  } catch (const CallFailed& error) {
    return error.what();
  } catch (const std::exception& error) {
    return "it threw " + quote(error.what(), 200);
  } catch (...) {
    return "it threw something that is no std::exception";
  }
}

}  // namespace fibsqrt::detail
