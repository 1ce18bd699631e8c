#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <utility>

#include "fibsqrt/detail/term.hpp"

namespace fibsqrt {
class Heuristic;
}

namespace fibsqrt::detail {

/// What a rule does at one N: a digit 0..9, or one of the codes below.
using Code = std::int32_t;
inline constexpr Code code_undefined = 10;
inline constexpr Code code_outside = 11;
inline constexpr Code code_bad_condition = 12;  ///< the domain's own formula is undefined

enum class Origin { builtin, formula, callable };

/// A digit rule of any origin. A built-in, a formula and a generic callable have a term. An opaque
/// callable has `on_big`, or `on_machine` and `on_machine_batch`, or all three.
struct Rule {
  std::string name;
  Origin origin = Origin::formula;
  int least_a = 0;
  std::optional<Partial> term;
  std::function<BigInt(const Step<BigInt>&)> on_big;
  std::function<BigInt(const Step<std::int64_t>&)> on_machine;
  /// Given a and a first c, replaces each code of 0 by the rule's for c, c + 1 and so on.
  std::function<void(std::int64_t, std::int64_t, std::span<Code>)> on_machine_batch;
};

/// The rule of a heuristic. A callable gets `name`; a formula is its own name.
Rule rule_of(const Heuristic& heuristic, const std::string& name);

/// Rule::on_machine_batch for a callable. It is a template so that the call is inlined.
template <class Callable>
void run_batch(const Callable& callable, std::int64_t a, std::int64_t c, std::span<Code> codes) {
  Step<std::int64_t> step{a, c / 100, c / 10 % 10, c % 10, c};
  for (Code& code : codes) {
    try {
      if (code == 0) {
        const auto value = callable(std::as_const(step));
        code = value > 9 ? 9 : static_cast<Code>(value > 0 ? value : decltype(value){0});
      }
    } catch (...) {
      code = code_undefined;
    }
    ++step.c;
    if (++step.b0 < 10) continue;
    step.b0 = 0;
    if (++step.b1 < 10) continue;
    step.b1 = 0;
    ++step.r;
  }
}

}  // namespace fibsqrt::detail
