#pragma once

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

/// What came of a rule at one N. Only with status_chosen is there a digit to judge.
using StepStatus = std::int32_t;
inline constexpr StepStatus status_chosen = 0;
inline constexpr StepStatus status_undefined = 1;
inline constexpr StepStatus status_overflow = 2;   ///< a value does not fit the contract's type
inline constexpr StepStatus status_disagrees = 3;  ///< a generic callable differs from its own term
inline constexpr StepStatus status_outside = 4;    ///< of the domain
inline constexpr StepStatus status_bad_condition = 5;  ///< the domain's own formula is undefined
inline constexpr StepStatus status_wrong_remainder = 6;

enum class Origin { builtin, formula, callable };

/// What a callable has returned. Both are empty where it is undefined.
template <class Int>
struct RuleResult {
  std::optional<Int> digit = {};
  std::optional<Int> remainder = {};
};

/// Whether a callable's result is a pair of digit and remainder, or an optional one.
template <class Value>
inline constexpr bool has_remainder = false;
template <class Digit, class Remainder>
inline constexpr bool has_remainder<std::pair<Digit, Remainder>> = true;
template <class Value>
inline constexpr bool has_remainder<std::optional<Value>> = has_remainder<Value>;

/// The digit of a callable's result for 0, and its remainder for 1.
template <std::size_t index, class Value>
auto part_of(const Value& value) {
  if constexpr (!has_remainder<Value>) {
    return value;
  } else if constexpr (is_optional<Value>) {
    return value ? std::optional(std::get<index>(*value)) : std::nullopt;
  } else {
    return std::get<index>(value);
  }
}

/// estimate_by(), with the remainder.
template <class Result, class Callable, class Int>
[[gnu::always_inline]] inline RuleResult<Result> result_by(Callable& callable,
                                                           const Step<Int>& step) {
  if constexpr (has_remainder<std::remove_cvref_t<decltype(callable(step))>>) {
    if (step.a < least_a_of<std::remove_cv_t<Callable>>(step.B)) return {};
    const auto both = callable(step);
    RuleResult<Result> result{as_estimate<Result>(part_of<0>(both)),
                              as_estimate<Result>(part_of<1>(both))};
    return result.digit && result.remainder ? result : RuleResult<Result>();
  } else {
    return {estimate_by<Result>(callable, step)};
  }
}

/// Calls a generic callable on terms.
using TracedRule = std::function<RuleResult<Term>(const Step<Term>&)>;

/// A digit rule of any origin. A built-in and a formula have a definition, and a generic callable
/// gets one once its paths are known. A callable has `on_big`, or `on_machine` and
/// `on_machine_batch`, or all three.
struct Rule {
  std::string name;
  Origin origin = Origin::formula;
  /// The least a of its domain in base B, if it says so itself.
  std::function<Term(const Term& B)> least_a;
  std::function<GuardedTerm(const Term& B)> definition;
  std::function<RuleResult<BigInt>(const Step<BigInt>&)> on_big;
  std::function<RuleResult<BigInt>(const Step<BigInt>&)> on_machine;
  /// Calls the rule on consecutive steps from the one given, wherever the code is status_chosen. It
  /// stores each value and any remainder, or sets the code to status_undefined. Before each call it
  /// stores that step's c.
  std::function<void(const Step<std::int64_t>&, std::span<StepStatus>, std::int64_t* values,
                     std::int64_t* remainders, volatile std::uint64_t& current_c)>
      on_machine_batch;
  /// The type that those two call it on, such as "uint32", if the user has named one.
  std::string named_type = {};
  /// A generic callable on the two kinds of Traced.
  TracedRule traced;
  TracedRule traced_eagerly;
  bool gives_remainder = false;  ///< the callable does, so its contract needs no formula for that
  /// A formula of whose calls no term can be made is opaque. It runs the code of this compiler.
  std::string compiler = {};

  std::string machine_type() const { return named_type.empty() ? "int64" : named_type; }
};

/// The rule of a heuristic. A callable gets `name`; a formula is its own name.
Rule rule_of(const Heuristic& heuristic, const std::string& name);

/// The same step on a machine integer, which keeps the low bits of a number that it cannot hold.
template <class Int, class From>
[[gnu::always_inline]] inline Step<Int> narrowed(const Step<From>& step) {
  const auto to_int = [](const From& x) {
    if constexpr (MachineInteger<From>) {
      return static_cast<Int>(x);
    } else {
      return static_cast<Int>(static_cast<UInt128>(x & ~UInt128{0}));
    }
  };
  return {to_int(step.a),  to_int(step.r), to_int(step.b1),
          to_int(step.b0), to_int(step.c), to_int(step.B)};
}

/// Goes to the step of the next N, which must have the same a.
[[gnu::always_inline]] inline void advance(Step<std::int64_t>& step) {
  ++step.c;
  if (++step.b0 < step.B) return;
  step.b0 = 0;
  if (++step.b1 < step.B) return;
  step.b1 = 0;
  ++step.r;
}

/// Rule::on_machine_batch for a callable. It is a template so that the call is inlined.
template <class Int, class Callable>
[[gnu::always_inline]] inline void run_batch(const Callable& callable, Step<std::int64_t> step,
                                             std::span<StepStatus> codes, std::int64_t* values,
                                             std::int64_t* remainders,
                                             volatile std::uint64_t& current_c) {
  for (StepStatus& code : codes) {
    current_c = static_cast<std::uint64_t>(step.c);
    // To the compiler this changes the step, so it cannot start the call before that store.
    __asm__ volatile("" : "+r"(step.c));
    try {
      if (code == status_chosen) {
        const auto result = result_by<std::int64_t>(callable, narrowed<Int>(step));
        if (!result.digit) code = status_undefined;
        *values = result.digit.value_or(0);
        if (result.remainder) *remainders = *result.remainder;
      }
    } catch (...) {
      code = status_undefined;
    }
    ++values;
    ++remainders;
    advance(step);
  }
}

/// Whether the engine could call it on that type.
template <class Callable, class Int>
concept Accepts = std::is_invocable_v < const Callable&,
        const Step<Int>
& > ;

/// Gives `rule` a way to call `callable` on BigInt and on the machine integer Int, if it accepts
/// them.
template <class Int, class Callable>
void add_calls(Rule& rule, const Callable& callable) {
  rule.least_a = least_a_of<Callable, Term>;
  // It is asked on its own copy, because a generic callable need not be const.
  if constexpr (std::is_invocable_v<Callable&, const Step<BigInt>&>) {
    rule.on_big = [own = callable](const Step<BigInt>& step) mutable {
      return result_by<BigInt>(own, step);
    };
    rule.gives_remainder =
        has_remainder<std::remove_cvref_t<std::invoke_result_t<Callable&, const Step<BigInt>&>>>;
  }
  if constexpr (Accepts<Callable, Int>) {
    rule.on_machine = [own = callable](const Step<BigInt>& step) mutable {
      return result_by<BigInt>(own, narrowed<Int>(step));
    };
    rule.gives_remainder =
        has_remainder<std::remove_cvref_t<std::invoke_result_t<const Callable&, const Step<Int>&>>>;
    rule.on_machine_batch = [callable](const Step<std::int64_t>& first, std::span<StepStatus> codes,
                                       std::int64_t* values, std::int64_t* remainders,
                                       volatile std::uint64_t& current_c) {
      // The two calls do the same, but in the first the compiler knows the base.
      if (first.B != 10)
        return run_batch<Int>(callable, first, codes, values, remainders, current_c);
      run_batch<Int>(callable, {first.a, first.r, first.b1, first.b0, first.c}, codes, values,
                     remainders, current_c);
    };
  }
}

/// Whether a callable maps a Step of terms to a term. A compiler names this in any error from a
/// generic rule's body, so the name is advice.
template <class Callable>
inline constexpr bool is_generic_in_its_integer_type_or_else_opaque =
    requires(Callable& callable, const Step<Traced<Callable, false>>& step) {
  { part_of<0>(callable(step)) } -> std::convertible_to<std::optional<Traced<Callable, false>>>;
};

template <bool eager, class Callable>
TracedRule traced_rule(const Callable& callable) {
  using Int = Traced<Callable, eager>;
  return [own = callable](const Step<Term>& variables) mutable {
    const std::vector<Symbol> symbols = step_symbols(variables, mixed_types<Callable>);
    const auto at = [&](std::size_t i) { return Int(std::in_place, symbols[i]); };
    const Step<Int> step{at(0), at(1), at(2), at(3), at(4), at(5)};
    const auto term_of = [](const std::optional<Int>& x) {
      return x ? std::optional(term_given(*x)) : std::nullopt;
    };
    const auto returned = own(step);
    RuleResult<Term> result{term_of(part_of<0>(returned))};
    if constexpr (has_remainder<std::remove_const_t<decltype(returned)>>)
      result.remainder = term_of(part_of<1>(returned));
    return result;
  };
}

/// Gives `rule` the ways to call a generic callable on terms.
template <class Callable>
void add_tracing(Rule& rule, const Callable& callable) {
  rule.traced = traced_rule<false>(callable);
  rule.traced_eagerly = traced_rule<true>(callable);
}

/// "int32" for std::int32_t.
template <MachineInteger Int>
std::string type_name() {
  return (Int(-1) < Int(1) ? "int" : "uint") + std::to_string(8 * sizeof(Int));
}

}  // namespace fibsqrt::detail
