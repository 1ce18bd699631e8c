#include "harness/rule/paths.hpp"

#include <array>

#include "fibsqrt/detail/traced.hpp"
#include "harness/formula/program.hpp"
#include "harness/formula/tracing.hpp"
#include "harness/rule/mishap.hpp"
#include "harness/text/error.hpp"

namespace fibsqrt::detail {

/// The code between one decision and the next, or the end.
struct Paths::Segment {
  Partial record;  ///< its value is the condition that is decided, or else the rule's result
  bool decides = false;
  std::string mishap;
  std::array<std::unique_ptr<Segment>, 2> next;  ///< for false and true; null if unexplored
};

namespace {

using Segment = Paths::Segment;

/// One call of a rule on terms.
struct Walk {
  /// The step that decides each branch. Without one, the first branch ends the call.
  std::optional<Evaluator> step;
  std::vector<std::pair<Partial, bool>> decided = {};
  Partial last = {};
  /// The call was cut off. A rule may catch the exception that does it, so this is what counts.
  bool cut_off = false;
  Mishap mishap = {};

  void run(const TracedRule& rule, const Term& B, std::chrono::milliseconds patience);
};

thread_local Walk* current_walk = nullptr;

void Walk::run(const TracedRule& rule, const Term& B, std::chrono::milliseconds patience) {
  const Step<Term> variables = symbolic_step(B);
  const Tracing tracing(&last);
  Walk* const outer = std::exchange(current_walk, this);
  mishap = mishap_in(
      [&] {
        const std::optional<Term> value = rule(variables);
        if (!value) throw std::invalid_argument("the rule gives no value");
        last.value = *value;
      },
      {patience});
  current_walk = outer;
}

/// A rule that is straight takes microseconds. One that takes longer is left to its tests.
constexpr std::chrono::milliseconds patience_for_a_look{500};

/// `yes` where the segment's condition holds, and `no` elsewhere, for two conditions.
Term either_way(const Segment& at, const Term& yes, const Term& no) {
  const Term& condition = at.record.value;
  if (is_constant(yes) && !(is_constant(no) && no.node().value == yes.node().value))
    return is_constant(yes, 0) ? !condition && no : condition || no;
  if (is_constant(no) && !is_constant(yes))
    return is_constant(no, 0) ? condition && yes : !condition || yes;
  return condition.choose(yes, no);
}

Term defined_from(const Segment* at) {
  if (at == nullptr || !at->mishap.empty()) return 0;
  if (!at->decides) return at->record.defined;
  return at->record.defined &&
         either_way(*at, defined_from(at->next[1].get()), defined_from(at->next[0].get()));
}

Term unexplored_from(const Segment* at) {
  if (at == nullptr || !at->decides) return at == nullptr;
  return either_way(*at, unexplored_from(at->next[1].get()), unexplored_from(at->next[0].get()));
}

/// Where a path has no value it gets `mark`. Without a mark, the decision for it is left out.
std::optional<Term> value_from(const Segment* at, const std::optional<Term>& mark) {
  if (at == nullptr || !at->mishap.empty()) return mark;
  if (!at->decides) return at->record.value;
  const std::optional<Term> yes = value_from(at->next[1].get(), mark);
  const std::optional<Term> no = value_from(at->next[0].get(), mark);
  if (!yes || !no) return yes ? yes : no;
  return at->record.value.choose(*yes, *no);
}

void add_computed(const Segment* at, const Term& reached, std::vector<Computed>& computed) {
  if (at == nullptr) return;
  for (const Computed& part : at->record.computed) computed.push_back({part.value, reached});
  if (!at->decides) return;
  add_computed(at->next[1].get(), reached && at->record.value, computed);
  add_computed(at->next[0].get(), reached && !at->record.value, computed);
}

/// The value of x, which is not negative, by decisions that leave no other.
BigInt pinned(const Term& x) {
  BigInt low = 0;
  BigInt end = 1;
  while (!branch_on(x < end)) low = std::exchange(end, 2 * end);
  while (end - low > 1) {
    const BigInt middle = (low + end) / 2;
    (branch_on(x < middle) ? end : low) = middle;
  }
  return low;
}

}  // namespace

bool branch_on(const Term& condition) {
  if (is_constant(condition)) return !is_constant(condition, 0);
  if (current_walk == nullptr) throw std::logic_error("a term is used outside its rule's call");
  Walk& walk = *current_walk;
  walk.cut_off = walk.cut_off || !walk.step || walk.decided.size() == max_decisions;
  if (walk.cut_off) throw HasPaths();
  const bool holds = walk.step->value_of(condition) != 0;
  walk.last.value = condition;
  walk.decided.emplace_back(std::exchange(walk.last, {}), holds);
  return holds;
}

BigInt cast_on_path(const Term& x, std::size_t bits, bool has_sign) {
  const Tracing paused(nullptr);
  const BigInt end = BigInt(1) << (has_sign ? bits - 1 : bits);
  if (x.node().never_negative || branch_on(x >= 0)) {
    if (branch_on(x < end)) return pinned(x);
    if (!has_sign) return pinned(x % end);
  } else if (has_sign && branch_on(x >= BigInt(-end))) {
    return -1 - pinned(-1 - x);
  }
  throw std::range_error("it casts a value that the type cannot hold");
}

Partial straight_definition(const TracedRule& rule, const Term& B) {
  Walk walk;
  walk.run(rule, B, patience_for_a_look);
  if (walk.cut_off || walk.mishap.trapped) throw HasPaths();
  if (walk.mishap) refuse("on terms, {}", walk.mishap.text);
  add_reads_and_value(walk.last);
  return walk.last;
}

Paths::Paths(TracedRule rule, BigInt B, std::chrono::milliseconds patience)
    : rule_(std::move(rule)), B_(std::move(B)), patience_(patience) {}

Paths::~Paths() = default;

Paths::End Paths::follow(const Step<BigInt>& step) {
  Walk walk{Evaluator(step)};
  walk.run(rule_, B_, patience_);
  if (walk.cut_off)
    throw Unexplorable(fmt::format("one path makes more than {} decisions", max_decisions));

  // The part of the walk that the tree has already must be as it was.
  std::unique_ptr<Segment>* at = &root_;
  std::size_t depth = 0;
  for (; *at; at = &(*at)->next.at(walk.decided[depth++].second ? 1 : 0)) {
    const bool decides = depth < walk.decided.size();
    const Term& value = decides ? walk.decided[depth].first.value : walk.last.value;
    if ((*at)->decides != decides || !walk.step->are_equal((*at)->record.value, value))
      throw Unexplorable("it does not depend on its step alone: two calls on one path differ");
    if (!decides) return {false, (*at)->mishap};
  }
  if (count_ == max_paths) throw Unexplorable(fmt::format("it has more than {} paths", max_paths));
  ++count_;
  for (; depth < walk.decided.size(); at = &(*at)->next.at(walk.decided[depth++].second ? 1 : 0)) {
    add_reads_and_value(walk.decided[depth].first);
    *at = std::make_unique<Segment>(Segment{std::move(walk.decided[depth].first), true});
  }
  add_reads_and_value(walk.last);
  *at = std::make_unique<Segment>(Segment{std::move(walk.last), false, walk.mishap.text});
  return {true, walk.mishap.text};
}

std::string Paths::mishap_at(const Step<BigInt>& step) const {
  Evaluator evaluator(step);
  const Segment* at = root_.get();
  while (at != nullptr && at->decides)
    at = at->next.at(evaluator.value_of(at->record.value) != 0 ? 1 : 0).get();
  return at == nullptr ? "" : at->mishap;
}

Partial Paths::joined() const {
  Partial rule{value_from(root_.get(), std::nullopt).value_or(0), defined_from(root_.get())};
  add_computed(root_.get(), 1, rule.computed);
  return rule;
}

Term Paths::unexplored() const { return unexplored_from(root_.get()); }

Term Paths::marked() const {
  return value_from(root_.get(), floor_divide(variable(Variable::a), 0)).value();
}

}  // namespace fibsqrt::detail
