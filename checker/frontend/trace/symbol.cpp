// C++'s operations on symbols. A term computes on unbounded integers, so each operation records
// where a compiler would compute something else.

#include "fibsqrt/detail/symbol.hpp"

#include "checker/frontend/trace/conversions.hpp"
#include "checker/frontend/trace/walk.hpp"
#include "checker/term/node.hpp"

namespace fibsqrt::detail {
namespace {

/// Does an operation for the rule. If a term cannot express it, the walk ends.
template <class Operation>
auto followed(const Operation& operation) {
  Walk* const walk = Walk::current();
  try {
    return operation(walk ? Conversions(walk->own, walk->mixed) : Conversions());
  } catch (const std::invalid_argument& error) {
    if (walk == nullptr) throw;
    walk->stop(&Walk::obstacle, std::string("a proof cannot follow it: ") + error.what());
  }
}

/// The term of an operand, which must not come from an earlier call.
const Term& fresh(const Symbol& x) {
  Walk* const walk = Walk::current();
  if (walk != nullptr && x.call != walk->call && !is_constant(x.term)) {
    walk->stop(&Walk::obstacle,
               "it does not depend on its step alone: it keeps a value from an earlier call");
  }
  return x.term;
}

Symbol made(const Term& term, TypeSet types, bool is_recorded) {
  const Walk* const walk = Walk::current();
  return {term, types, false, is_recorded, {}, walk ? walk->call : 0};
}

/// The term of an operand whose whole value matters, so that its own type must hold it.
const Term& held(const Symbol& x, const Conversions& in) {
  in.require_held(fresh(x), x.is_recorded, in.types_of(x), "has it as");
  return x.term;
}

/// A result that the contract's type must hold, and so must the type that C++ gives it.
Symbol computed_as(const Term& term, TypeSet types, const Conversions& in) {
  in.require_held(term, true, types, "computes it as");
  return made(term, types, true);
}

/// Whether the low bits of the result depend only on the low bits of the operands.
bool is_modular(Operator op) {
  return op <= Operator::multiply || (op >= Operator::bit_and && op <= Operator::bit_xor);
}

Symbol shifted(Operator op, const Symbol& x, const Symbol& count, const Conversions& in) {
  const TypeSet types = in.common(in.types_of(x), int_type);
  const Term result = apply_operator(op, held(x, in), count_on_path(held(count, in)));
  // `x >> (8 * sizeof(Int) - 1)` spreads the sign on every signed type, whatever the count is here.
  const bool spreads_sign = op == Operator::shift_right && in.are_signed(types) &&
                            is_constant(count.term, 8 * sizeof(Symbol) - 1);
  if (!spreads_sign) in.require_shift(count.term, types);
  return computed_as(result, types, in);
}

Term bits_combined(Operator op, const Term& x, const Term& y) {
  try {
    return apply_operator(op, x, y);
  } catch (const std::invalid_argument&) {
    if (!are_disjoint_on_path(x, y)) throw;
    return op == Operator::bit_and ? Term(0) : x + y;
  }
}

Symbol combined(Operator op, const Symbol& x, const Symbol& y, bool in_place,
                const Conversions& in) {
  if (op == Operator::logical_and || op == Operator::logical_or)
    return made(apply_operator(op, held(x, in), held(y, in)), int_type, false);
  const TypeSet common = in.common(in.types_of(x), in.types_of(y));
  for (const Symbol* operand : {&x, &y}) {
    // `x & mask` is right on an unsigned type although the mask was written as a negative number.
    if (!is_modular(op) || !in.is_just_own(common)) held(*operand, in);
    fresh(*operand);
  }
  if (op == Operator::equal) {
    in.require_distinct(x.term, y.term, common);
  } else if (!is_modular(op)) {
    in.require_held(x.term, x.is_recorded, common, "converts it to");
    in.require_held(y.term, y.is_recorded, common, "converts it to");
  }
  const bool on_bits = op >= Operator::bit_and && op <= Operator::bit_xor;
  const Term result =
      on_bits ? bits_combined(op, x.term, y.term) : apply_operator(op, x.term, y.term);
  if (op >= Operator::less) return made(result, int_type, false);
  if (!in_place) return computed_as(result, common, in);
  // A built-in variable cannot take a BigInt, so one that takes an Int is at least an Int itself.
  const bool takes_own =
      !y.has_exact_type && in.common(y.types, int_type) == in.common(y.types, own_type);
  return computed_as(result, in.common(in.types_of(x), takes_own ? own_type : int_type), in);
}

}  // namespace

std::vector<Symbol> step_symbols(const Step<Term>& step, TypeSet mixed) {
  if (Walk* const walk = Walk::current()) walk->mixed = mixed;
  // A variable that matters is recorded along with the result or the decision that reads it.
  std::vector<Symbol> symbols;
  for (const Term& term : {step.a, step.r, step.b1, step.b0, step.c, step.B})
    symbols.push_back(made(term, own_type, true));
  return symbols;
}

Symbol operate_on(Operator op, const Symbol& x, const Symbol& y, bool in_place) {
  return followed([&](const Conversions& in) {
    const bool shifts = op == Operator::shift_left || op == Operator::shift_right;
    return shifts ? shifted(op, x, y, in) : combined(op, x, y, in_place, in);
  });
}

Symbol choice_of(const Symbol& condition, const Symbol& yes, const Symbol& no) {
  return followed([&](const Conversions& in) {
    // The value that is chosen is held to its type only when it is used: a search for a digit
    // starts from Int(−1), also on an unsigned type.
    const TypeSet common = in.common(in.types_of(yes), in.types_of(no));
    const bool stays_own =
        (yes.types == own_type && no.types == own_type) || in.is_just_own(common);
    const auto side = [&](const Symbol& x) { return stays_own ? fresh(x) : held(x, in); };
    const auto fits = [&](const Symbol& x) { return in.is_in_own(x.term, x.is_recorded); };
    return made(held(condition, in).choose(side(yes), side(no)), stays_own ? own_type : common,
                fits(yes) && fits(no));
  });
}

Symbol unit_symbol(const Symbol& x, int digits, const Symbol& radix, bool eager) {
  const Term term = term_given(x);
  if (!eager && !term.node().never_negative && !branch_on(term >= 0))
    throw std::domain_error("unit() is undefined here");
  return followed([&](const Conversions& in) {
    return computed_as(term.unit(digits, held(radix, in)), in.types_of(x), in);
  });
}

Symbol entry_symbol(const std::vector<Term>& table, const Symbol& index, bool eager) {
  const Term term = term_given(index);
  if (!eager && !branch_on(0 <= term && term < table.size()))
    throw std::out_of_range("the index is outside the table");
  return followed([&](const Conversions& in) {
    return computed_as(term.index_into(table), in.types_of(index), in);
  });
}

bool holds_on_path(const Symbol& condition) { return branch_on(term_given(condition)); }

BigInt value_on_path(const Symbol& x, std::size_t bits, bool has_sign) {
  return followed([&](const Conversions& in) { return cast_on_path(held(x, in), bits, has_sign); });
}

Term term_given(const Symbol& x) {
  return followed([&](const Conversions& in) { return held(x, in); });
}

Symbol own_symbol(const Term& term) { return made(term, own_type, false); }

}  // namespace fibsqrt::detail
