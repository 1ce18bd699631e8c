// x·S = k² + h·k − miss, with h = 0 or 1, means that y = 2k + h is a square root of 4·miss + h
// modulo 4S. So this file takes square roots modulo each prime power of 4S, and joins them.

#include "checker/search/random/near_misses.hpp"

#include <boost/integer/mod_inverse.hpp>
#include <cmath>

#include "checker/search/random/numbers.hpp"

namespace fibsqrt::detail {
namespace {

constexpr int largest_prime = 1 << 16;
constexpr int close_miss = 64;
constexpr std::size_t most_solutions = 64;

BigInt modulo(const BigInt& x, const BigInt& modulus) {
  const BigInt rest = x % modulus;
  return rest < 0 ? rest + modulus : rest;
}

/// The numbers that are ±root modulo `period`.
struct RootClass {
  BigInt root;
  BigInt period;
};

/// A power of a prime. With a prime of 0 it is the part of the modulus that has no small one.
struct ModulusFactor {
  int prime;
  int exponent;
  BigInt value;
  /// For each residue of the prime, the inverse of a square root of it, or 0 if there is none.
  std::vector<int> inverse_roots = {};
  BigInt selector = 0;  ///< is 1 modulo this factor, and 0 modulo the others

  /// The factors of the prime in t, up to the exponent, and what is left of t.
  std::pair<int, int> split(int t) const {
    int count = 0;
    for (; count < exponent && t % prime == 0; t /= prime) ++count;
    return {count, t};
  }

  /// Of a factor that is not a prime power, only the roots of perfect squares are known.
  bool has_root(int t) const {
    if (prime == 0) return t >= 0 && pow(floor_sqrt(t), 2) == t;
    const auto [count, unit] = split(t);
    if (count == exponent) return true;
    if (count % 2 == 1) return false;
    if (prime == 2) return (unit - 1) % (1 << std::min(exponent - count, 3)) == 0;
    return inverse_roots[static_cast<std::size_t>((unit % prime + prime) % prime)] != 0;
  }

  RootClass root_of(int t) const {
    if (prime == 0) return {floor_sqrt(t), value};
    const auto power = [&](int times) { return pow(BigInt(prime), static_cast<unsigned>(times)); };
    const auto [count, unit] = split(t);
    if (count == exponent) return {0, power((exponent + 1) / 2)};
    const int digits = exponent - count;
    const BigInt modulus = power(digits);
    // Newton's iteration for 1/sqrt(unit) doubles the digits that are right, less 2 bits in base 2.
    BigInt inverse = inverse_roots[static_cast<std::size_t>((unit % prime + prime) % prime)];
    for (int right = prime == 2 ? 3 : 1; right < digits; right = 2 * right - (prime == 2 ? 2 : 0)) {
      const BigInt twice = inverse * (3 - unit * inverse * inverse);
      inverse = (twice % 2 == 0 ? twice : twice + modulus) / 2 % modulus;
    }
    const bool loses_a_bit = prime == 2 && digits > 1;
    return {unit * inverse * power(count / 2), power(exponent - count / 2 - (loses_a_bit ? 1 : 0))};
  }
};

std::vector<ModulusFactor> factors_of(const BigInt& modulus) {
  std::vector<ModulusFactor> factors;
  BigInt rest = modulus;
  for (int prime = 2; prime <= largest_prime && rest > 1; ++prime) {
    if (rest % prime != 0) continue;
    ModulusFactor factor{prime, 0, 1, std::vector<int>(static_cast<std::size_t>(prime))};
    for (; rest % prime == 0; rest /= prime, ++factor.exponent) factor.value *= prime;
    for (std::int64_t root = 1; root < prime; ++root) {
      factor.inverse_roots[static_cast<std::size_t>(root * root % prime)] =
          static_cast<int>(boost::integer::mod_inverse<std::int64_t>(root, prime));
    }
    factors.push_back(std::move(factor));
  }
  if (rest > 1) factors.push_back({0, 1, rest});
  for (ModulusFactor& factor : factors) {
    const BigInt others = modulus / factor.value;
    factor.selector = others * boost::integer::mod_inverse(others, factor.value);
  }
  return factors;
}

/// The square roots of t modulo the product of the factors, by the Chinese remainder theorem.
/// `period` gets the distance after which each comes back.
std::vector<BigInt> square_roots(int t, const std::vector<ModulusFactor>& factors, BigInt& period) {
  if (!std::ranges::all_of(factors, [&](const ModulusFactor& it) { return it.has_root(t); }))
    return {};
  std::vector<BigInt> roots{0};
  period = 1;
  for (const ModulusFactor& factor : factors) {
    const RootClass found = factor.root_of(t);
    const BigInt part = found.root * factor.selector;
    const bool has_two = 2 * found.root % found.period != 0 && roots.size() < most_solutions;
    for (std::size_t i = roots.size(); i-- > 0;) {
      if (has_two) roots.push_back(roots[i] - part);
      roots[i] += part;
    }
    period *= found.period;
  }
  return roots;
}

/// Some numbers from 0 to `turns`: the more, the closer a miss by `t` is.
std::vector<BigInt> chosen_turns(const BigInt& turns, int t, SeededRandom& random) {
  const auto bits = static_cast<unsigned>(msb(turns + 1));
  std::vector<BigInt> chosen{0};
  if (std::abs(t) <= 4 * close_miss + 1) {
    chosen.insert(chosen.end(), {1, turns});
    const unsigned stride = std::max(bits / 64, 1U) * (std::abs(t) <= 9 ? 1 : 16);
    for (BigInt start = 2; start <= turns; start <<= stride)
      chosen.push_back(start + random.below(start));
  } else if (turns > 0) {
    // Long numbers are slow, and there are many of these.
    chosen.push_back(1 + random.below(bits < 128 ? turns : BigInt(1) << (t & 127)));
  }
  return chosen;
}

}  // namespace

std::vector<BigInt> scaled_near_misses(const SampledRange& range, int reach) {
  const BigInt modulus = 4 * range.scale;
  const std::vector<ModulusFactor> factors = factors_of(modulus);
  const BigInt least = floor_sqrt(std::max<BigInt>(range.first * modulus - 4 * reach, 0));
  const BigInt most = floor_sqrt(range.last * modulus + 4 * reach + 1);
  SeededRandom random(1);
  std::vector<BigInt> numbers;
  BigInt period;
  for (int t = -4 * reach; t <= 4 * reach + 1; t += t % 4 == 0 ? 1 : 3) {
    for (const BigInt& root : square_roots(t, factors, period)) {
      const BigInt first = least + modulo(root - least, period);
      if (first > most) continue;
      for (const BigInt& turn : chosen_turns((most - first) / period, t, random)) {
        const BigInt y = first + turn * period;
        const BigInt x = (y * y - t) / modulus;
        if (x >= range.first && x <= range.last) numbers.push_back(x);
      }
    }
  }
  return numbers;
}

}  // namespace fibsqrt::detail
