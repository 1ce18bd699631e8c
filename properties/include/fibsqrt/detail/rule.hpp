#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <utility>

#include "fibsqrt/detail/estimate.hpp"
#include "fibsqrt/detail/term.hpp"

namespace fibsqrt {
class Heuristic;
}

namespace fibsqrt::detail {

/// What came of a rule at one N. Only with code_chosen is there a digit to judge.
using Code = std::int32_t;
inline constexpr Code code_chosen = 0;
inline constexpr Code code_undefined = 1;
inline constexpr Code code_overflow = 2;       ///< a value does not fit the contract's type
inline constexpr Code code_disagrees = 3;      ///< a generic callable differs from its own term
inline constexpr Code code_outside = 4;        ///< of the domain
inline constexpr Code code_bad_condition = 5;  ///< the domain's own formula is undefined

enum class Origin { builtin, formula, callable };

/// A digit rule of any origin. A built-in, a formula and a generic callable have a definition. A
/// callable has `on_big`, or `on_machine` and `on_machine_batch`, or all three.
struct Rule {
  std::string name;
  Origin origin = Origin::formula;
  /// The least a of its domain in base B, if it says so itself.
  std::function<Term(const Term& B)> least_a;
  std::function<Partial(const Term& B)> definition;
  std::function<std::optional<BigInt>(const Step<BigInt>&)> on_big;
  std::function<std::optional<BigInt>(const Step<std::int64_t>&)> on_machine;
  /// Calls the rule on consecutive steps from the one given, wherever the code is code_chosen. It
  /// stores each value, or sets the code to code_undefined.
  std::function<void(const Step<std::int64_t>&, std::span<Code>, std::int64_t*)> on_machine_batch;
};

/// The rule of a heuristic. A callable gets `name`; a formula is its own name.
Rule rule_of(const Heuristic& heuristic, const std::string& name);

/// Rule::on_machine_batch for a callable. It is a template so that the call is inlined.
template <class Callable>
[[gnu::always_inline]] inline void run_batch(const Callable& callable, Step<std::int64_t> step,
                                             std::span<Code> codes, std::int64_t* values) {
  for (Code& code : codes) {
    try {
      if (code == code_chosen) {
        const auto value = estimate_by<std::int64_t>(callable, step);
        if (!value) code = code_undefined;
        *values = value.value_or(0);
      }
    } catch (...) {
      code = code_undefined;
    }
    ++values;
    ++step.c;
    if (++step.b0 < step.B) continue;
    step.b0 = 0;
    if (++step.b1 < step.B) continue;
    step.b1 = 0;
    ++step.r;
  }
}

/// Whether the engine could call it on that type.
template <class Callable, class Int>
concept Accepts = std::is_invocable_v < const Callable&,
        const Step<Int>
& > ;

/// Gives `rule` a way to call `callable` on each type that it accepts.
template <class Callable>
void add_calls(Rule& rule, const Callable& callable) {
  rule.least_a = least_a_of<Callable, Term>;
  // It is asked on its own copy, because a generic callable need not be const.
  const auto call = [own = callable](const auto& step) mutable {
    return estimate_by<BigInt>(own, step);
  };
  if constexpr (std::is_invocable_v<Callable&, const Step<BigInt>&>) rule.on_big = call;
  if constexpr (Accepts<Callable, std::int64_t>) {
    rule.on_machine = call;
    rule.on_machine_batch = [callable](const Step<std::int64_t>& first, std::span<Code> codes,
                                       std::int64_t* values) {
      // The two calls do the same, but in the first the compiler knows the base.
      if (first.B != 10) return run_batch(callable, first, codes, values);
      run_batch(callable, {first.a, first.r, first.b1, first.b0, first.c}, codes, values);
    };
  }
}

/// Whether a callable maps a Step<Term> to a Term. A compiler names this in any error from a
/// generic rule's body, so the name is advice.
template <class Callable>
inline constexpr bool is_generic_with_choose_for_if_or_else_opaque =
    requires(Callable& callable, const Step<Term>& step) {
  { callable(step) } -> std::convertible_to<std::optional<Term>>;
};

template <class Callable>
Term call_on_terms(Callable& callable, const Step<Term>& step) {
  const auto result = callable(step);
  if constexpr (is_optional<std::remove_const_t<decltype(result)>>) {
    if (!result) throw std::invalid_argument("the rule gives no value on terms");
    return *result;
  } else {
    return result;
  }
}

/// Rule::definition for a generic callable.
template <class Callable>
std::function<Partial(const Term&)> definition_of(const Callable& callable) {
  return [own = callable](const Term& B) mutable {
    return trace_rule([&](const Step<Term>& step) { return call_on_terms(own, step); }, B);
  };
}

}  // namespace fibsqrt::detail
