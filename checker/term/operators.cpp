// C++'s operators on terms, and the record that they keep while a generic rule is traced.

#include <utility>

#include "checker/term/derived.hpp"
#include "checker/term/node.hpp"
#include "checker/term/program.hpp"

namespace fibsqrt::detail {
namespace {

thread_local GuardedTerm* current_trace = nullptr;

/// Records the one operation that `build` gives, and not the pieces that it is built from.
template <class Builder>
Term recorded(const Builder& build) {
  GuardedTerm* const trace = current_trace;
  const Tracing paused(nullptr);
  const GuardedTerm operation = build();
  if (trace != nullptr) {
    if (!is_constant(operation.defined) || operation.defined.node().value == 0) {
      trace->defined = trace->defined && operation.defined;
    }
    trace->computed.insert(trace->computed.end(), operation.computed.begin(),
                           operation.computed.end());
    trace->computed.push_back({operation.value});
  }
  return operation.value;
}

GuardedTerm arithmetic(Operator op, const Term& x, const Term& y) {
  if (gives_truth(x.node().op) && gives_truth(y.node().op)) {
    if (op == Operator::bit_or) return {x || y};
    if (op == Operator::bit_xor) return {x != y};
  }
  switch (op) {
    case Operator::add: return {is_constant(y, 0) ? x : make(Op::add, {x, y})};
    case Operator::subtract: return {is_constant(y, 0) ? x : make(Op::subtract, {x, y})};
    case Operator::multiply: return {is_constant(y, 1) ? x : make(Op::multiply, {x, y})};
    case Operator::divide: return {truncated_divide(x, y), y != 0};
    case Operator::shift_left: return {x * shift_factor(y)};
    case Operator::shift_right: return {floor_divide(x, shift_factor(y))};
    case Operator::bit_and: return {bit_and(x, y)};
    case Operator::bit_or: return {x + y - bit_and(x, y)};
    case Operator::bit_xor: return {x + y - 2 * bit_and(x, y)};
    default: break;
  }
  // A machine computes the quotient on the way, and the lowest value divided by −1 overflows.
  const Term quotient = truncated_divide(x, y);
  return {x - quotient * y, y != 0, {{quotient}}};
}

/// 1 if `term` is true, else 0.
Term truth_of(const Term& term) { return gives_truth(term.node().op) ? term : term != 0; }

Term logical_and(const Term& x, const Term& y) {
  if (is_constant(x)) return x.choose(truth_of(y), 0);
  return is_constant(y) ? y.choose(truth_of(x), 0) : make(Op::logical_and, {x, y});
}

Term logical_or(const Term& x, const Term& y) {
  if (is_constant(x)) return x.choose(1, truth_of(y));
  return is_constant(y) ? y.choose(1, truth_of(x)) : make(Op::logical_or, {x, y});
}

}  // namespace

Term apply_operator(Operator op, const Term& x, const Term& y) {
  switch (op) {
    case Operator::less: return make(Op::less, {x, y});
    case Operator::less_equal: return make(Op::less_equal, {x, y});
    case Operator::equal: return make(Op::equal, {x, y});
    case Operator::logical_and: return logical_and(x, y);
    case Operator::logical_or: return logical_or(x, y);
    default: break;
  }
  if (current_trace == nullptr) return arithmetic(op, x, y).value;
  return recorded([&] { return arithmetic(op, x, y); });
}

Term Term::operator!() const { return *this == 0; }
Term Term::operator-() const { return 0 - *this; }
Term Term::operator~() const { return -1 - *this; }

Term Term::unit(int digits, const Term& radix) const {
  return recorded([&] { return unit_of(*this, digits, radix); });
}

Term Term::index_into(const std::vector<Term>& table) const {
  return recorded([&] { return entry_of(table, *this); });
}

Term Term::counted_by_halving(const Term& B, const std::function<Term(const Term&)>& holds) {
  const Term halved = count_by_halving(B, holds);
  // A solver cannot follow dozens of rounds. It need only know where they end: at an edge between
  // a digit that meets the condition and one that does not.
  const Tracing paused(nullptr);
  const Term count = uninterpreted(halved);
  return with_lemma(count, 0 <= count && count <= B && (count == 0 || holds(count - 1)) &&
                               (count == B || !holds(count)));
}

Tracing::Tracing(GuardedTerm* record) : outer_(std::exchange(current_trace, record)) {}

Tracing::~Tracing() { current_trace = outer_; }

GuardedTerm* Tracing::record() { return current_trace; }

void add_reads_and_value(GuardedTerm& record) {
  std::vector<Computed> reads;
  const Program program(record.remainder ? make(Op::logical_or, {record.value, *record.remainder})
                                         : record.value);
  for (const Instruction& instruction : program.code()) {
    if (instruction.op == Op::variable) reads.push_back({variable(instruction.variable)});
  }
  record.computed.insert(record.computed.begin(), reads.begin(), reads.end());
  record.computed.push_back({record.value});
  if (record.remainder) record.computed.push_back({*record.remainder});
}

GuardedTerm trace_rule(const std::function<Term(const Step<Term>&)>& rule, const Term& B) {
  const Step<Term> step = symbolic_step(B);
  GuardedTerm result;
  {
    const Tracing tracing(&result);
    result.value = rule(step);
  }
  add_reads_and_value(result);
  return result;
}

}  // namespace fibsqrt::detail
