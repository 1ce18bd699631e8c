#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "checker/search/sweep/sweep.hpp"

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
  RuleContract assumptions;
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
  /// The tolerance that the sweep was asked to judge, if it was.
  std::optional<Tolerance> contract;
  // The code that was swept. A file from before release 1.3 has none of these three.
  std::string build = {};              ///< a digest of the program that has a C++ rule
  std::string folder = {};             ///< in which the sweep of a source file ran
  std::vector<FileDigest> files = {};  ///< that file and its headers, from that folder

  /// The N that break the contract or, if there is none, those at which the type overflows or
  /// no right remainder is given.
  Occurrences violations() const;
};

/// The rule and what its sweep assumed, for a message.
std::string title_of(const Shard& shard);

/// Sweeps a share of from..below − 1. The shares' lengths differ by at most 1.
Shard sweep_shard(const RuleUnderTest& subject, const BigInt& from, const BigInt& below,
                  Share share, const std::optional<Tolerance>& contract = {},
                  SweepOptions options = {});

/// The shard's rule again, unless that is C++ code, which a file does not hold.
std::optional<RuleUnderTest> subject_of(const Shard& shard);

/// A shard has the first and last N of each of up to 2,001 errors, so this holds any sweep of N
/// with up to 60,000 digits.
inline constexpr std::size_t max_shard_bytes = std::size_t{256} << 20;

/// One line of JSON: the output of `sweep --json` and of `merge --json`. Refuses one that is too
/// large to be read again.
std::string shard_json(const Shard& shard);

/// Refuses text that is cut short, of another version or at odds with itself.
Shard parse_shard(std::string_view text, const std::string& name);

struct NamedShard {
  std::string name;
  Shard shard;
};

/// Refuses a gap, an overlap or a shard of other code or of another range or contract, and names
/// it. Likewise a source file that has changed since it was swept. A shard with no contract is held
/// to that of the others.
Shard merge_shards(std::vector<NamedShard> shards);

}  // namespace fibsqrt::detail
