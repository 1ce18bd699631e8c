#include "checker/search/random/settings.hpp"

#include <limits>

#include "checker/io/error.hpp"
#include "checker/io/number.hpp"
#include "checker/process/environment.hpp"

namespace fibsqrt::detail {

Settings Settings::from_environment(Settings defaults) {
  const auto count = [](const char* name, std::uint64_t least, std::uint64_t most) {
    return at_place(name, [&]() -> std::optional<std::uint64_t> {
      const std::optional<std::string> text = environment(name);
      return text ? std::optional(parse_count(*text, least, most)) : std::nullopt;
    });
  };
  Settings settings = std::move(defaults);
  settings.seed =
      count("FIBSQRT_SEED", 0, std::numeric_limits<std::uint64_t>::max()).value_or(settings.seed);
  settings.depth =
      static_cast<int>(count("FIBSQRT_DEPTH", 1, 100'000'000).value_or(settings.depth));
  if (const auto below = count("FIBSQRT_SWEEP_BELOW", 1'000'000, 1'000'000'000'000'000'000))
    settings.sweep_below = *below;
  if (const std::optional<std::string> text = environment("FIBSQRT_RUNS_BELOW")) {
    settings.runs_below = at_place("FIBSQRT_RUNS_BELOW", [&] { return parse_number(*text); });
    if (settings.runs_below < 1'000'000 || settings.runs_below > BigInt(1) << 64)
      refuse("FIBSQRT_RUNS_BELOW: {} is not from 10^6 to 2^64", settings.runs_below);
  }
  settings.deep = count("FIBSQRT_DEEP", 0, 1) == 1U;
  if (const std::optional<std::string> text = environment("FIBSQRT_PATIENCE")) {
    const bool in_ms = text->ends_with("ms");
    const std::uint64_t time = at_place("FIBSQRT_PATIENCE", [&] {
      return parse_count(text->substr(0, text->size() - (in_ms ? 2 : 0)), 1, 1'000'000);
    });
    settings.limits.timeout = std::chrono::milliseconds(in_ms ? time : 1000 * time);
  }
  if (const auto mebibytes = count("FIBSQRT_MEMORY", 16, 1U << 24U))
    settings.limits.memory = *mebibytes << 20U;
  settings.forks = count("FIBSQRT_FORK", 0, 1) != 0U;
  settings.second_solver = count("FIBSQRT_SECOND_SOLVER", 0, 1) != 0U;
  return settings;
}

std::uint64_t Settings::machine_samples() const {
  const BigInt count = BigInt(10'000) * depth;
  return static_cast<std::uint64_t>(std::min(count, sweep_below.value_or(count)));
}

std::string Settings::replay(const std::string& command) const {
  return fmt::format("FIBSQRT_SEED={} FIBSQRT_DEPTH={} {}", seed, depth, command);
}

}  // namespace fibsqrt::detail
