#include "checker/search/sweep/shard.hpp"

#include <algorithm>

#include "checker/contract/rules.hpp"
#include "checker/io/error.hpp"
#include "checker/io/figures.hpp"
#include "checker/io/number.hpp"
#include "checker/io/text.hpp"
#include "checker/process/library.hpp"

namespace fibsqrt::detail {
namespace {

/// The digit, or 10, 11 or 12 where the rule is undefined, the N is outside the domain, or the
/// condition is undefined. Stored shards have the hash of this, so it must stay as it is.
Term fingerprinted_term(const RuleUnderTest& subject) {
  const GuardedTerm& term = subject.term();
  const Term digit = subject.opaque() ? Term(0) : term.defined.choose(cap(term.value), 10);
  return subject.domain().includes.choose(subject.domain().is_defined.choose(digit, 12), 11);
}

std::string fingerprint_of(const RuleUnderTest& subject) {
  std::string text = Program(fingerprinted_term(subject)).listing();
  const RuleContract& assumed = subject.contract();
  if (settings_of(assumed) != RuleContract()) {
    text += fmt::format("{} {}\n{}{}", assumed.uncapped, assumed.base, subject.codes().listing(),
                        subject.values().listing());
  }
  if (subject.opaque()) {
    text += subject.rule().name;
    const BigInt end = std::max<BigInt>(BigInt(1) << 62, subject.first_n() << 4);
    for (BigInt n = subject.first_n(); n < end; n += std::max<BigInt>(n / 64, 1)) {
      const Output choice = subject.choose(subject.at(n));
      const int instead = choice.code == status_outside ? 11 : 10;
      text += to_decimal(choice.code == status_chosen ? choice.digit : BigInt(instead));
    }
  }
  return digest_of(text);
}

/// A digest of this program, and of those of its libraries that are not the system's.
std::string build_digest() {
  std::string digests;
  for (const std::filesystem::path& file : own_binaries()) digests += digest_of_file(file);
  return digest_of(digests);
}

/// A file counts wherever it is still found: where it was swept, or at the same place from here.
void require_unchanged(const NamedShard& it) {
  for (const FileDigest& file : it.shard.files) {
    for (const std::filesystem::path& path : {file.path, it.shard.folder / file.path}) {
      if (is_regular_file(path) && digest_of_file(path) != file.digest)
        refuse("{} has changed since {} was swept; run its shards again", as_text(path.string()),
               it.name);
    }
  }
}

void require_same_code(const NamedShard& x, const NamedShard& y) {
  if (x.shard.build != y.shard.build) {
    refuse("{} and {} are from two builds of their test program; run every shard from one build",
           x.name, y.name);
  }
  // A checkout may lie in another folder on each machine, so only the contents count.
  for (const auto& [own, other] : {std::pair(&x, &y), std::pair(&y, &x)}) {
    for (const FileDigest& file : own->shard.files) {
      if (other->shard.files.empty() ||
          std::ranges::count(other->shard.files, file.digest, &FileDigest::digest) > 0)
        continue;
      refuse("{} was swept with another {} than {} was", own->name, as_text(file.path.string()),
             other->name);
    }
  }
}

void require_same_sweep(const NamedShard& x, const NamedShard& y) {
  if (x.shard.fingerprint != y.shard.fingerprint) {
    refuse("{} is of a different rule, {} ({}), than {}, {} ({})", y.name, title_of(y.shard),
           y.shard.fingerprint, x.name, title_of(x.shard), x.shard.fingerprint);
  }
  if (x.shard.whole_from != y.shard.whole_from || x.shard.whole_below != y.shard.whole_below) {
    refuse("{} is a share of a different range, {} ≤ N < {}, than {}, {} ≤ N < {}", y.name,
           y.shard.whole_from, y.shard.whole_below, x.name, x.shard.whole_from,
           x.shard.whole_below);
  }
}

std::optional<Tolerance> common_contract(const std::vector<NamedShard>& shards) {
  const auto judged = std::find_if(shards.begin(), shards.end(), [](const NamedShard& it) {
    return it.shard.contract.has_value();
  });
  if (judged == shards.end()) return std::nullopt;
  const auto text = [](const std::optional<Tolerance>& contract) {
    return contract ? fmt::format("--max-over {} --max-under {}", contract->over, contract->under)
                    : "none";
  };
  const std::optional<Tolerance>& contract = judged->shard.contract;
  for (const NamedShard& other : shards) {
    // Counts alone can be judged by any contract but a far one.
    if (other.shard.contract == contract || (!other.shard.contract && !is_far(*contract))) continue;
    refuse("{} has a different contract ({}) than {} ({})", other.name, text(other.shard.contract),
           judged->name, text(contract));
  }
  return contract;
}

[[noreturn]] void refuse_gap(const BigInt& from, const BigInt& below, std::uint64_t first,
                             std::uint64_t last, std::uint64_t count) {
  std::string missing;
  if (first == last) missing = fmt::format("; shard {}/{} is missing", first, count);
  if (first < last)
    missing = fmt::format("; shards {0}/{2} to {1}/{2} are missing", first, last, count);
  refuse("a gap: no file covers {} ≤ N < {}{}", from, below, missing);
}

}  // namespace

std::string title_of(const Shard& shard) {
  const RuleContract& assumed = shard.assumptions;
  std::string title = quote(shard.rule);
  if (!assumed.when.empty()) title += " when " + quote(assumed.when);
  title += setting_text(assumed);
  return assumed.uncapped ? title + " uncapped" : title;
}

Share parse_share(std::string_view text) {
  const std::size_t slash = text.find('/');
  if (slash == std::string_view::npos) refuse("{} is not of the form K/M", quote(text));
  const std::uint64_t count = parse_count(text.substr(slash + 1), 1, 1'000'000'000);
  return {parse_count(text.substr(0, slash), 1, count), count};
}

Shard sweep_shard(const RuleUnderTest& subject, const BigInt& from, const BigInt& below,
                  Share share, const std::optional<Tolerance>& contract, SweepOptions options) {
  validate_range(from, below);
  options.tolerance = contract.value_or(Tolerance());
  const auto edge = [&](std::uint64_t k) { return from + (below - from) * k / share.count; };
  Tally tally = sweep(subject, edge(share.index - 1), edge(share.index), options);
  Shard shard{subject.rule().name,
              subject.contract(),
              fingerprint_of(subject),
              share,
              from,
              below,
              std::move(tally),
              true,
              options.by_runs,
              contract};
  if (subject.rule().origin == Origin::callable) shard.build = build_digest();
  if (!subject.contract().functions) return shard;
  shard.folder = std::filesystem::current_path();
  shard.files = subject.contract().functions->files();
  for (FileDigest& file : shard.files) file.path = file.path.lexically_proximate(shard.folder);
  return shard;
}

Occurrences Shard::violations() const {
  if (contract) return tally.violations(*contract);
  return assumptions.remainder.empty() && assumptions.source.empty() ? tally.overflow
                                                                     : tally.failed();
}

std::optional<RuleUnderTest> subject_of(const Shard& shard) {
  try {
    RuleContract contract = shard.assumptions;
    contract.tolerance = shard.contract.value_or(Tolerance());
    RuleUnderTest subject(parse_rule(shard.rule, contract), contract);
    if (fingerprint_of(subject) == shard.fingerprint) return subject;
  } catch (const std::invalid_argument&) {
    // The name is no formula.
  }
  return std::nullopt;
}

Shard merge_shards(std::vector<NamedShard> shards) {
  if (shards.empty()) refuse("no shard to merge");
  const NamedShard& most_exact = *std::ranges::max_element(
      shards, {}, [](const NamedShard& it) { return it.shard.files.size(); });
  for (const NamedShard& other : shards) {
    if (other.shard.rule == most_exact.shard.rule) require_same_code(most_exact, other);
    require_same_sweep(shards.front(), other);
  }
  for (const NamedShard& it : shards) require_unchanged(it);
  std::stable_sort(shards.begin(), shards.end(), [](const NamedShard& x, const NamedShard& y) {
    return std::tie(x.shard.tally.from, x.shard.tally.below) <
           std::tie(y.shard.tally.from, y.shard.tally.below);
  });
  Shard whole = shards.front().shard;
  whole.share = {};
  whole.contract = common_contract(shards);
  whole.tally = {};
  if (whole.contract && is_far(*whole.contract)) whole.tally.far_tolerance = whole.contract;
  whole.tally.from = whole.tally.below = whole.whole_from;
  const NamedShard* previous = nullptr;
  for (const NamedShard& next : shards) {
    const Tally& part = next.shard.tally;
    if (previous != nullptr && part.from < whole.tally.below) {
      refuse("an overlap: {} and {} both cover N = {}", previous->name, next.name, part.from);
    }
    if (part.from > whole.tally.below) {
      refuse_gap(whole.tally.below, part.from, previous ? previous->shard.share.index + 1 : 1,
                 next.shard.share.index - 1, next.shard.share.count);
    }
    whole.tally.merge(part);
    whole.by_runs = whole.by_runs || next.shard.by_runs;
    whole.knows_cap = whole.knows_cap && next.shard.knows_cap;
    whole.tally.below = part.below;
    previous = &next;
  }
  if (whole.tally.below != whole.whole_below) {
    const Share last = shards.back().shard.share;
    refuse_gap(whole.tally.below, whole.whole_below, last.index + 1, last.count, last.count);
  }
  return whole;
}

}  // namespace fibsqrt::detail
