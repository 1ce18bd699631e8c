#pragma once

#include <atomic>
#include <memory>
#include <span>
#include <vector>

#include "harness/roots/promise.hpp"
#include "harness/system/watchdog.hpp"

// Calls a user's square root, be it a function or a program, and judges what it gives.

namespace fibsqrt::detail {

/// An x at which a root does not keep its promise.
struct WrongRoot {
  BigInt x;
  RootParts<BigInt> parts;
  Fault fault = {};         ///< why there is no root
  std::string errors = {};  ///< the start of a program's standard error
  bool ends_run = false;  ///< a program crashed, hung or miscounted, which takes many runs to place
  bool repeats = true;    ///< it is wrong there too when it is called on that x alone
};

class RootCaller {
 public:
  RootCaller() = default;
  RootCaller(const RootCaller&) = delete;
  RootCaller& operator=(const RootCaller&) = delete;
  virtual ~RootCaller() = default;

  /// The first of `numbers` at which the root is wrong.
  virtual std::optional<WrongRoot> first_wrong(std::span<const BigInt> numbers) = 0;
  /// The same for rising numbers, which a function may do far more quickly, and from several
  /// threads.
  virtual std::optional<WrongRoot> first_wrong_word(std::span<const std::uint64_t> numbers) {
    return first_wrong(std::vector<BigInt>(numbers.begin(), numbers.end()));
  }

  std::string type;                           ///< of x, or "" for a program
  bool is_quick = false;                      ///< a call takes well under a microsecond
  bool is_program = false;                    ///< each batch takes a process
  std::atomic<std::uint64_t> remainders = 0;  ///< how many right results came with one
};

/// It calls the function in this process.
std::shared_ptr<RootCaller> caller_of(const RootFunction& function, const Promise& promise);

/// `command` is a program and its arguments. Throws std::invalid_argument, now or on a call, if it
/// cannot be started.
std::shared_ptr<RootCaller> caller_of(const std::vector<std::string>& command,
                                      const Promise& promise, const Limits& limits);

}  // namespace fibsqrt::detail
