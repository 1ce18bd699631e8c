#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "harness/sweep/sweep.hpp"

namespace fibsqrt::detail {

/// Share `index` of `count`, from 1.
struct Share {
  std::uint64_t index = 1;
  std::uint64_t count = 1;
};

/// Reads "K/M".
Share parse_share(std::string_view text);

/// The result of a sweep, or of a share of one, with all that is needed to join it to the others.
struct Shard {
  std::string rule;
  Assumptions assumptions;
  /// Tells rules apart: a hash of the term, or of an opaque rule's name and its digits at fixed N.
  std::string fingerprint;
  Share share;
  BigInt whole_from;
  BigInt whole_below;
  Tally tally;
  /// False for a file of version 1.0, which does not say whether the cap was needed.
  bool knows_cap = true;
  /// The sweep was free to judge runs of N at once, so the correction has not run at each.
  bool by_runs = false;
};

/// The rule and what its sweep assumed, for a message.
std::string title_of(const Shard& shard);

/// Sweeps a share of from..below − 1. The shares' lengths differ by at most 1.
Shard sweep_shard(const Subject& subject, const BigInt& from, const BigInt& below, Share share,
                  const SweepOptions& options = {});

/// One line of JSON: the output of `sweep --json` and of `merge --json`.
std::string shard_json(const Shard& shard);

/// Refuses text that is cut short, of another version or at odds with itself.
Shard parse_shard(std::string_view text, const std::string& name);

struct NamedShard {
  std::string name;
  Shard shard;
};

/// Refuses a gap, an overlap or a shard of another rule or range, and names it.
Shard merge_shards(std::vector<NamedShard> shards);

}  // namespace fibsqrt::detail
