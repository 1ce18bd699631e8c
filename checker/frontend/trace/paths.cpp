#include "checker/frontend/trace/paths.hpp"

#include <array>

#include "checker/io/error.hpp"
#include "checker/term/node.hpp"
#include "checker/term/program.hpp"

namespace fibsqrt::detail {

/// The code between one decision and the next, or the end.
struct Paths::Segment {
  GuardedTerm record;  ///< its value is the condition that is decided, or else the rule's result
  bool decides = false;
  std::string fault;
  std::array<std::unique_ptr<Segment>, 2> next;  ///< for false and true; null if unexplored
};

namespace {

using Segment = Paths::Segment;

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
  if (at == nullptr || !at->fault.empty()) return 0;
  if (!at->decides) return at->record.defined;
  return at->record.defined &&
         either_way(*at, defined_from(at->next[1].get()), defined_from(at->next[0].get()));
}

Term unexplored_from(const Segment* at) {
  if (at == nullptr || !at->decides) return at == nullptr;
  return either_way(*at, unexplored_from(at->next[1].get()), unexplored_from(at->next[0].get()));
}

/// The digit, or else the remainder. Where a path has none it gets `mark`. Without a mark, the
/// decision for it is left out.
std::optional<Term> value_from(const Segment* at, const std::optional<Term>& mark,
                               bool is_digit = true) {
  if (at == nullptr || !at->fault.empty()) return mark;
  if (!at->decides) return is_digit ? at->record.value : at->record.remainder;
  const std::optional<Term> yes = value_from(at->next[1].get(), mark, is_digit);
  const std::optional<Term> no = value_from(at->next[0].get(), mark, is_digit);
  if (!yes || !no) return yes ? yes : no;
  return at->record.value.choose(*yes, *no);
}

/// Adds to `rule` the values and hazards from `at` on, each for the steps that reach it.
void add_computed(const Segment* at, const Term& reached, GuardedTerm& rule) {
  if (at == nullptr) return;
  for (Computed part : at->record.computed) {
    part.reached = reached;
    rule.computed.push_back(std::move(part));
  }
  for (Hazard hazard : at->record.hazards) {
    hazard.happens = reached && hazard.happens;
    rule.hazards.push_back(std::move(hazard));
  }
  if (!at->decides) return;
  add_computed(at->next[1].get(), reached && at->record.value, rule);
  add_computed(at->next[0].get(), reached && !at->record.value, rule);
}

}  // namespace

Paths::Paths(TracedRule rule, std::optional<MachineType> type)
    : rule_(std::move(rule)), type_(std::move(type)) {}

Paths::~Paths() = default;

Paths::End Paths::follow(const SolvedStep& step) {
  Walk walk(rule_, step, type_);
  if (!walk.obstacle.empty()) throw Unexplorable(walk.obstacle);

  // The part of the walk that the tree has already must be as it was.
  std::unique_ptr<Segment>* at = &root_;
  std::size_t depth = 0;
  for (; *at; at = &(*at)->next.at(walk.decided[depth++].second ? 1 : 0)) {
    const bool decides = depth < walk.decided.size();
    const Term& value = decides ? walk.decided[depth].first.value : walk.last.value;
    if ((*at)->decides != decides || !walk.step.are_equal((*at)->record.value, value) ||
        (!decides && ((*at)->fault.empty() != walk.fault.empty() ||
                      !walk.step.are_equal((*at)->record.remainder.value_or(0),
                                           walk.last.remainder.value_or(0)))))
      throw Unexplorable("it does not depend on its step alone: two calls on one path differ");
    if (!decides) return {false, (*at)->fault};
  }
  if (count_ == max_paths)
    throw TooManyPaths(fmt::format("it has more than {} paths{}", max_paths, walk.workaround()));
  ++count_;
  for (; depth < walk.decided.size(); at = &(*at)->next.at(walk.decided[depth++].second ? 1 : 0)) {
    add_reads_and_value(walk.decided[depth].first);
    *at = std::make_unique<Segment>(Segment{std::move(walk.decided[depth].first), true});
  }
  add_reads_and_value(walk.last);
  *at = std::make_unique<Segment>(Segment{std::move(walk.last), false, walk.fault});
  return {true, walk.fault};
}

std::string Paths::fault_at(const Step<BigInt>& step) const {
  Evaluator evaluator(step);
  const Segment* at = root_.get();
  while (at != nullptr && at->decides)
    at = at->next.at(evaluator.value_of(at->record.value) != 0 ? 1 : 0).get();
  return at == nullptr ? "" : at->fault;
}

GuardedTerm Paths::joined() const {
  GuardedTerm rule{value_from(root_.get(), std::nullopt).value_or(0), defined_from(root_.get())};
  rule.remainder = value_from(root_.get(), std::nullopt, false);
  add_computed(root_.get(), 1, rule);
  return rule;
}

Term Paths::unexplored() const { return unexplored_from(root_.get()); }

Term Paths::marked() const {
  return value_from(root_.get(), floor_divide(variable(Variable::a), 0)).value();
}

}  // namespace fibsqrt::detail
