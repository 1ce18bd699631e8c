#include <algorithm>
#include <random>

#include "checker/search/random/numbers.hpp"
#include "checker/whole_roots/root_under_test.hpp"

namespace fibsqrt::detail {
namespace {

constexpr int most_climbing_rounds = 32;
/// The climb ends after so many rounds in which no error was worse.
constexpr int level_rounds = 4;

/// Numbers at random distances from the peaks. Most keep up to a dozen leading bits of their peak,
/// as the N of one entry of a table do, and the rest keep any number of them.
template <class Number, class Draw>
std::vector<Number> around(const std::vector<BigInt>& peaks, const RootSpec& spec,
                           std::size_t count, std::uint64_t seed, const Draw& draw_bits) {
  std::mt19937_64 random(seed);
  const auto first = static_cast<Number>(spec.from);
  const auto last = static_cast<Number>(spec.last);
  std::vector<Number> numbers;
  for (const BigInt& peak : peaks) {
    const auto middle = static_cast<Number>(peak);
    const auto length = static_cast<unsigned>(msb(peak + 1)) + 1;
    for (std::size_t i = 0; i < count / peaks.size(); ++i) {
      const auto fewer =
          static_cast<unsigned>(random() % (i % 8 < 2 ? length : std::min(length, 12U)));
      const Number distance = draw_bits(random, length - fewer);
      if (i % 2 == 0 ? distance <= last - middle : distance <= middle - first)
        numbers.push_back(i % 2 == 0 ? Number(middle + distance) : Number(middle - distance));
    }
  }
  return numbers;
}

LongList climbing_round(const RootUnderTest& root, const std::vector<BigInt>& peaks,
                        std::uint64_t seed) {
  const RootSpec& spec = root.spec;
  LongList list{.is_rising = false};
  if (root.is_quick && spec.last >> 64 == 0) {
    for (std::uint64_t i = 0; i < 8; ++i) {
      list.batches.emplace_back([=] {
        return around<std::uint64_t>(peaks, spec, words_in_a_batch, 8 * seed + i,
                                     [](std::mt19937_64& random, unsigned bits) {
                                       return random() >> (64 - std::min(bits, 64U));
                                     });
      });
    }
    return list;
  }
  // A call is taken to cost the square of the length.
  const std::size_t words = msb(std::ranges::max(peaks) * spec.scale + 1) / 64 + 1;
  SeededRandom distances(seed);
  list.numbers =
      around<BigInt>(peaks, spec, std::max(4 * words_in_a_batch / words / words, 2 * peaks.size()),
                     seed, [&](std::mt19937_64& /*random*/, unsigned bits) {
                       return distances.below(BigInt(1) << bits);
                     });
  return list;
}

}  // namespace

Evidence climb(const RootUnderTest& root, const Evidence& known, const std::optional<BigInt>& below,
               const SweepOptions& options) {
  Evidence added;
  Evidence all = known;
  for (int round = 0, level = 0; round < most_climbing_rounds && level < level_rounds; ++round) {
    // Once the verdict is known, a climb could only add to the report.
    if (all.counterexample) break;
    const auto over = all.errors.worst[0];
    const auto under = all.errors.worst[1];
    std::vector<BigInt> peaks;
    // A side that has few peaks gets as many N as the other.
    for (std::size_t i = 0; i < std::max(over.peers.size(), under.peers.size()); ++i) {
      for (const std::vector<BigInt>* peers : {&over.peers, &under.peers}) {
        if (!peers->empty()) peaks.push_back(peers->at(i % peers->size()));
      }
    }
    if (peaks.empty()) break;
    const std::uint64_t seed =
        root.settings.seed * most_climbing_rounds + static_cast<unsigned>(round);
    const Evidence more =
        on_long_list(root.property, climbing_round(root, peaks, seed), below, options);
    added = followed_by(added, more);
    all = followed_by(all, more);
    const bool is_worse =
        all.errors.worst[0].size > over.size || all.errors.worst[1].size > under.size;
    level = is_worse ? 0 : level + 1;
  }
  return added;
}

}  // namespace fibsqrt::detail
