#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <utility>

#include "fibsqrt/detail/estimate.hpp"
#include "fibsqrt/detail/traced.hpp"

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

/// Calls a generic callable on terms.
using TracedRule = std::function<std::optional<Term>(const Step<Term>&)>;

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
  /// A generic callable on the two kinds of Traced.
  TracedRule traced;
  TracedRule traced_eagerly;
  std::chrono::milliseconds patience{10'000};  ///< with one call, in processor time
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

/// Whether a callable maps a Step of terms to a term. A compiler names this in any error from a
/// generic rule's body, so the name is advice.
template <class Callable>
inline constexpr bool is_generic_in_its_integer_type_or_else_opaque =
    requires(Callable& callable, const Step<Traced<false>>& step) {
  { callable(step) } -> std::convertible_to<std::optional<Traced<false>>>;
};

template <bool eager, class Callable>
TracedRule traced_rule(const Callable& callable) {
  return [own = callable](const Step<Term>& s) mutable -> std::optional<Term> {
    const Step<Traced<eager>> step{s.a, s.r, s.b1, s.b0, s.c, s.B};
    const std::optional<Traced<eager>> value = own(step);
    return value ? std::optional(value->term) : std::nullopt;
  };
}

/// The term of a generic callable that has one path. For any other it throws HasPaths.
Partial straight_definition(const TracedRule& rule, const Term& B);

/// Gives `rule` the ways to call a generic callable on terms.
template <class Callable>
void add_tracing(Rule& rule, const Callable& callable) {
  rule.traced = traced_rule<false>(callable);
  rule.traced_eagerly = traced_rule<true>(callable);
  rule.definition = std::bind_front(straight_definition, rule.traced);
}

}  // namespace fibsqrt::detail
