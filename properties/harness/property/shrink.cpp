// The shrinker. It offers lists of smaller N, since a list costs a program only one start.

#include <algorithm>

#include "harness/generators/numbers.hpp"
#include "harness/property/strategies.hpp"

namespace fibsqrt::detail {
namespace {

constexpr int parts_of_a_range = 16;
constexpr int most_shrinking_rounds = 300;

/// Each hang takes the whole timeout, so shrinking stops after as many as fit in this time.
constexpr std::chrono::seconds time_for_hangs{30};

/// Numbers below x, the smallest first. They keep the distance of x·scale from a square or from a
/// halfway point, or else the root.
std::vector<BigInt> shrink_offers(const BigInt& x, const BigInt& scale) {
  const BigInt n = x * scale;
  const BigInt root = oracle_root(n);
  // Of the square, the halfway point and the next square, this one is nearest.
  const BigInt above = n - root * root;
  const BigInt halves = root == 0 ? BigInt(0) : (2 * above + root) / (2 * root);
  std::vector<BigInt> offers;
  for (const BigInt& smaller : smaller_values(root)) {
    const BigInt offset = std::clamp<BigInt>(above - halves * (root - smaller), 0, 2 * smaller);
    offers.push_back((smaller * smaller + offset) / scale);
  }
  for (const BigInt& offset : smaller_values(above))
    offers.push_back((root * root + offset) / scale);
  std::erase_if(offers, [&](const BigInt& offer) { return offer >= x; });
  return offers;
}

/// Gives the first of some numbers that fails, if any does.
using FirstFailure = std::function<std::optional<BigInt>(const std::vector<BigInt>&)>;

/// Traces a fault that holds from some N on to that N, given that it holds at `n`.
void find_threshold(BigInt n, const FirstFailure& first_failure) {
  for (BigInt low = 0; low < n;) {
    const BigInt stride = (n - low + parts_of_a_range - 1) / parts_of_a_range;
    std::vector<BigInt> cuts;
    for (BigInt cut = low + stride - 1; cut < n; cut += stride) cuts.push_back(cut);
    const std::optional<BigInt> found = first_failure(cuts);
    low = found ? *found - stride + 1 : cuts.back() + 1;
    n = found.value_or(n);
  }
}

/// A wrong value can be checked with a pencil, so neither a hang nor a lost run takes its place.
bool may_replace(const Counterexample& known, const Counterexample& other) {
  const Fault& old = known.output.fault;
  const Fault& next = other.output.fault;
  return other.repeats && (old.timed_out || !next.timed_out) && (old.ends_run || !next.ends_run);
}

}  // namespace

Counterexample shrink(const Property& property, Counterexample example,
                      std::chrono::milliseconds timeout, Clock::time_point deadline) {
  if (!example.repeats) return example;
  const bool is_smallest = example.smallest;
  const bool shrinks = !is_smallest && !example.output.fault.ends_run;
  bool goes_on = shrinks;
  auto hangs_left = time_for_hangs / timeout;
  const auto hangs = [&] { return example.output.fault.timed_out; };
  const auto first_failure = [&](const std::vector<BigInt>& numbers) -> std::optional<BigInt> {
    if (!goes_on || (hangs() && hangs_left <= 0)) return std::nullopt;
    const std::optional<Counterexample> found =
        on_list(property, numbers, "", deadline).counterexample;
    goes_on = !found || may_replace(example, *found);
    if (!found || !goes_on) return std::nullopt;
    example = *found;
    hangs_left -= hangs() ? 1 : 0;
    return example.instance.n;
  };
  const BigInt& n = example.instance.n;

  if (hangs()) {
    // A loop that never ends has often overflowed. This finds from where, at the cost of one hang.
    std::vector<BigInt> powers;
    for (BigInt power = 1; power < n; power *= 2) powers.push_back(power);
    first_failure(powers);
  }
  if (n > 0 && first_failure({n - 1})) find_threshold(n, first_failure);
  for (int round = 0; round < most_shrinking_rounds && goes_on; ++round) {
    if (!first_failure(shrink_offers(n, property.scale))) break;
  }

  if (!hangs()) {
    const std::optional<Counterexample> alone = on_list(property, std::vector{n}).counterexample;
    if (alone && may_replace(example, *alone)) example = *alone;
    example.repeats = alone.has_value();
  }
  example.smallest = is_smallest;
  example.shrunk = shrinks;
  return example;
}

}  // namespace fibsqrt::detail
