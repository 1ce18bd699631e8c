#include "fibsqrt/detail/fraction.hpp"

#include <algorithm>
#include <stdexcept>
#include <string>

#include "fibsqrt/root.hpp"

namespace fibsqrt::detail {

Rational ratio(const BigInt& numerator, const BigInt& denominator) {
  return Rational(numerator) / Rational(denominator);
}

BigInt floor_of(const Rational& value) {
  const BigInt top(numerator(value));
  const BigInt bottom(denominator(value));
  return top / bottom - (top % bottom < 0 ? 1 : 0);
}

std::vector<Iterate<Rational>> approximate(const BigInt& n, const FractionOptions& options) {
  const std::string size = std::to_string(max_fraction_digits) + " digits";
  if (options.iterations < 0 || options.iterations > max_iterations) {
    throw std::invalid_argument("the iterations must be from 0 to " +
                                std::to_string(max_iterations));
  }
  if (options.scale < 0) throw std::invalid_argument("the scale must not be negative");
  const BigInt limit = power_of_ten(max_fraction_digits);
  const auto scale = std::min(static_cast<std::size_t>(options.scale), max_fraction_digits);
  const BigInt unit = power_of_ten(scale);
  if (std::max(n, BigInt(1)) * unit * unit >= limit) {
    throw std::invalid_argument("N, once scaled, must have at most " + size);
  }

  const Root<BigInt> whole = root(n * unit * unit);
  const bool up = options.start == Start::ceiling && whole.remainder != 0;
  const Rational start = ratio(whole.root + (up ? 1 : 0), unit);
  std::vector<Iterate<Rational>> iterates{{start, Rational(n) - start * start}};
  for (int i = 0; i < options.iterations; ++i) {
    // At the root there is nothing to correct, and for N = 0 nothing to divide by.
    Iterate<Rational> next =
        iterates.back().residual == 0 ? iterates.back() : fibonacci_step(iterates.back());
    if (BigInt(numerator(next.value)) >= limit) {
      throw std::invalid_argument("iteration " + std::to_string(i + 1) + " would pass " + size +
                                  "; ask for at most " + std::to_string(i));
    }
    iterates.push_back(std::move(next));
  }
  return iterates;
}

std::optional<std::size_t> correct_decimals(const BigInt& n, const Rational& x) {
  if (x * x == Rational(n)) return std::nullopt;
  for (std::size_t places = 8;; places *= 2) {
    const BigInt unit = power_of_ten(places);
    // Equal widths line the two up, also where one is below 1 or has more whole digits.
    std::string ours = to_decimal(floor_of(x * Rational(unit)));
    std::string exact = to_decimal(root(n * unit * unit).root);
    const std::size_t width = std::max({ours.size(), exact.size(), places});
    ours.insert(0, width - ours.size(), '0');
    exact.insert(0, width - exact.size(), '0');
    const auto wrong = static_cast<std::size_t>(
        ours.end() - std::mismatch(ours.begin(), ours.end(), exact.begin()).first);
    if (wrong > 0) return places - std::min(wrong, places);
  }
}

}  // namespace fibsqrt::detail
