#include <algorithm>

#include "checker/frontend/llvm/execution.hpp"
#include "checker/frontend/llvm/vocabulary.hpp"
#include "checker/frontend/trace/walk.hpp"
#include "checker/io/error.hpp"
#include "checker/term/derived.hpp"

namespace fibsqrt::detail::ir {
namespace {

using enum Hazard::Cause;

constexpr std::size_t most_lines_run = 100'000;
/// A loop is unrolled so many times more if the search cannot tell whether it has ended.
constexpr int most_unanswered = 3;

Term all_from(const std::vector<Term>& guard, std::size_t first) {
  Term all = 1;
  for (std::size_t i = first; i < guard.size(); ++i) all = all && guard[i];
  return all;
}

/// Adds to `state` the steps of `other`.
void join(State& state, const State& other) {
  const auto is_same = [](const Term& x, const Term& y) { return &x.node() == &y.node(); };
  const auto shared = static_cast<std::size_t>(
      std::ranges::mismatch(state.guard, other.guard, is_same).in1 - state.guard.begin());
  const Term own = all_from(state.guard, shared);
  const Term others = all_from(other.guard, shared);
  const Term is_other = own.node().depth < others.node().depth ? negation(own) : others;
  state.guard.resize(shared);
  if (!is_same(negation(own), others) && !is_same(own, negation(others)))
    state.guard.push_back(own || others);
  const auto join_values = [&](auto& values, const auto& other_values) {
    std::erase_if(values, [&](const auto& it) { return !other_values.contains(it.first); });
    for (auto& [key, bytes] : values) {
      if (bytes != other_values.at(key))
        bytes = std::make_shared<const Bytes>(merged(is_other, *other_values.at(key), *bytes));
    }
  };
  join_values(state.memory, other.memory);
  join_values(state.registers, other.registers);
  for (const auto& entry : other.ended) state.ended.try_emplace(entry.first, 0);
  for (auto& [object, ended] : state.ended) {
    const Term there = other.ended.contains(object) ? other.ended.at(object) : Term(0);
    ended = chosen(is_other, from_truth(there), from_truth(ended)).term;
  }
}

void wait_at(std::size_t block, State state, std::map<std::size_t, State>& waiting) {
  if (waiting.contains(block)) return join(waiting.at(block), state);
  waiting[block] = std::move(state);
}

/// Whether a block aborts or throws, or may not be reached at all.
bool always_fails(const Block& block) {
  return block.lines.back().tokens[0] == "unreachable" || block.names("@__cxa_allocate_exception");
}

/// Every way out of a scope leads through one such block, which then goes where a variable says.
bool is_scope_exit(const Block& block) {
  return block.label.starts_with("cleanup") && block.label.find('.') == std::string_view::npos;
}

}  // namespace

std::string Execution::place() const {
  return placed_ ? metadata_.place_of(placed_->location) : "";
}

void Execution::move_to(const Line& line) {
  if (!line.location.empty()) placed_ = &line;
}

std::string Execution::rounds_text() const {
  if (rounds_ < max_decisions / 4) return "";
  return fmt::format(
      "; a loop still goes round at N = {}, after {} rounds in all, so mend it or narrow the "
      "domain",
      looping_n_, rounds_);
}

void Execution::run_block(std::size_t block, Waiting& waiting) {
  const Block& code = function().blocks[block];
  if (always_fails(code)) return fail_in(code);
  for (const Line& line : code.lines) {
    line_ = &line;
    move_to(line);
    if (++lines_run_ > most_lines_run)
      throw Unfollowable(
          fmt::format("the call has not ended after {} instructions", most_lines_run));
    if (known_lines_.insert(&line).second) require_known_instruction(module_, line);
    follow_scopes();
    follow_poison();
    const std::optional<Span> operands = require_one_order(block);
    const std::size_t first_access = accesses_.size();
    Cursor in = cursor(line.tokens);
    const std::string_view kind = in.next();
    if (kind == "br" || kind == "switch") {
      frames_.back().condition_begins[block] = operands ? operands->begin : first_access;
      return branch(in, block, waiting);
    }
    if (kind == "ret") {
      state_.registers[returned] =
          std::make_shared<const Bytes>(in.peek() == "void" ? Bytes() : operand(in).bytes);
      return wait_at(function().blocks.size(), state_, waiting);
    }
    // Since a throw is a fault, only the way on from the return of an invoke is followed.
    const std::string_view next = kind == "invoke" ? line.after("label") : "";
    if (kind != "phi" &&
        (next.empty() || !always_fails(function().blocks.at(function().index_of(next))))) {
      const auto value = std::make_shared<const Bytes>(instruction(kind, in));
      if (!line.result.empty()) state_.registers[line.result] = value;
    }
    note_span(operands, first_access);
    if (!next.empty()) return jump(block, next, 1, waiting);
  }
}

void Execution::branch(Cursor& in, std::size_t block, Waiting& waiting) {
  const auto label = [&] { return in.skip_to("label"), in.next(); };
  if (in.peek() == "label") return jump(block, label(), 1, waiting);
  const Operand subject = operand(in);
  const std::string_view first = label();
  const bool is_signed = subject.type.width > 1;
  const Integer value = number(subject, is_signed);
  if (in.accept(",")) {
    const Term holds = negation(is_equal(value, {}));
    jump(block, first, holds, waiting);
    return jump(block, label(), negation(holds), waiting);
  }
  std::vector<Term> cases;
  for (in.next(); in.peek() != "]";) {
    cases.push_back(is_equal(value, number(operand(in), is_signed)));
    jump(block, label(), cases.back(), waiting);
  }
  jump(block, first, negation(any_of(cases)), waiting);
}

Bytes Execution::phi_value(const Line& phi, const Block& from) {
  Cursor in = cursor(Tokens(phi.tokens).subspan(1));
  const Type type = in.type();
  // Each of its choices is "[ value, %block ]".
  for (in.skip_to("["); true; in.skip_to("[")) {
    Cursor value = in;
    in.skip_value();
    in.next();
    if (in.next().substr(1) == from.label) return operand_of(type, value).bytes;
  }
}

void Execution::jump(std::size_t from, std::string_view label, const Term& condition,
                     Waiting& waiting) {
  if (is_constant(condition, 0)) return;
  const std::vector<Block>& blocks = function().blocks;
  const std::size_t to = function().index_of(label);
  const Block& target = blocks.at(to);
  const State before = state_;
  if (!is_constant(condition)) state_.guard.push_back(condition);
  // The sanitizer has one trap for all its checks of a kind, which may stand before this one.
  if (always_fails(target)) {
    target.lines.back().is_check ? fail_check(blocks[from]) : fail_in(target);
  } else if (to > from || may_go_on()) {
    // A temporary of the next round has nothing to do with that of this one.
    if (to <= from) frames_.back().spans.clear();
    State next = state_;
    for (const Line& line : target.lines) {
      if (line.tokens[0] != "phi") break;
      next.registers[line.result] = std::make_shared<const Bytes>(phi_value(line, blocks[from]));
    }
    if (is_scope_exit(target) && to > from) {
      // Don't join steps at such a block: they branch again at once, with a longer term.
      const std::pair own(line_, placed_);
      state_ = std::move(next);
      run_block(to, waiting);
      std::tie(line_, placed_) = own;
    } else {
      wait_at(to, std::move(next), waiting);
    }
  }
  state_ = before;
}

/// A block that always fails. What it does before that is of no account.
void Execution::fail_in(const Block& block) {
  move_to(block.lines.back());
  const bool is_assert = block.names("@__assert_fail");
  fault(undefined, 1, is_assert ? "an assert fails" : "it aborts, throws or does not return");
}

/// A check of the sanitizer's has failed. That of an index ends in a comparison, unless the index
/// is constant. That of a << or a division stands just before it. builtin() has dealt with any
/// other.
void Execution::fail_check(const Block& checking) {
  const auto first_operand = [&](const Line& line) {
    Cursor in = cursor(Tokens(line.tokens).subspan(1));
    return operand(in);
  };
  const auto check = std::ranges::find(checking.lines, line_->tokens.at(2), &Line::result);
  if (check == checking.lines.end()) return fault(undefined, 1, "an index is outside its array");
  if (check->tokens[0] == "icmp") {
    const Operand index = first_operand(*check);
    return fault(undefined, 1, "which is outside the array", "the index " + text_of(index.token),
                 number(index, true).term);
  }
  const Line& checked =
      function().blocks.at(function().index_of(line_->after("label"))).lines.front();
  const std::string_view kind = checked.tokens[0];
  if ((kind != "shl" && kind != "sdiv" && kind != "srem") || checked.location != line_->location)
    return fault(overflow, 1, "an operation on constants overflows its signed type");
  const Operand x = first_operand(checked);
  fault(overflow, 1, fmt::format("and {} overflows its signed type", text_of(checked.result)),
        text_of(x.token), number(x, true).term);
}

/// Whether the current steps may go round a loop again, or recurse.
bool Execution::may_go_on() {
  const Term here = reached();
  if (is_constant(here) && frames_.size() <= max_decisions) return true;
  const Answer answer = reach_of(1);
  if (answer.unknown() && ++unanswered_ > most_unanswered) {
    throw Unfollowable(
        fmt::format("no solver has shown that this loop ends ({}); give it a constant count of "
                    "rounds, or narrow the domain",
                    answer.trouble));
  }
  if (answer.found()) looping_n_ = answer.instance->n;
  if (answer.found() && ++rounds_ > max_decisions) throw Unfollowable("too many paths");
  if (answer.none()) fault(undefined, 1, "a solver has wrongly said that the loop ends");
  return !answer.none();
}

Term Execution::reached() const { return all_from(state_.guard, 0); }

Answer Execution::reach_of(const Term& condition) {
  return search_.find(negation(has_failed_) && reached() && condition);
}

bool Execution::rule_out(const Term& condition) {
  if (is_constant(condition, 0)) return true;
  if (!reach_of(condition).none()) return false;
  fault(undefined, condition, "a solver has wrongly said that no step does this");
  return true;
}

void Execution::fault(Hazard::Cause cause, const Term& condition, std::string complaint,
                      std::string expression, const Term& value) {
  if (is_constant(condition, 0)) return;
  hazards_.push_back({reached() && condition, value, std::move(complaint), true, cause, place(),
                      std::move(expression)});
  has_failed_ = has_failed_ || hazards_.back().happens;
}

Bytes Execution::instruction(std::string_view kind, Cursor& in) {
  if (kind == "call" || kind == "invoke") return call_instruction(in);
  if (kind == "getelementptr") return element_address(in, false);
  if (kind == "icmp") return comparison(in);
  if (kind == "load") return load_instruction(in);
  if (kind == "store") return store_instruction(in), Bytes();
  if (kind == "declare") return declare(in), Bytes();
  if (kind == "fence") return {};
  if (kind == "alloca") {
    const Type type = in.type();
    if (in.accept(",") && in.peek() != "align") refuse("an array must have a constant length");
    Bytes pointer = allocate(type, {});
    objects_.back().is_temporary = function().is_temporary(line_->result);
    return pointer;
  }
  if (kind == "trunc" || kind == "bitcast" || kind == "ptrtoint" || kind.ends_with("ext"))
    return conversion(kind, in);
  if (kind != "select" && kind != "extractvalue") return arithmetic(kind, in);
  Operand first = operand(in);
  if (kind == "select") {
    const auto further = [&] { return in.next(), operand(in).bytes; };
    const Bytes yes = further();
    return merged(truth(first), yes, further());
  }
  while (in.accept(",") && is_number(in.peek())) {
    const auto [type, offset] = first.type.part(count_in(in.next()));
    first = {type, first.token, slice(first.bytes, offset, type.size)};
  }
  return std::move(first.bytes);
}

}  // namespace fibsqrt::detail::ir
