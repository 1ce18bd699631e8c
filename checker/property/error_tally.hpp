#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <numeric>
#include <vector>

#include "fibsqrt/integer.hpp"

namespace fibsqrt::detail {

/// The sizes at which a histogram's bins start, on either side of the one for no error.
inline constexpr std::array<int, 15> error_bins{1, 2,  3,   4,     5,      6,       7,        8,
                                                9, 10, 100, 1'000, 10'000, 100'000, 1'000'000};

/// How far the results of a whole root were from the right ones, allowed or not.
template <class Int>
struct ErrorTally {
  /// The worst error on one side.
  struct Worst {
    Int size = 0;
    Int n = 0;                    ///< the least N at which it was seen
    std::vector<Int> peers = {};  ///< a sample of all those N
  };

  std::array<Worst, 2> worst = {};  ///< over, and then under
  /// From the largest errors under to the largest over.
  std::array<std::uint64_t, 2 * error_bins.size() + 1> counts = {};

  std::uint64_t exact() const { return counts[error_bins.size()]; }
  std::uint64_t total() const {
    return std::accumulate(counts.begin(), counts.end(), std::uint64_t{0});
  }

  /// Counts `count` results from N on. Gives whether their error is the worst so far.
  bool add(const Int& n, const Int& error, std::uint64_t count = 1) {
    const Int size = error < 0 ? Int(-error) : error;
    const auto bin = static_cast<int>(
        size < 10 ? error
                  : Int((std::upper_bound(error_bins.begin(), error_bins.end(), size) -
                         error_bins.begin()) *
                        (error < 0 ? -1 : 1)));
    counts[static_cast<std::size_t>(std::ssize(error_bins) + bin)] += count;
    Worst& side = worst[std::size_t{error < 0}];
    return size >= std::max<Int>(side.size, 1) && note(side, size, n);
  }

  template <class Other>
  void merge(const ErrorTally<Other>& other) {
    for (std::size_t i = 0; i < counts.size(); ++i) counts[i] += other.counts[i];
    for (std::size_t side = 0; side < 2; ++side) {
      const auto& more = other.worst[side];
      if (more.size > 0) note(worst[side], more.size, more.n);
      for (const Other& n : more.peers) note(worst[side], more.size, n);
    }
  }

 private:
  static bool note(Worst& known, const Int& size, const Int& n) {
    constexpr std::size_t most_peers = 64;
    if (size < known.size) return false;
    const bool is_worse = size > known.size;
    if (is_worse) known.peers.clear();
    if (is_worse || n < known.n) known.n = n;
    known.size = size;
    const std::uint64_t hash =
        static_cast<std::uint32_t>(n & 0xffff'ffffU) * 0x9e37'79b9'7f4a'7c15U;
    // Once the sample is full, one N in 16 gets into it. So late ones do not crowd out the rest.
    if (known.peers.size() < most_peers) {
      known.peers.push_back(n);
    } else if (hash >> 54U < most_peers) {
      known.peers[hash >> 54U] = n;
    }
    return is_worse;
  }
};

}  // namespace fibsqrt::detail
