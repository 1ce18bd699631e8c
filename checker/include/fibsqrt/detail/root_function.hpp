#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <span>
#include <string>

#include "fibsqrt/detail/estimate.hpp"

// Takes a user's square root as it is written, and erases its types.

namespace fibsqrt::detail {

template <class Int>
struct RootParts {
  std::optional<Int> root = {};  ///< empty if the function gave an empty optional
  std::optional<Int> remainder = {};
};

struct RootFunction {
  std::string type;            ///< of x
  std::optional<BigInt> most;  ///< the largest x of that type
  bool is_quick = false;       ///< x is a machine integer
  std::function<RootParts<BigInt>(const BigInt&)> at;
  /// Calls it on each x in turn, and before each call stores that x. A value that an Int128 cannot
  /// hold becomes the nearest one that it can.
  std::function<void(std::span<const std::uint64_t>, RootParts<Int128>*, volatile std::uint64_t&)>
      on_each;
};

template <class Value>
concept BoostInteger =
    boost::multiprecision::is_number<Value>::value && std::numeric_limits<Value>::is_integer;

template <class Value>
concept WholeNumber = MachineInteger<Value> || BoostInteger<Value>;

template <class Value>
concept WholeValue = WholeNumber<Value> || BoostInteger<typename Value::result_type>;

template <class Int, WholeValue Value>
Int as_whole(const Value& value) {
  if constexpr (!WholeNumber<Value>) {
    return as_whole<Int>(typename Value::result_type(value));
  } else if constexpr (std::is_same_v<Int, BigInt>) {
    return static_cast<BigInt>(value);
  } else {
    constexpr auto most = static_cast<Int128>(~UInt128{0} >> 1U);
    if constexpr (!MachineInteger<Value>) {
      return static_cast<Int128>(std::clamp<BigInt>(as_whole<BigInt>(value), -most, most));
    } else if constexpr (std::is_same_v<Value, UInt128>) {
      return static_cast<Int128>(std::min<UInt128>(value, most));
    } else {
      return value;
    }
  }
}

template <class Int, class Result>
RootParts<Int> parts_of(const Result& result) {
  if constexpr (WholeValue<Result>) {
    return {as_whole<Int>(result)};
  } else if constexpr (is_optional<Result>) {
    return result ? parts_of<Int>(*result) : RootParts<Int>{};
  } else {
    const auto& [root, remainder] = result;
    return {as_whole<Int>(root), as_whole<Int>(remainder)};
  }
}

template <class Result>
constexpr bool is_root_result() {
  if constexpr (WholeValue<Result>) {
    return true;
  } else if constexpr (is_optional<Result>) {
    return is_root_result<typename Result::value_type>();
  } else if constexpr (requires { typename Result::second_type; }) {
    return WholeValue<typename Result::first_type> && WholeValue<typename Result::second_type>;
  } else {
    return std::is_class_v<Result> && !boost::multiprecision::is_number<Result>::value &&
           !requires(Result range) {
      range.data()[0], range.clear();
    };
  }
}

/// The types in the signature of a function. Remainder is the type of its second parameter.
template <class Result_ = void, class Number_ = void, class Remainder_ = void>
struct RootSignature {
  using Result = std::remove_cvref_t<Result_>;
  using Number = std::remove_cvref_t<Number_>;
  using Remainder = Remainder_;
  using Rest = std::remove_pointer_t<std::remove_reference_t<Remainder>>;

  static constexpr bool takes_remainder =
      !std::is_same_v<Rest, Remainder> && !std::is_const_v<Rest> && WholeNumber<Rest>;
  static constexpr bool has_parameters =
      !std::is_void_v<Number> && (std::is_void_v<Remainder> || takes_remainder);
};

template <class Result, class... Parameters>
requires(sizeof...(Parameters) <= 2) RootSignature<Result, Parameters...> signature_of(
    const std::function<Result(Parameters...)>& function);

template <class Function>
auto root_signature() {
  if constexpr (requires(Function function) { signature_of(std::function(function)); }) {
    return decltype(signature_of(std::function(std::declval<Function>()))){};
  } else {
    return RootSignature{};
  }
}

template <class Signature, class Int, class Function>
RootParts<Int> call_root(const Function& function, const typename Signature::Number& x) {
  if constexpr (Signature::takes_remainder) {
    // Not 0, or a function that forgets it for 0 would pass.
    typename Signature::Rest rest = 90;
    RootParts<Int> parts;
    if constexpr (std::is_pointer_v<typename Signature::Remainder>) {
      parts = parts_of<Int>(function(x, &rest));
    } else {
      parts = parts_of<Int>(function(x, rest));
    }
    parts.remainder = as_whole<Int>(rest);
    return parts;
  } else {
    return parts_of<Int>(function(x));
  }
}

/// The name and the end of a type.
template <WholeNumber Number>
RootFunction root_function_on() {
  int bits = 8 * sizeof(Number);
  bool has_sign = false;
  if constexpr (MachineInteger<Number>) {
    has_sign = static_cast<Number>(-1) < Number{1};
  } else if constexpr (std::numeric_limits<Number>::is_bounded) {
    has_sign = std::numeric_limits<Number>::is_signed;
    bits = std::numeric_limits<Number>::digits;
  } else {
    return {std::is_same_v<Number, BigInt> ? "BigInt" : "unbounded integers", {}, false, {}, {}};
  }
  // Boost keeps the sign beside the bits.
  const int value_bits = has_sign && MachineInteger<Number> ? bits - 1 : bits;
  return {(has_sign ? "int" : "uint") + std::to_string(bits) + "_t",
          (BigInt(1) << value_bits) - 1,
          MachineInteger<Number>,
          {},
          {}};
}

template <class Function>
RootFunction root_function(Function function) {
  using Signature = decltype(root_signature<Function>());
  using Number = typename Signature::Number;
  constexpr bool has_parameters = Signature::has_parameters;
  constexpr bool takes_integer = !has_parameters || WholeNumber<Number>;
  constexpr bool gives_root = !has_parameters || is_root_result<typename Signature::Result>();
  static_assert(
      has_parameters,
      "FIBSQRT_TEST_ROOT needs f(x), f(x, &remainder) or f(x, remainder) for one type of "
      "x; wrap anything else in a lambda such as [](std::uint64_t x) { return isqrt(x); }");
  static_assert(takes_integer,
                "the x of FIBSQRT_TEST_ROOT is a machine integer or an integer of "
                "Boost.Multiprecision; convert from one in a lambda");
  static_assert(gives_root,
                "FIBSQRT_TEST_ROOT needs an integer, a pair of root and remainder, or a "
                "std::optional of those; convert the result in a lambda");
  if constexpr (has_parameters && takes_integer && gives_root) {
    RootFunction erased = root_function_on<Number>();
    erased.at = [function](const BigInt& x) {
      return call_root<Signature, BigInt>(function, static_cast<Number>(x));
    };
    erased.on_each = [function](std::span<const std::uint64_t> all, RootParts<Int128>* parts,
                                volatile std::uint64_t& current) {
      for (std::uint64_t x : all) {
        current = x;
        // To the compiler this changes x, so it cannot start the call before that store.
        __asm__ volatile("" : "+r"(x) : : "memory");
        *parts++ = call_root<Signature, Int128>(function, static_cast<Number>(x));
      }
    };
    return erased;
  } else {
    return {};
  }
}

}  // namespace fibsqrt::detail
