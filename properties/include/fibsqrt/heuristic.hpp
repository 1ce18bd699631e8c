#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

#include "fibsqrt/detail/rule.hpp"

namespace fibsqrt {

/// What a heuristic promises about its digit, once that is capped to 0..9.
struct Contract {
  int max_over = 0;
  int max_under = 0;
  /// A formula that limits the domain, such as "a >= 4". Empty means every N ≥ 100.
  std::string when = {};
};

/// A rule for the next digit, to be held to a Contract by FIBSQRT_TEST.
class Heuristic {
 public:
  /// A built-in's name or a formula. Throws std::invalid_argument if it is neither.
  static Heuristic formula(std::string_view text);

  /// A callable written like the built-in rules, for a Step of any Integer: it has no `if` on a
  /// value, and uses choose, min, max, largest_digit and smallest_digit instead. It is proved.
  template <class Callable>
  static Heuristic generic(const Callable& callable) {
    Heuristic heuristic;
    heuristic.rule_.term = detail::trace_rule(callable);
    heuristic.rule_.on_big = callable;
    return heuristic;
  }

  /// Any callable that maps a Step<std::int64_t>, a Step<BigInt> or both to an integer. It is
  /// checked, never proved. It is called from several threads at once.
  template <class Callable>
  static Heuristic opaque(Callable callable) {
    constexpr bool machine = std::is_invocable_v<const Callable&, const Step<std::int64_t>&>;
    constexpr bool big = std::is_invocable_v<const Callable&, const Step<BigInt>&>;
    static_assert(machine || big, "a heuristic takes a Step<std::int64_t> or a Step<BigInt>");
    Heuristic heuristic;
    if constexpr (big) heuristic.rule_.on_big = callable;
    if constexpr (machine) {
      heuristic.rule_.on_machine = callable;
      heuristic.rule_.on_machine_batch = [callable](std::int64_t a, std::int64_t c,
                                                    std::span<detail::Code> codes) {
        detail::run_batch(callable, a, c, codes);
      };
    }
    return heuristic;
  }

 private:
  friend detail::Rule detail::rule_of(const Heuristic& heuristic, const std::string& name);
  Heuristic() { rule_.origin = detail::Origin::callable; }

  detail::Rule rule_;
};

}  // namespace fibsqrt
