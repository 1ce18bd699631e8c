#include <algorithm>

#include "checker/contract/thrown.hpp"
#include "checker/property/strategies.hpp"
#include "checker/whole_roots/root_spec.hpp"

namespace fibsqrt::detail {
namespace {

/// Below these, x·scale and the squares of a root fit an Int128.
constexpr unsigned scaled_bits = 124;
constexpr Int128 root_end = Int128{1} << 62U;

/// So many results stay in the processor's cache.
constexpr std::size_t calls_at_a_time = 512;

constexpr const char* no_root = "it gave an empty optional";

/// `worst` has the error over, and then the error under.
template <class Wide>
void note_worst(std::array<Wide, 2>& worst, const BigInt& error) {
  if (error != 0) worst.at(error > 0 ? 0 : 1) = static_cast<Wide>(abs(error));
}

/// Property::check_u64_batch. Wide holds x·scale, and the square of a root below root_end.
template <class Wide>
Evidence called_on_u64_batch(const RootFunction& function, const RootSpec& spec,
                             std::span<const std::uint64_t> words, bool stops) {
  const auto scale = static_cast<Wide>(spec.scale);
  std::vector<RootParts<Int128>> results(calls_at_a_time);
  Evidence evidence;
  std::size_t wrong = 0;
  const std::array allowed{static_cast<Wide>(spec.over), static_cast<Wide>(spec.under)};
  std::array worst = allowed;
  const auto is_within = [&](const std::array<Wide, 2>& most, std::uint64_t x,
                             const RootParts<Int128>& parts) {
    return spec.is_within<Wide>(most[0], most[1], scale * x, {parts.root, parts.remainder});
  };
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
      const bool can_judge = std::is_same_v<Wide, BigInt> || parts.root < root_end;
      if (can_judge && is_within(allowed, some[i], parts)) continue;
      // A new worst error is always noted.
      const bool is_worst =
          can_judge && parts.root >= 0 && !is_within(worst, some[i], {parts.root});
      if (can_judge && !is_worth_noting(wrong++) && !is_worst) continue;
      const Trial trial = spec.judged(some[i], {parts.root, parts.remainder}, no_root);
      if (trial.failed) evidence.add_failure({last_step_of(some[i]), trial.outputs[0]});
      if (is_worst) note_worst(worst, trial.outputs[0].error);
    }
    if (!thrown.empty()) {
      const BigInt x = some[returned];
      evidence.add_failure({last_step_of(x), spec.judged(x, {}, thrown).outputs[0]});
      break;
    }
    if (results[0].remainder) evidence.with_remainder += some.size();
    if (evidence.counterexample && stops) break;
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
    return spec.judged(x, parts, thrown.empty() ? no_root : thrown);
  };
  // Beyond this, a right result may not fit the Int128 of RootFunction::on_each.
  if (spec.scale >> 180 != 0) return property;
  property.check_u64_batch = [=](std::span<const std::uint64_t> words, bool stops) {
    const bool fits = spec.scale * (BigInt(std::ranges::max(words)) + 1) >> scaled_bits == 0 &&
                      std::max(spec.over, spec.under) < root_end;
    return fits ? called_on_u64_batch<Int128>(function, spec, words, stops)
                : called_on_u64_batch<BigInt>(function, spec, words, stops);
  };
  return property;
}

}  // namespace fibsqrt::detail
