
#include <array>
#include <cmath>
#include <vector>

#include "fibsqrt/generators.hpp"
#include "harness/generators/falsify.hpp"
#include "harness/rule/oracle.hpp"
#include "harness/text/error.hpp"

namespace fibsqrt::detail {
namespace {

/// Draws are made here, because RapidCheck scales its own ranges by size and so starves their ends.
class Dice {
 public:
  explicit Dice(const rc::Random& random) : random_(random) {}

  std::size_t below(std::size_t bound) { return random_.next() % bound; }

  /// 1..`most`: half of the draws evenly, and half evenly by order of magnitude.
  std::size_t length(std::size_t most) {
    if (below(2) == 0) return 1 + below(most);
    const double share = static_cast<double>(below(1000)) / 1000;
    return static_cast<std::size_t>(std::pow(static_cast<double>(most), share));
  }

  BigInt digits(std::size_t count, bool in_runs) {
    std::string text;
    while (text.size() < count) {
      const auto digit = static_cast<char>('0' + below(10));
      text += digit;
      if (in_runs) text.append(below(count + 1), below(2) == 0 ? '0' : '9');
    }
    return from_decimal(text.substr(0, count));
  }

  /// A number in 0..`limit`, which has `width` digits.
  BigInt shaped(const BigInt& limit, std::size_t width) {
    constexpr std::array<unsigned, 12> machine_bits{7, 8, 15, 16, 24, 31, 32, 53, 63, 64, 127, 128};
    const std::size_t kind = below(8);
    if (kind < 5) return digits(length(width), kind >= 3) % (limit + 1);
    BigInt edge = BigInt(1) << machine_bits[below(machine_bits.size())];
    if (kind == 6) edge = BigInt(1) << length(width * 10 / 3);
    if (kind == 7) edge = power_of_ten(length(width));
    return std::min<BigInt>(edge + below(5) - 2, limit);
  }

 private:
  rc::Random random_;
};

/// Smaller values, the boldest first.
rc::Seq<BigInt> smaller_than(const BigInt& value) {
  std::vector<BigInt> values;
  if (value > 0) {
    const std::size_t bits = msb(value) + 1;
    for (std::size_t shift = bits; shift > 1; shift /= 2) values.push_back(value >> shift);
    for (std::size_t shift = 1; shift < std::min<std::size_t>(bits, 256); ++shift) {
      values.push_back(value - (value >> shift));
    }
    values.push_back(value - 1);
  }
  return rc::seq::fromContainer(std::move(values));
}

enum class Form { plain, square, below_square, above_square, full_remainder, below_hundredfold };

BigInt in_form(Form form, const BigInt& x) {
  switch (form) {
    case Form::plain: return x;
    case Form::square: return x * x;
    case Form::below_square: return x == 0 ? x : x * x - 1;
    case Form::above_square: return x * x + 1;
    case Form::full_remainder: return x * x + 2 * x;
    case Form::below_hundredfold: break;
  }
  // The last N of its a: r = 2a, then 99.
  const BigInt next = x / 10 * 10 + 10;
  return next * next - 1;
}

}  // namespace

Search<BigInt> search_numbers(const BigInt& limit, const Settings& settings,
                              const std::function<Trial(const BigInt&)>& property) {
  return falsify(gen::boundary_numbers(limit), settings, property);
}

}  // namespace fibsqrt::detail

namespace fibsqrt::gen {

BigInt digits(std::size_t count) { return detail::power_of_ten(count) - 1; }

rc::Gen<BigInt> boundary_numbers(const BigInt& limit) {
  using namespace detail;
  if (limit < 0) refuse("boundary_numbers: the limit {} is negative", limit);
  const BigInt root_limit = oracle_root(limit);
  const std::size_t width = to_decimal(limit).size();
  return [=](const rc::Random& random, int /*size*/) {
    Dice dice(random);
    const Form form = dice.below(3) == 0 ? Form::plain : static_cast<Form>(1 + dice.below(5));
    const BigInt seed =
        form == Form::plain ? dice.shaped(limit, width) : dice.shaped(root_limit, (width + 1) / 2);
    return rc::shrinkable::map(rc::shrinkable::shrinkRecur(seed, &smaller_than),
                               [=](const BigInt& x) { return std::min(in_form(form, x), limit); });
  };
}

rc::Gen<Step<BigInt>> boundary_steps(const BigInt& limit) {
  if (limit < 100) detail::refuse("boundary_steps: the limit {} is below 100", limit);
  return rc::gen::map(boundary_numbers(limit), [=](const BigInt& n) {
    return detail::instance_of(n < 100 ? std::min<BigInt>(n + 100, limit) : n).step;
  });
}

}  // namespace fibsqrt::gen
