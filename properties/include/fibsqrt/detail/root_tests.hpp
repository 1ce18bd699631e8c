#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "fibsqrt/detail/test_report.hpp"
#include "fibsqrt/root.hpp"

namespace fibsqrt::detail {

struct RootAnswer {
  BigInt root;
  std::optional<BigInt> remainder;
};

/// `count` numbers below 2^64, from root² + remainder on. With a stride of 0 they are consecutive.
/// Otherwise they are the first and the last N of every stride-th root.
struct Stretch {
  std::uint64_t root;
  std::uint64_t remainder;
  std::uint64_t count;
  std::uint64_t stride = 0;
};

/// A user's square root, whatever its types.
struct RootFunction {
  std::string type;            ///< of N
  std::optional<BigInt> most;  ///< the largest N of that type
  std::function<RootAnswer(const BigInt&)> at;
  /// Whether it is right on a whole stretch. It leaves the N that it tried last in the atomic.
  std::function<bool(Stretch, std::atomic<std::uint64_t>&)> is_right_on;
};

/// The tests of FIBSQRT_TEST_ROOT.
std::vector<NamedTest> root_tests(const std::string& name, const RootFunction& function);

template <class Value>
concept WholeNumber = MachineInteger<Value> || std::is_same_v<Value, BigInt>;

/// Whether `value` is `expected`, whatever its width and sign.
template <WholeNumber Value>
bool is_exactly(const Value& value, std::uint64_t expected) {
  if constexpr (MachineInteger<Value>) {
    return static_cast<UInt128>(value) == expected;  // a negative value becomes one above 2^127
  } else {
    return value == expected;
  }
}

/// Calls `visit` with the root that a function gave, and with the remainder if it gave one.
template <class Result, class Visitor>
auto with_parts(const Result& result, const Visitor& visit) {
  if constexpr (WholeNumber<Result>) {
    return visit(result);
  } else {
    static_assert(
        std::is_class_v<Result>,
        "FIBSQRT_TEST_ROOT needs a function that returns an integer, or a Root or a pair");
    const auto& [root, remainder] = result;
    return visit(root, remainder);
  }
}

/// RootFunction::is_right_on. It is a template so that the call is inlined. The right answers come
/// by counting: a root lasts for 2·root + 1 numbers.
template <class Number, class Function>
bool is_right_on(const Function& function, Stretch at, std::atomic<std::uint64_t>& current) {
  const auto matches = [&](const auto& root, const auto&... remainder) {
    return is_exactly(root, at.root) && (is_exactly(remainder, at.remainder) && ...);
  };
  for (; at.count > 0; --at.count) {
    const std::uint64_t n = at.root * at.root + at.remainder;
    current.store(n, std::memory_order_relaxed);
    std::atomic_signal_fence(std::memory_order_seq_cst);  // a trap must find this N stored
    if (!with_parts(function(static_cast<Number>(n)), matches)) return false;
    if (at.remainder < 2 * at.root) {
      at.remainder = at.stride == 0 ? at.remainder + 1 : 2 * at.root;
    } else {
      at = {at.root + std::max<std::uint64_t>(at.stride, 1), 0, at.count, at.stride};
    }
  }
  return true;
}

template <class Result, class Argument>
std::remove_cvref_t<Argument> argument_of(const std::function<Result(Argument)>& function);

template <class Function>
RootFunction root_function(Function function) {
  static_assert(
      requires { argument_of(std::function(function)); },
      "FIBSQRT_TEST_ROOT needs a function of one N of one type; wrap a template or an "
      "overload in a lambda such as [](std::uint64_t n) { return isqrt(n); }");
  using Number = decltype(argument_of(std::function(function)));
  static_assert(WholeNumber<Number>, "the N of FIBSQRT_TEST_ROOT is a machine integer or a BigInt");
  RootFunction erased{"BigInt", std::nullopt, {}, {}};
  if constexpr (MachineInteger<Number>) {
    constexpr bool has_sign = static_cast<Number>(-1) < Number{1};
    erased.type = (has_sign ? "int" : "uint") + std::to_string(8 * sizeof(Number)) + "_t";
    erased.most = (BigInt(1) << (8 * sizeof(Number) - (has_sign ? 1 : 0))) - 1;
  }
  erased.at = [function](const BigInt& n) {
    return with_parts(function(static_cast<Number>(n)),
                      [](const auto& root, const auto&... remainder) {
                        return RootAnswer{BigInt(root), {BigInt(remainder)...}};
                      });
  };
  erased.is_right_on = [function](Stretch stretch, std::atomic<std::uint64_t>& current) {
    return is_right_on<Number>(function, stretch, current);
  };
  return erased;
}

}  // namespace fibsqrt::detail
