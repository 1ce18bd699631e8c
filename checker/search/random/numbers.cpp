#include <array>
#include <cmath>
#include <vector>

#include "checker/contract/oracle.hpp"
#include "checker/io/error.hpp"
#include "checker/search/random/near_misses.hpp"
#include "checker/search/random/numbers.hpp"
#include "checker/term/node.hpp"
#include "fibsqrt/generators.hpp"

namespace fibsqrt::detail {
namespace {

/// Draws are made here, because RapidCheck scales its own ranges by size and so starves their ends.
class BoundaryRandom {
 public:
  BoundaryRandom(const rc::Random& random, const BigInt& B) : random_(random), B_(B) {}

  std::size_t below(std::size_t bound) { return random_.next() % bound; }

  /// 1..`most`: half of the draws evenly, and half evenly by order of magnitude.
  std::size_t length(std::size_t most) {
    if (below(2) == 0) return 1 + below(most);
    const double share = static_cast<double>(below(1000)) / 1000;
    return static_cast<std::size_t>(std::pow(static_cast<double>(most), share));
  }

  /// In a large base, an even draw would never give a digit at either end or in the middle.
  BigInt digit() {
    if (B_ <= 16 || below(2) == 0) return random_.next() % B_;
    const std::array<BigInt, 3> edges{1, B_ / 2, B_ - 2};
    const BigInt& edge = edges.at(below(3));
    return edge + below(3) - 1;
  }

  BigInt digits(std::size_t count, bool in_runs) {
    BigInt number = 0;
    while (count > 0) {
      number = number * B_ + digit();
      --count;
      if (!in_runs) continue;
      const std::size_t run = below(count + 1);
      const BigInt shift = pow(B_, static_cast<unsigned>(run));
      number = number * shift + (below(2) == 0 ? BigInt(0) : shift - 1);
      count -= run;
    }
    return number;
  }

  /// A number in 0..`limit`, which has `width` digits.
  BigInt shaped(const BigInt& limit, std::size_t width) {
    constexpr std::array<unsigned, 12> machine_bits{7, 8, 15, 16, 24, 31, 32, 53, 63, 64, 127, 128};
    const std::size_t kind = below(8);
    if (kind < 5) return digits(length(width), kind >= 3) % (limit + 1);
    BigInt edge = BigInt(1) << machine_bits[below(machine_bits.size())];
    if (kind == 6) edge = BigInt(1) << length(msb(limit + 1) + 1);
    if (kind == 7) edge = pow(B_, static_cast<unsigned>(length(width)));
    if (kind == 7 && below(4) == 0) edge = limit;
    if (kind == 7 && below(4) == 0) edge = power_of_ten(length(msb(limit + 1) * 3 / 10 + 1));
    return std::clamp<BigInt>(edge + below(5) - 2, 0, limit);
  }

 private:
  rc::Random random_;
  const BigInt& B_;
};

rc::Seq<BigInt> smaller_than(const BigInt& value) {
  // With fewer bits, a long value would end by going down in steps of 1.
  return rc::seq::fromContainer(smaller_values(value, msb(value + 1) + 1));
}

enum class Form {
  plain,
  square,
  below_square,
  above_square,
  full_remainder,
  halfway,
  past_halfway,
  last_of_its_a
};

BigInt in_form(Form form, const BigInt& x, const BigInt& B) {
  switch (form) {
    case Form::plain: return x;
    case Form::square: return x * x;
    case Form::below_square: return x == 0 ? x : x * x - 1;
    case Form::above_square: return x * x + 1;
    case Form::full_remainder: return x * x + 2 * x;
    case Form::halfway: return x * x + x;
    case Form::past_halfway: return x * x + x + 1;
    case Form::last_of_its_a: break;
  }
  // The last N of its a: r = 2a, then the highest digit twice.
  const BigInt next = x / B * B + B;
  return next * next - 1;
}

}  // namespace

std::vector<BigInt> smaller_values(const BigInt& value, std::size_t leading_bits) {
  std::vector<BigInt> values;
  if (value > 0) {
    const std::size_t bits = msb(value) + 1;
    for (std::size_t shift = bits; shift > 1; shift /= 2) values.push_back(value >> shift);
    for (std::size_t shift = 1; shift < std::min(bits, leading_bits); ++shift) {
      values.push_back(value - (value >> shift));
    }
    values.push_back(value - 1);
  }
  return values;
}

std::vector<BigInt> drawn_numbers(const BigInt& limit, const BigInt& B, const BigInt& scale,
                                  const Settings& settings) {
  const rc::Gen<BigInt> generator = gen::boundary_numbers(limit, B, scale);
  rc::Random random(settings.seed);
  std::vector<BigInt> numbers(static_cast<std::size_t>(settings.depth));
  for (BigInt& n : numbers) n = generator(random.split()).value();
  return numbers;
}

BigInt SeededRandom::below(const BigInt& bound) {
  BigInt draw = engine_();
  for (std::size_t bits = 0; bits <= msb(bound); bits += 64) draw = (draw << 64) + engine_();
  return draw % bound;
}

std::vector<SolvedStep> spread_steps(const BigInt& B, int count, std::uint64_t seed) {
  SeededRandom random(seed);
  const std::size_t longest = std::max<std::size_t>(std::size_t{4} * msb(B), 24);
  std::vector<SolvedStep> steps;
  for (std::size_t i = 0; steps.size() < static_cast<std::size_t>(count); ++i) {
    const BigInt lowest = BigInt(1) << (i % longest);
    const BigInt a = lowest + random.below(lowest);
    steps.push_back(solved_step(a, random.below(max_c(a, B) + 1), B));
  }
  return steps;
}

}  // namespace fibsqrt::detail

namespace fibsqrt::gen {

BigInt digits(std::size_t count) { return detail::power_of_ten(count) - 1; }

rc::Gen<BigInt> boundary_numbers(const BigInt& limit, const BigInt& base) {
  using namespace detail;
  if (limit < 0) refuse("boundary_numbers: the limit {} is negative", limit);
  if (base < 2 || base > max_base) refuse("boundary_numbers: the base is not from 2 to 2^64");
  const BigInt root_limit = floor_sqrt(limit);
  std::size_t width = 1;
  for (BigInt power = base; power <= limit; power *= base) ++width;
  return [=](const rc::Random& random, int /*size*/) {
    BoundaryRandom draws(random, base);
    const Form form =
        draws.below(3) == 0
            ? Form::plain
            : static_cast<Form>(1 + draws.below(static_cast<std::size_t>(Form::last_of_its_a)));
    const BigInt seed = form == Form::plain ? draws.shaped(limit, width)
                                            : draws.shaped(root_limit, (width + 1) / 2);
    return rc::shrinkable::map(
        rc::shrinkable::shrinkRecur(seed, &smaller_than),
        [=](const BigInt& x) { return std::min(in_form(form, x, base), limit); });
  };
}

rc::Gen<BigInt> boundary_numbers(const BigInt& limit, const BigInt& base, const BigInt& scale) {
  rc::Gen<BigInt> plain = boundary_numbers(limit, base);
  if (scale < 1) detail::refuse("boundary_numbers: the scale {} is not positive", scale);
  if (scale == 1) return plain;
  // The list has 0, whose x·scale is a square, so it is never empty.
  return [plain, aims = detail::scaled_near_misses({0, limit, scale}, 64)](const rc::Random& random,
                                                                           int size) {
    rc::Random draws = random;
    if (draws.split().next() % 2 == 0) return plain(draws, size);
    return rc::shrinkable::shrinkRecur(aims[draws.next() % aims.size()], &detail::smaller_than);
  };
}

rc::Gen<Step<BigInt>> boundary_steps(const BigInt& limit, const BigInt& base) {
  const BigInt first = base * base;
  if (limit < first) detail::refuse("boundary_steps: the limit {} is below {}", limit, first);
  return rc::gen::map(boundary_numbers(limit, base), [=](const BigInt& n) {
    return detail::last_step_of(n < first ? std::min<BigInt>(n + first, limit) : n, base).step;
  });
}

}  // namespace fibsqrt::gen
