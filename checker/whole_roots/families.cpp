#include <algorithm>
#include <numeric>

#include "checker/io/error.hpp"
#include "checker/io/figures.hpp"
#include "checker/manuscript/case.hpp"
#include "checker/search/random/near_misses.hpp"
#include "checker/search/random/numbers.hpp"
#include "checker/whole_roots/root_under_test.hpp"

namespace fibsqrt::detail {
namespace {

/// With a scale, x·scale is tried at every distance up to this from a square or a halfway point.
constexpr int furthest_miss = 1 << 16;

/// Numbers of more bits are slow, so they get fewer neighbours. Those of more than 1,000 digits are
/// slower still, and get only a sparse ladder.
constexpr unsigned short_bits = 513;
constexpr unsigned long_bits = 3322;

/// How many N a loop may take. A scale slows a call, and far more so once x·scale passes 128 bits.
std::uint64_t loop_limit(const RootUnderTest& root) {
  if (!root.is_quick || root.spec.scale >> 62 != 0) return 1U << 17U;
  return root.spec.scale == 1 ? first_sweep : first_sweep / 4;
}

std::vector<BigInt> within(const RootSpec& spec, std::vector<BigInt> numbers) {
  std::erase_if(numbers, [&](const BigInt& n) { return n < spec.from || n > spec.last; });
  std::sort(numbers.begin(), numbers.end());
  numbers.erase(std::unique(numbers.begin(), numbers.end()), numbers.end());
  return numbers;
}

std::string end_text(const RootUnderTest& root) {
  return root.spec.names_end || root.spec.from > 0 ? "domain" : "type";
}

LongList small_numbers(const RootUnderTest& root) {
  const BigInt& from = root.spec.from;
  const auto end_for = [&](std::uint64_t count) {
    return std::min<BigInt>(from + count, root.spec.last + 1);
  };
  BigInt end = end_for(root.settings.deep ? most_exhausted : loop_limit(root));
  const bool are_words = end >> 64 == 0;
  if (!are_words) end = end_for(words_in_a_batch);
  LongList sample{root.spec.every_n_below(end)};
  sample.is_from_start = true;
  for (BigInt n = from; !are_words && n < end; ++n) sample.numbers.push_back(n);
  for (BigInt n = from; are_words && n < end; n += words_in_a_batch) {
    sample.batches.emplace_back(
        [first = static_cast<std::uint64_t>(n),
         count = static_cast<std::size_t>(std::min<BigInt>(end - n, words_in_a_batch))] {
          std::vector<std::uint64_t> numbers(count);
          std::iota(numbers.begin(), numbers.end(), first);
          return numbers;
        });
  }
  return sample;
}

/// Without a scale: the first and the last N of each result from `first` on and below `end`, or of
/// as many as the quota allows. Gives whether that is every one.
bool add_word_edges(const RootUnderTest& root, std::uint64_t first, std::uint64_t end,
                    LongList& sample) {
  const auto from = static_cast<Int128>(root.spec.from);
  const auto last = static_cast<Int128>(std::min<BigInt>(root.spec.last, ~std::uint64_t{0}));
  bool every_root = true;
  while (first < end) {
    // Each doubling of the root gets the same share. An odd stride varies the lowest bits too.
    const std::uint64_t length =
        std::min({first, end - first, root.settings.deep ? words_in_a_batch : end});
    const std::uint64_t stride = root.settings.deep ? 1 : (length / (loop_limit(root) / 128)) | 1U;
    sample.batches.emplace_back([=, rounding = root.spec.rounding] {
      std::vector<std::uint64_t> numbers;
      for (Int128 k = first; k < first + length; k += stride) {
        for (const Int128 n :
             {first_rounding_to(k, rounding), first_rounding_to(k + 1, rounding) - 1}) {
          if (from <= n && n <= last && (numbers.empty() || numbers.back() != n))
            numbers.push_back(static_cast<std::uint64_t>(n));
        }
      }
      return numbers;
    });
    every_root = every_root && stride == 1;
    first += length;
  }
  return every_root;
}

/// A program may be slow to start, so it gets them all at once.
void join_batches(LongList& sample) {
  std::vector<BigInt> all;
  for (const auto& batch : std::exchange(sample.batches, {})) {
    const std::vector<std::uint64_t> numbers = batch();
    all.insert(all.end(), numbers.begin(), numbers.end());
  }
  sample.numbers.insert(sample.numbers.begin(), all.begin(), all.end());
}

/// The two x between which the right result rises to `result`.
void add_edge(const RootSpec& spec, const BigInt& result, std::vector<BigInt>& numbers) {
  BigInt first = first_rounding_to(result, spec.rounding);
  if (const BigInt unit = spec.unit_of(result); unit > 1) {
    const BigInt turn =
        result / unit * unit - (spec.rounding == Rounding::nearest ? unit / 2 : BigInt(0));
    first = turn * turn + (spec.rounding == Rounding::up ? 1 : 0);
  }
  const BigInt x = (first + spec.scale - 1) / spec.scale;
  numbers.insert(numbers.end(), {x - 1, x});
}

LongList edges(const RootUnderTest& root) {
  const RootSpec& spec = root.spec;
  const BigInt top = spec.expected(spec.last);
  BigInt low = std::max<BigInt>(spec.expected(spec.from), 1);
  LongList sample;
  std::string roots = "roots of every length up to " +
                      (spec.is_bounded ? "the " + end_text(root) + "'s end" : "that of 10^1000");
  if (spec.scale == 1 && spec.significant == 0 && low >> 32 == 0) {
    const BigInt end = std::min<BigInt>(top, BigInt(1) << 32);
    if (add_word_edges(root, static_cast<std::uint64_t>(low), static_cast<std::uint64_t>(end),
                       sample))
      roots = top == end ? "every root" : "every root below 2^32, and of " + roots;
    low = end;
  }
  sample.what = "the first and last N of " + roots;

  std::vector<BigInt> numbers{spec.last};
  add_edge(spec, top, numbers);
  SeededRandom random(1);
  const int in_each_length = msb(top + 1) < 256 ? 256 : 2;
  for (BigInt start = std::max<BigInt>(low, 1); start < top;
       start <<= (2 * msb(start) < long_bits ? 1 : msb(start) / 64)) {
    for (int i = 0; i < in_each_length; ++i)
      add_edge(spec, start + 1 + random.below(std::min<BigInt>(start, top - start)), numbers);
  }
  // The batches have the roots below `low`.
  if (!sample.batches.empty())
    std::erase_if(numbers,
                  [&](const BigInt& n) { return n < first_rounding_to(low, spec.rounding); });
  if (spec.scale > 1) {
    sample.what += ", and N whose N·scale is within 2^16 of a square or a halfway point";
    const std::vector<BigInt> near =
        scaled_near_misses({spec.from, spec.last, spec.scale}, furthest_miss);
    numbers.insert(numbers.end(), near.begin(), near.end());
  }
  sample.numbers = within(spec, std::move(numbers));
  return sample;
}

/// Adds m·10^k and m·2^k for m below 100, with their neighbours. An iteration that is scaled by
/// such a power meets its rare cases there. k is small, or the power is near a place where code
/// changes its ways: the scale, the end of the domain, or the end of a double for x or for x·scale.
void add_short_decimals(const RootSpec& spec, std::vector<BigInt>& numbers) {
  const BigInt double_end = BigInt(1) << 1024;
  const auto is_near = [](const BigInt& power, const BigInt& place) {
    return power <= 100 * place && place <= 10'000 * power;
  };
  for (const int radix : {2, 10}) {
    for (BigInt power = 1; power <= spec.last; power *= radix) {
      if (power >> 64 != 0 && !is_near(power, spec.scale) && !is_near(power, spec.last) &&
          !is_near(power, double_end) && !is_near(power, double_end / spec.scale))
        continue;
      const int reach = power >> short_bits != 0 ? 1 : (radix == 10 ? 8 : 2);
      for (int m = 1; m < (power >> long_bits == 0 ? 100 : 10); ++m) {
        for (int i = -reach; i <= reach && m % radix != 0; ++i) numbers.push_back(m * power + i);
      }
    }
  }
}

LongList type_ends(const RootUnderTest& root) {
  const RootSpec& spec = root.spec;
  std::vector<BigInt> numbers;
  const int at_each_end = 4096;
  for (int i = 0; i < at_each_end; ++i) {
    if (i < 3 || spec.from >> short_bits == 0) numbers.push_back(spec.from + i);
    if (i < 3 || spec.last >> short_bits == 0) numbers.push_back(spec.last - i);
  }
  // A narrower type inside the function ends at a power of 2, for x or for x·scale, and its last
  // root begins near there.
  for (const int radix : {2, 10}) {
    int exponent = 1;
    for (BigInt power = radix; power <= (spec.last + 1) * spec.scale; power *= radix, ++exponent) {
      int reach = power >> short_bits == 0 ? 2 : 1;
      if (power >> long_bits != 0 && exponent % 64 != 0) reach = 0;
      std::vector<BigInt> middles{power, power / spec.scale};
      for (int i = 0; i < 2 && reach > 1; ++i)
        add_edge(spec, spec.expected(power - 1) + i, middles);
      for (const BigInt& middle : middles) {
        for (int i = -reach; i <= reach; ++i) numbers.push_back(middle + i);
      }
    }
  }
  add_short_decimals(spec, numbers);
  const std::string places = "each power of 2 and of 10, and short multiples of those";
  return {spec.is_bounded ? fmt::format("the ends of the {}, {}", end_text(root), places)
                          : "the start of the domain, and up to 10^1000 " + places,
          {},
          within(spec, std::move(numbers))};
}

LongList boundaries(const RootUnderTest& root) {
  const RootSpec& spec = root.spec;
  std::vector<BigInt> numbers = drawn_numbers(spec.last, 10, spec.scale, root.settings);
  for (BigInt& n : numbers) {
    if (n < spec.from) n = spec.from + n % (spec.last - spec.from + 1);
  }
  // A function of 128 bits is far quicker than one of BigInt.
  LongList sample =
      large_sample(root.property, spec.last, root.is_quick ? BigInt(1) << 64 : BigInt(0),
                   root.settings, root.is_quick ? 16 : 1);
  std::ranges::move(sample.numbers, std::back_inserter(numbers));
  sample.numbers = within(spec, std::move(numbers));
  sample.what = fmt::format("a random sample (seed {})", root.settings.seed);
  return sample;
}

LongList manuscript_cases(const RootUnderTest& root) {
  std::vector<BigInt> numbers;
  for (const Case& example : load_cases()) numbers.push_back(example.n);
  return {"the numbers of the manuscript cases", {}, within(root.spec, std::move(numbers))};
}

}  // namespace

std::vector<RootFamily> root_families() {
  return {{"SmallNumbers", small_numbers},
          {"Edges", edges},
          {"TypeEnds", type_ends},
          {"Boundaries", boundaries, true},
          {"ManuscriptCases", manuscript_cases}};
}

Evidence shrunk(const RootUnderTest& root, Evidence all) {
  constexpr int rounds = 8;  // each starts a program once
  std::optional<Counterexample>& example = all.counterexample;
  if (!example) return all;
  // A later test may have met a smaller N.
  const Counterexample& least = all.failures.front();
  if (least.instance.n < example->instance.n && !least.output.fault.ends_run) example = least;
  example = shrink(root.property, *example, root.settings.limits.timeout, rounds);
  return all;
}

Evidence try_family(const RootUnderTest& root, const RootFamily& family,
                    const FamilyOptions& options) {
  const bool deep = root.settings.deep;
  const bool takes_threads = !root.compiler.empty() || (deep && !root.is_program());
  const SweepOptions sweeping{.threads = takes_threads ? 0U : 1U,
                              .progress = options.progress,
                              .stop_at_violation = options.stops || deep};
  LongList sample = family.sample(root);
  if (root.is_program() && !deep) join_batches(sample);
  Evidence evidence = on_long_list(root.property, std::move(sample), options.below, sweeping);
  if (!family.is_random) return evidence;
  Evidence climbed = climb(root, joined(options.known, evidence), options.below, sweeping);
  if (climbed.tested > 0) evidence.coverage.at(0).what += ", and N near its worst errors";
  climbed.coverage.clear();
  return followed_by(evidence, climbed);
}

}  // namespace fibsqrt::detail
