#include "harness/generators/numbers.hpp"

#include "harness/generators/numbers.hpp"

namespace fibsqrt::detail {
namespace {

constexpr int furthest_miss = 64;
constexpr int largest_lifted_prime = 100;
constexpr std::size_t most_solutions = 64;

/// The k below `scale` with k² + h·k ≡ miss (mod scale). Each prime factor in turn lifts them from
/// the modulus so far to the next. What is left of `scale` beyond its small primes is not lifted,
/// and keeps only the solutions that happen to hold for it too.
std::vector<BigInt> solutions(const BigInt& scale, int h, int miss) {
  std::vector<BigInt> found{0};
  BigInt modulus = 1;
  BigInt rest = scale;
  for (int p = 2; p <= largest_lifted_prime && !found.empty(); ++p) {
    for (; rest % p == 0 && !found.empty(); rest /= p) {
      const BigInt next = modulus * p;
      std::vector<BigInt> lifted;
      for (BigInt k : found) {
        for (; k < next && lifted.size() < most_solutions; k += modulus) {
          if ((k * (k + h) - miss) % next == 0) lifted.push_back(k);
        }
      }
      found = std::move(lifted);
      modulus = next;
    }
  }
  if (rest == 1) return found;
  found.clear();
  for (int k = 0; k <= furthest_miss; ++k) {
    if (k * (k + h) == miss) found.insert(found.end(), {k, scale - k - h});
  }
  return found;
}

}  // namespace

std::vector<BigInt> scaled_near_misses(const BigInt& scale, const BigInt& limit) {
  const BigInt top = oracle_root(limit * scale) + furthest_miss;
  FixedDraws random(1);
  std::vector<BigInt> numbers;
  for (int miss = -furthest_miss; miss <= furthest_miss; ++miss) {
    for (const int h : {0, 1}) {
      for (const BigInt& first : solutions(scale, h, miss)) {
        if (first > top) continue;
        // Each solution comes back after every `scale` more.
        const BigInt turns = (top - first) / scale;
        std::vector<BigInt> chosen{0, 1, turns};
        const std::size_t stride =
            std::max<std::size_t>(msb(turns + 1) / 64, 1) * (std::abs(miss) <= 2 ? 1 : 16);
        for (BigInt start = 2; start <= turns; start <<= stride)
          chosen.push_back(start + random.below(start));
        for (const BigInt& turn : chosen) {
          const BigInt k = first + turn * scale;
          const BigInt x = (k * (k + h) - miss) / scale;
          if (x >= 0 && x <= limit) numbers.push_back(x);
        }
      }
    }
  }
  return numbers;
}

}  // namespace fibsqrt::detail
