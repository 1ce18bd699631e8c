#include "checker/frontend/trace/walk.hpp"

#include "checker/contract/thrown.hpp"
#include "checker/io/error.hpp"
#include "checker/process/call.hpp"
#include "checker/term/node.hpp"

namespace fibsqrt::detail {
namespace {

thread_local Walk* current_walk = nullptr;
std::atomic<std::uint32_t> walks_begun = 0;

Walk& required_walk() {
  if (current_walk == nullptr)
    throw std::logic_error("a symbol is used outside its rule's call, as on another thread");
  return *current_walk;
}

/// The value of x, which is not negative, by decisions that leave no other.
BigInt concretize(const Term& x) {
  BigInt low = 0;
  BigInt end = 1;
  while (!branch_on(x < end)) low = std::exchange(end, 2 * end);
  while (end - low > 1) {
    const BigInt middle = (low + end) / 2;
    (branch_on(x < middle) ? end : low) = middle;
  }
  return low;
}

/// How many of the lowest bits of x are plainly 0.
std::size_t zero_bits(const Term& x, int depth = 8) {
  const Node& node = x.node();
  if (is_constant(x)) return node.value == 0 ? 0 : lsb(abs(node.value));
  if (depth == 0 || (node.op != Op::multiply && node.op != Op::add)) return 0;
  const std::size_t left = zero_bits(node.operands[0], depth - 1);
  const std::size_t right = zero_bits(node.operands[1], depth - 1);
  return node.op == Op::add ? std::min(left, right) : left + right;
}

}  // namespace

Walk::Walk(const TracedRule& rule, const SolvedStep& at, std::optional<MachineType> type)
    : step(at.step), own(std::move(type)), call(++walks_begun) {
  const Step<Term> variables = symbolic_step(at.step.B);
  const Tracing tracing(&last);
  const Call announced(at.n, Backend::term);
  current_walk = this;
  RuleResult<Term> result;
  const std::string thrown = thrown_by([&] { result = rule(variables); });
  current_walk = nullptr;
  if (fault.empty() && !result.digit) fault = thrown.empty() ? "it gave an empty optional" : thrown;
  if (!fault.empty()) return;
  last.value = *result.digit;
  last.remainder = result.remainder;
}

std::string Walk::workaround() const {
  if (!has_cast) return "";
  return " (a cast makes a path for each value; `fibsqrt check --source` proves a plain function "
         "with casts)";
}

Walk* Walk::current() { return current_walk; }

void Walk::stop(std::string Walk::*reason, const std::string& text) {
  if (fault.empty() && obstacle.empty()) this->*reason = text;
  throw std::runtime_error(text);
}

bool branch_on(const Term& condition) {
  if (is_constant(condition)) return !is_constant(condition, 0);
  Walk& walk = required_walk();
  if (!walk.fault.empty() || !walk.obstacle.empty() || walk.decided.size() == max_decisions)
    walk.stop(&Walk::obstacle, fmt::format("one path makes more than {} decisions{}", max_decisions,
                                           walk.workaround()));
  const bool holds = walk.step.value_of(condition) != 0;
  walk.last.value = condition;
  walk.decided.emplace_back(std::exchange(walk.last, {}), holds);
  return holds;
}

Term count_on_path(const Term& count) {
  if (is_constant(count)) return count;
  if (!branch_on(count >= 0)) required_walk().stop(&Walk::fault, "it shifts by a negative count");
  return concretize(count);
}

bool are_disjoint_on_path(const Term& x, const Term& y) {
  const auto lies_below = [](const Term& low, const Term& high) {
    const std::size_t zeros = zero_bits(high);
    return zeros > 0 && branch_on(0 <= low && low < BigInt(BigInt(1) << zeros));
  };
  return !is_constant(x) && !is_constant(y) && (lies_below(y, x) || lies_below(x, y));
}

BigInt cast_on_path(const Term& x, std::size_t bits, bool has_sign) {
  const Tracing paused(nullptr);
  if (!is_constant(x)) required_walk().has_cast = true;
  const BigInt end = BigInt(1) << (has_sign ? bits - 1 : bits);
  if (x.node().never_negative || branch_on(x >= 0)) {
    if (branch_on(x < end)) return concretize(x);
    if (!has_sign) return concretize(x % end);
  } else if (has_sign && branch_on(x >= BigInt(-end))) {
    return -1 - concretize(-1 - x);
  }
  Walk& walk = required_walk();
  walk.stop(&Walk::fault, "it casts a value that the type cannot hold");
}

}  // namespace fibsqrt::detail
