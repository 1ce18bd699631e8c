// C leaves open in which order the arguments of a call, or the two sides of an operator, are
// evaluated. Clang's output has just one order, so we must see that no other gives another result.
//
// Each register has the span of the log in which it was computed. Clang evaluates one operand after
// the other, so the spans of a line's operands follow each other. The order matters if an access in
// one span and an access after it are to the same bytes, and one of the two is a write.

#include <algorithm>

#include "checker/frontend/llvm/execution.hpp"
#include "checker/io/error.hpp"

namespace fibsqrt::detail::ir {
namespace {

Span hull(const std::optional<Span>& x, const Span& y) {
  return x ? Span{std::min(x->begin, y.begin), std::max(x->end, y.end)} : y;
}

/// Where the order of two accesses matters.
Term unsequenced_conflict(const Access& x, const Access& y) {
  if (x.place.object != y.place.object || !(x.writes || y.writes)) return 0;
  return overlap(x.place.offset, x.size, y.place.offset, y.size) && x.place.when && y.place.when;
}

}  // namespace

std::string_view Execution::holder_of(std::string_view token) const {
  const std::string_view base = function().base_of(token);
  return function().is_temporary(base) ? base : token;
}

void Execution::require_no_conflict(const std::array<std::vector<const Access*>, 2>& sides) {
  for (const Access* const x : sides[0]) {
    for (const Access* const y : sides[1]) {
      if (objects_[x->place.object].is_temporary || rule_out(unsequenced_conflict(*x, *y)))
        continue;
      refuse(
          "one operand changes a variable that another uses, and compilers differ on which comes "
          "first; give it a statement of its own");
    }
  }
}

std::optional<Span> Execution::require_one_order(std::size_t block) {
  const Frame& frame = frames_.back();
  const std::string_view kind = line_->tokens[0];
  if (kind == "phi") {
    const auto condition = frame.condition_begins.find(function().dominator_of(block));
    if (condition == frame.condition_begins.end()) return std::nullopt;
    return Span{condition->second, accesses_.size()};
  }
  std::vector<Span> spans;
  std::optional<Span> all;
  for (const std::string_view token : line_->tokens) {
    const auto found =
        token.starts_with('%') ? frame.spans.find(holder_of(token)) : frame.spans.end();
    if (found == frame.spans.end() || found->second.begin == found->second.end) continue;
    all = hull(all, found->second);
    // What a temporary has so far is no operand of the store that adds to it.
    if (kind != "store" || !function().is_temporary(found->first)) spans.push_back(found->second);
  }
  std::ranges::sort(spans, {}, &Span::end);
  for (std::size_t i = 0; i + 1 < spans.size(); ++i) {
    const Span earlier = spans[i];
    // An operand that is a part of the next one, as t[i] is in t[i] += 1, comes first anyway.
    if (spans[i + 1].begin < earlier.end) continue;
    // The store of i++ comes after its span, but belongs to it.
    std::array<std::vector<const Access*>, 2> sides;
    for (std::size_t k = earlier.begin; k < spans.back().end; ++k) {
      const bool is_later = std::min(k, accesses_[k].value_begin.value_or(k)) >= earlier.end;
      sides.at(is_later ? 1 : 0).push_back(&accesses_[k]);
    }
    // So does that of the last operand.
    for (std::size_t k = spans.back().end; k < accesses_.size(); ++k) {
      if (accesses_[k].value_begin >= spans.back().begin) sides[1].push_back(&accesses_[k]);
    }
    require_no_conflict(sides);
  }
  return all;
}

void Execution::note_span(std::optional<Span> span, std::size_t first) {
  Frame& frame = frames_.back();
  const std::string_view kind = line_->tokens[0];
  // `this` is read once, and then serves every statement.
  if (line_->has("%this.addr")) return;
  std::vector<std::string_view> holders;
  for (const std::string_view token : line_->tokens) {
    if (token.starts_with('%') && function().is_temporary(holder_of(token)))
      holders.push_back(holder_of(token));
  }
  const bool accesses = first < accesses_.size() && (kind != "load" || holders.empty());
  if (accesses) span = hull(span, {first, accesses_.size()});
  frame.spans.erase(line_->result);
  if (!span) return;
  if (!line_->result.empty()) frame.spans[line_->result] = *span;
  // In C++, the result of ++x or x += y is the address that it has read and then written.
  if (kind == "load" || kind == "store") {
    const std::string_view address = std::ranges::find(line_->tokens, "align")[-2];
    const auto made = function().definitions.find(address);
    const bool is_computed = made != function().definitions.end() &&
                             made->second->tokens[0] != "alloca" &&
                             !made->second->has("%this.addr");
    if (is_computed && kind == "load") frame.addresses_read.insert(address);
    if (kind == "store" && frame.addresses_read.contains(address)) holders.push_back(address);
  }
  for (const std::string_view it : accesses ? holders : std::vector<std::string_view>())
    frame.spans[it] = *span;
}

}  // namespace fibsqrt::detail::ir
