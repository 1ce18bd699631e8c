// The shrinker. It offers lists of smaller N, since a list costs a program only one start.

#include <algorithm>

#include "checker/property/strategies.hpp"
#include "checker/search/random/numbers.hpp"

namespace fibsqrt::detail {
namespace {

/// Each hang takes the whole timeout, so shrinking stops after as many as fit in this time.
constexpr std::chrono::seconds time_for_hangs{30};

/// Looks for the value from which a fault holds. Each round cuts the window below the present value
/// into equal parts. The least cut that fails leaves one part for the next round.
class ThresholdSearch {
 public:
  std::vector<BigInt> cuts_below(const BigInt& value, int parts) {
    if (window_ <= 1 || window_ > value) window_ = value;
    const BigInt stride = (window_ + parts - 1) / parts;
    std::vector<BigInt> cuts = smaller_values(value);
    for (BigInt down = stride; down <= window_ && stride > 0; down += stride)
      cuts.push_back(value - down);
    window_ = stride;
    return cuts;
  }

 private:
  BigInt window_ = 0;
};

/// The numbers to try below a failing x, the smallest first.
class ShrinkCandidates {
 public:
  explicit ShrinkCandidates(BigInt scale) : scale_(std::move(scale)) {}

  std::vector<BigInt> below(const BigInt& x) {
    const int parts = x >> 256 == 0 ? 1024 : 64;
    std::vector<BigInt> offers = in_x_.cuts_below(x, parts);
    // A type ends at a power of 2, and a table of digits at a power of 10.
    for (const int radix : {2, 10}) {
      for (BigInt power = 1; is_first_ && power < x; power *= radix) offers.push_back(power);
    }
    is_first_ = false;
    // These keep the distance of x·scale from a square or a halfway point, or else the root.
    const BigInt root = floor_sqrt(x * scale_);
    const BigInt above = x * scale_ - root * root;
    // Of the square, the halfway point and the next square, this one is nearest.
    const BigInt halves = root == 0 ? BigInt(0) : (2 * above + root) / (2 * root);
    for (const BigInt& smaller : in_root_.cuts_below(root, parts)) {
      const BigInt offset = std::clamp<BigInt>(above - halves * (root - smaller), 0, 2 * smaller);
      offers.push_back((smaller * smaller + offset) / scale_);
    }
    for (const BigInt& offset : smaller_values(above))
      offers.push_back((root * root + offset) / scale_);
    std::erase_if(offers, [&](const BigInt& offer) { return offer >= x; });
    std::sort(offers.begin(), offers.end());
    offers.erase(std::unique(offers.begin(), offers.end()), offers.end());
    return offers;
  }

 private:
  BigInt scale_;
  bool is_first_ = true;
  ThresholdSearch in_x_;
  ThresholdSearch in_root_;
};

/// If a smaller N hangs or crashes, we keep the N that gave a wrong value: a pencil can check that.
bool may_replace(const Counterexample& known, const Counterexample& other) {
  const Fault& old = known.output.fault;
  const Fault& next = other.output.fault;
  return other.repeats && (old.timed_out || !next.timed_out) && (old.ends_run || !next.ends_run);
}

}  // namespace

Counterexample shrink(const Property& property, Counterexample example,
                      std::chrono::milliseconds timeout, int rounds, Clock::time_point deadline) {
  if (!example.repeats) return example;
  const bool is_smallest = example.smallest;
  const bool shrinks = !is_smallest && !example.output.fault.ends_run;
  auto hangs_left = time_for_hangs / timeout;
  const auto hangs = [&] { return example.output.fault.timed_out; };
  const BigInt& n = example.instance.n;
  ShrinkCandidates offers(property.scale);
  for (; shrinks && rounds > 0 && !(hangs() && hangs_left <= 0); --rounds) {
    const std::optional<Counterexample> found =
        on_list(property, offers.below(n), "", deadline).counterexample;
    if (!found || !may_replace(example, *found)) break;
    example = *found;
    hangs_left -= hangs() ? 1 : 0;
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
