#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

#include "fibsqrt/detail/rule.hpp"
#include "fibsqrt/detail/written_number.hpp"

namespace fibsqrt {

/// What a heuristic promises about its digit, and what the promise assumes.
struct Contract {
  int max_over = 0;
  int max_under = 0;
  /// A formula that limits the domain, such as "a >= 4". Empty means every N ≥ base².
  std::string when = {};
  /// Judge the rule's own value, not that value capped to a digit.
  bool uncapped = false;
  /// The domain ends at this N: an integer, a BigInt, or text such as "2^64".
  detail::WrittenNumber below = {};
  /// "int8" to "int128", or "uint8" to "uint128": each value that the rule reads or computes must
  /// fit it, and survive the conversions that C++ makes on it. An opaque rule cannot have one,
  /// and a generic rule must be called on it: see Heuristic::generic.
  std::string type = {};
  /// From 2 to 2^64, written as `below` is.
  detail::WrittenNumber base = 10;
};

/// A rule for the next digit, to be held to a Contract by FIBSQRT_TEST.
///
/// A callable may return what a rule for fibsqrt::root may, or a std::pair of digit and remainder.
/// A `least_a` of its type limits its domain. It is called from several threads at once.
class Heuristic {
 public:
  /// A built-in's name or a formula. Throws std::invalid_argument if it is neither.
  static Heuristic formula(std::string_view text);

  /// A callable for a Step of any Integer, in plain C++. It is called on terms, once for each path
  /// through it, and proved on those. It must give the same values on std::int64_t and on BigInt.
  ///
  /// generic<std::int32_t>(callable) calls it on that machine integer in place of std::int64_t, and
  /// makes that the `type` of its contract.
  template <class Int = void, class Callable>
  static Heuristic generic(const Callable& callable) {
    constexpr bool takes_terms = detail::is_generic_in_its_integer_type_or_else_opaque<Callable>;
    static_assert(
        takes_terms,
        "a generic rule must map a Step of any integer to an integer: take `const auto& step`, "
        "or else use Heuristic::opaque");
    Heuristic heuristic;
    if constexpr (takes_terms) detail::add_tracing(heuristic.rule_, callable);
    if constexpr (takes_terms && detail::MachineInteger<Int>) {
      static_assert(detail::Accepts<Callable, Int>,
                    "the rule must take a Step of that type, and not be mutable; fibsqrt::Integer "
                    "leaves out the unsigned types, so write `class Int` or `const auto& step`");
      detail::add_calls<Int>(heuristic.rule_, callable);
      heuristic.rule_.named_type = detail::type_name<Int>();
    } else if constexpr (takes_terms) {
      static_assert(!std::is_arithmetic_v<Int>, "a rule is run on an integer type");
      detail::add_calls<std::int64_t>(heuristic.rule_, callable);
    }
    return heuristic;
  }

  /// Any callable that takes a Step<std::int64_t>, a Step<BigInt> or both. It is proved only if
  /// its domain has an end, and every N of it is tried.
  template <class Callable>
  static Heuristic opaque(Callable callable) {
    constexpr bool takes_steps =
        detail::Accepts<Callable, std::int64_t> || detail::Accepts<Callable, BigInt>;
    static_assert(
        takes_steps,
        "an opaque rule takes a const Step<std::int64_t>& or a const Step<BigInt>&, and is "
        "not mutable: it must depend on its step alone");
    Heuristic heuristic;
    if constexpr (takes_steps) detail::add_calls<std::int64_t>(heuristic.rule_, callable);
    return heuristic;
  }

 private:
  friend detail::Rule detail::rule_of(const Heuristic& heuristic, const std::string& name);
  Heuristic() { rule_.origin = detail::Origin::callable; }

  detail::Rule rule_;
};

}  // namespace fibsqrt
