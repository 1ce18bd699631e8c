#include <algorithm>

#include "harness/property/strategies.hpp"
#include "harness/roots/root_spec.hpp"
#include "harness/rule/thrown.hpp"

namespace fibsqrt::detail {
namespace {

/// Below these, x·scale and the squares of a root fit an Int128.
constexpr unsigned scaled_bits = 124;
constexpr Int128 root_end = Int128{1} << 62U;

/// So many results stay in the processor's cache.
constexpr std::size_t calls_at_a_time = 512;

Trial judged_root(const RootSpec& spec, const BigInt& x, const RootParts<BigInt>& parts,
                  std::string thrown = "") {
  if (thrown.empty() && !parts.root) thrown = "it gave an empty optional";
  return {{{.backend = Backend::big,
            .value = parts.root,
            .remainder = parts.remainder,
            .fault = {thrown}}},
          !spec.allows<BigInt>(x * spec.scale, parts)};
}

/// Property::at_each_word, for words whose x·scale is below 2^scaled_bits.
Evidence in_128_bits(const RootFunction& function, const RootSpec& spec,
                     std::span<const std::uint64_t> words) {
  const auto scale = static_cast<Int128>(spec.scale);
  std::vector<RootParts<Int128>> results(calls_at_a_time);
  Evidence evidence;
  for (std::size_t done = 0; done < words.size(); done += calls_at_a_time) {
    const auto some = words.subspan(done, std::min(words.size() - done, calls_at_a_time));
    std::size_t returned = some.size();
    std::string thrown;
    {
      const Call announced(std::uint64_t{0}, Backend::big);
      thrown = thrown_by([&] { function.on_each(some, results.data(), announced.offset()); });
      if (!thrown.empty())
        returned = static_cast<std::size_t>(
            std::ranges::find(some, std::uint64_t{announced.offset()}) - some.begin());
    }
    for (std::size_t i = 0; i < returned; ++i) {
      const RootParts<Int128>& parts = results[i];
      if (parts.root < root_end && spec.allows<Int128>(scale * some[i], parts)) continue;
      // A root beyond that bound may still be within a tolerance.
      const Trial trial = judged_root(spec, some[i], {parts.root, parts.remainder});
      if (trial.failed) return {Counterexample{instance_of(some[i]), trial.outputs[0]}};
    }
    if (!thrown.empty())
      return {Counterexample{instance_of(some[returned]),
                             {.backend = Backend::big, .fault = {thrown}}}};
    if (results[0].remainder) evidence.with_remainder += some.size();
  }
  return evidence;
}

}  // namespace

Property property_of(const RootFunction& function, const RootSpec& spec) {
  Property property{.domain = spec.domain(), .scale = spec.scale};
  property.at = [=](const BigInt& x) {
    RootParts<BigInt> parts;
    const Call announced(x, Backend::big);
    const std::string thrown = thrown_by([&] { parts = function.at(x); });
    return judged_root(spec, x, parts, thrown);
  };
  property.at_each_word = [=, plain = property](std::span<const std::uint64_t> words) {
    if ((spec.scale * (BigInt(words.back()) + 1)) >> scaled_bits == 0)
      return in_128_bits(function, spec, words);
    return on_list(plain, std::vector<BigInt>(words.begin(), words.end()));
  };
  return property;
}

}  // namespace fibsqrt::detail
