#pragma once

#include <chrono>
#include <memory>
#include <span>
#include <vector>

#include "harness/roots/promise.hpp"
#include "harness/system/trap.hpp"

// Calls a user's square root, and survives whatever it does.

namespace fibsqrt::detail {

/// An x at which a root does not keep its promise.
struct WrongRoot {
  BigInt x;
  RootParts<BigInt> parts;
  Mishap mishap = {};       ///< why there is no root
  std::string errors = {};  ///< the start of a program's standard error
};

class RootCaller {
 public:
  using Patience = std::chrono::milliseconds;

  RootCaller() = default;
  RootCaller(const RootCaller&) = delete;
  RootCaller& operator=(const RootCaller&) = delete;
  virtual ~RootCaller() = default;

  /// The first of `numbers` at which the root is wrong, or has not answered with that patience.
  virtual std::optional<WrongRoot> first_wrong(std::span<const BigInt> numbers,
                                               Patience patience) = 0;
  /// The same, which a function may do far more quickly, and from several threads.
  virtual std::optional<WrongRoot> first_wrong_word(std::span<const std::uint64_t> numbers,
                                                    Patience patience) {
    return first_wrong(std::vector<BigInt>(numbers.begin(), numbers.end()), patience);
  }

  std::string type;         ///< of x, or "" for a program
  bool is_quick = false;    ///< a call takes well under a microsecond
  bool is_program = false;  ///< each batch takes a process
  std::atomic<bool> gave_remainder = false;
};

std::shared_ptr<RootCaller> caller_of(const RootFunction& function, const Promise& promise);

/// `command` is a program and its arguments. Throws std::invalid_argument, now or on a call, if it
/// cannot be started.
std::shared_ptr<RootCaller> caller_of(const std::vector<std::string>& command,
                                      const Promise& promise);

}  // namespace fibsqrt::detail
