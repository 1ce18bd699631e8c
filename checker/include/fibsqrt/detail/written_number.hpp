#pragma once

#include <string>
#include <utility>

#include "fibsqrt/integer.hpp"

namespace fibsqrt::detail {

/// A number of a contract: an integer, a BigInt, or text such as "2^64". It is read, and refused if
/// need be, when the tests are declared.
struct WrittenNumber {
  std::string text;

  WrittenNumber() = default;
  WrittenNumber(const char* written) : text(written) {}
  WrittenNumber(std::string written) : text(std::move(written)) {}
  WrittenNumber(const BigInt& value) : text(value.str()) {}
  template <MachineInteger Value>
  WrittenNumber(Value value) : WrittenNumber(BigInt(value)) {}
};

}  // namespace fibsqrt::detail
