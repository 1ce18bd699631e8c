#include "checker/search/random/sampler.hpp"

#include <bit>

#include "checker/contract/oracle.hpp"

namespace fibsqrt::detail {
namespace {

unsigned bit_length(std::uint64_t x) { return static_cast<unsigned>(std::bit_width(x)); }
unsigned bit_length(const BigInt& x) { return x == 0 ? 0 : static_cast<unsigned>(msb(x)) + 1; }

/// Draws numbers of type Int. Wide holds the square of one.
template <class Int, class Wide>
class Sampler {
 public:
  Sampler(const SampledRange& range, std::uint64_t seed)
      : state_(seed),
        first_(range.first),
        span_(range.last - range.first),
        base_(std::min<BigInt>(range.base, ~std::uint64_t{0})),
        plain_(range, 1),
        scaled_(range, std::is_same_v<Int, BigInt> || range.scale >> 63 == 0 ? range.scale : 1) {
    state_ = word();
  }

  Int draw(std::size_t index) {
    if (index % 4 == 0) return first_ + uniform(span_);
    if (index % 4 == 1) return first_ + spread(span_);
    const Wide n = index % 4 == 2 ? Wide(in_runs()) : by_root(index % 8 == 3 ? plain_ : scaled_);
    return n >= first_ && n - first_ <= span_ ? static_cast<Int>(n) : first_ + uniform(span_);
  }

 private:
  /// The roots of N·scale for the N of a range.
  struct Roots {
    Roots(const SampledRange& range, const BigInt& by)
        : scale(by),
          first(floor_sqrt(range.first * by)),
          span(floor_sqrt(range.last * by) - first) {}

    Int scale;
    Int first;
    Int span;
  };

  /// SplitMix64, by Steele, Lea and Flood.
  std::uint64_t word() {
    std::uint64_t z = state_ += 0x9e3779b97f4a7c15U;
    z = (z ^ (z >> 30U)) * 0xbf58476d1ce4e5b9U;
    z = (z ^ (z >> 27U)) * 0x94d049bb133111ebU;
    return z ^ (z >> 31U);
  }

  unsigned below(unsigned bound) { return static_cast<unsigned>((word() >> 32U) * bound >> 32U); }

  Int uniform(const Int& most) {
    if constexpr (std::is_same_v<Int, BigInt>) {
      BigInt share = word();
      unsigned bits = 64;
      for (; bits < bit_length(most) + 32; bits += 64) share = share << 64 | word();
      return share * (most + 1) >> bits;
    } else {
      return static_cast<Int>(word() * (Wide(most) + 1) >> 64U);
    }
  }

  /// From 0 to `most`, with each length as likely as any other.
  Int spread(const Int& most) { return uniform(most >> below(std::max(bit_length(most), 1U))); }

  /// From 0 to `most`: uniform, or at a distance from either end that is spread.
  Int towards_ends(const Int& most) {
    const unsigned end = below(3);
    const Int distance = end == 0 ? uniform(most) : spread(most);
    return end == 2 ? most - distance : distance;
  }

  /// A carry runs far through such a number.
  Int in_runs() {
    Int n = first_ + (below(2) == 0 ? uniform(span_) : spread(span_));
    const unsigned length = std::max(bit_length(n), 1U);
    for (int run = 0; run < 3; ++run) {
      const Int mask = ((Int(1) << below(length)) - 1) ^ ((Int(1) << below(length)) - 1);
      n = (n | mask) ^ (mask * below(2));
    }
    return n;
  }

  Wide by_root(const Roots& roots) {
    Int root = roots.first + (below(2) == 0 ? uniform(roots.span) : spread(roots.span));
    // The code may work in a base of its own.
    const Int base = below(2) == 0 ? base_ : Int(1) << below(bit_length(root) + 1) % 64;
    if (root >= base) root = root - root % base + towards_ends(base - 1);
    // One half of the remainders ends at the halfway point, and the other starts there.
    const Wide n = Wide(root) * (Wide(root) + below(2)) + towards_ends(root);
    return roots.scale == 1 ? n : n / roots.scale + below(2);
  }

  std::uint64_t state_;
  Int first_;
  Int span_;
  Int base_;
  Roots plain_;
  Roots scaled_;
};

}  // namespace

template <class Number>
std::vector<Number> sampled(const SampledRange& range, std::size_t count, std::uint64_t seed) {
  Sampler<Number, std::conditional_t<std::is_same_v<Number, BigInt>, BigInt, UInt128>> sampler(
      range, seed);
  std::vector<Number> numbers(count);
  for (std::size_t i = 0; i < count; ++i) numbers[i] = sampler.draw(i);
  return numbers;
}

template std::vector<std::uint64_t> sampled(const SampledRange&, std::size_t, std::uint64_t);
template std::vector<BigInt> sampled(const SampledRange&, std::size_t, std::uint64_t);

}  // namespace fibsqrt::detail
