// Each figure is a ratio to a peer that is measured in the same run.

#include <benchmark/benchmark.h>
#include <gmp.h>

#include <algorithm>
#include <map>
#include <random>
#include <tuple>

#include "checker/io/error.hpp"
#include "checker/search/sweep/sweep.hpp"
#include "fibsqrt/heuristic.hpp"
#include "fibsqrt/root.hpp"

namespace fibsqrt::detail {
namespace {

constexpr std::uint64_t below = std::uint64_t{1} << 32;
constexpr std::uint64_t window = std::uint64_t{1} << 25;

constexpr std::array<std::size_t, 3> root_lengths{10'000, 100'000, 1'000'000};

/// A name, a rule, and how far under the true digit it may be.
const std::vector<std::tuple<std::string, std::string, int>> runs_measured{
    {"eq4", "eq4", 0}, {"formula", "c/(20*a+5)", 1}};

/// Keeps the least time of each benchmark's repetitions, which is the least disturbed.
class Fastest : public benchmark::ConsoleReporter {
 public:
  Fastest() : ConsoleReporter(OO_Tabular) {}

  void ReportRuns(const std::vector<Run>& runs) override {
    for (const Run& run : runs) {
      if (run.run_type != Run::RT_Iteration) continue;
      const double time = run.real_accumulated_time / static_cast<double>(run.iterations);
      double& best = seconds.try_emplace(run.run_name.function_name, time).first->second;
      best = std::min(best, time);
    }
    if (runs.front().run_type == Run::RT_Iteration) ConsoleReporter::ReportRuns({runs.front()});
  }

  std::map<std::string, double> seconds;
};

template <class Work>
void measure(const std::string& name, const Work& work) {
  benchmark::RegisterBenchmark(name.c_str(),
                               [=](benchmark::State& state) {
                                 while (state.KeepRunning()) work();
                               })
      ->UseRealTime()
      ->Unit(benchmark::kMillisecond)
      ->MinTime(0.2)
      ->Repetitions(5);
}

void measure_sweep(const std::string& name, const Rule& rule, std::uint64_t length = window,
                   unsigned threads = 1) {
  measure(name, [=, subject = RuleUnderTest(rule)] {
    benchmark::DoNotOptimize(sweep(subject, below - length, below, {threads}));
  });
}

/// The last `roots` whole runs below 2^64, beside a root of only the first and last N of each.
void measure_runs() {
  constexpr std::uint64_t roots = std::uint64_t{1} << 23;
  measure("ends of runs", [] {
    for (mp_limb_t k = below - roots; k < below; ++k) {
      for (const mp_limb_t n : {k * k, k * k + 2 * k}) {
        mp_limb_t found = 0;
        mp_limb_t remainder = 0;
        mpn_sqrtrem(&found, &remainder, &n, 1);
        benchmark::DoNotOptimize(found + remainder);
      }
    }
  });
  const BigInt from = pow(BigInt(below - roots), 2);
  const BigInt end = BigInt(1) << 64;
  for (const auto& [name, rule, under] : runs_measured) {
    const RuleUnderTest subject(parse_rule(rule));
    measure("contract " + name, [=, goal = subject.breaks({1, under})] {
      if (search_range(goal, 10, from, end, {}, {1}).none_below != end)
        throw std::logic_error("a measured contract does not hold");
    });
    measure("counts " + name, [=] {
      benchmark::DoNotOptimize(sweep(subject, from, end, {.threads = 1, .by_runs = true}));
    });
  }
  const RuleUnderTest every_digit(parse_rule("(c + b0*a) / (20*a)"));
  for (const bool by_runs : {true, false}) {
    measure(by_runs ? "runs give up" : "loop alone", [=] {
      benchmark::DoNotOptimize(
          sweep(every_digit, below, below + 8 * window, {.threads = 1, .by_runs = by_runs}));
    });
  }
}

BigInt number_of(std::size_t digits) {
  std::minstd_rand random(digits);
  std::string text(digits, '0');
  for (char& digit : text) digit = static_cast<char>('1' + random() % 9);
  return from_decimal(text);
}

void measure_roots(std::size_t digits) {
  const BigInt n = number_of(digits);
  measure(fmt::format("root {}", digits), [=] { benchmark::DoNotOptimize(root(n)); });
  std::vector<mp_limb_t> limbs;
  export_bits(n, std::back_inserter(limbs), GMP_NUMB_BITS, false);
  measure(fmt::format("gmp {}", digits), [=] {
    std::vector<mp_limb_t> found(limbs.size());
    std::vector<mp_limb_t> remainder(limbs.size());
    benchmark::DoNotOptimize(mpn_sqrtrem(found.data(), remainder.data(), limbs.data(),
                                         static_cast<mp_size_t>(limbs.size())));
  });
}

void measure_all() {
  measure("mpn_sqrtrem", [] {
    for (mp_limb_t n = below - window; n < below; ++n) {
      mp_limb_t found = 0;
      mp_limb_t remainder = 0;
      mpn_sqrtrem(&found, &remainder, &n, 1);
      benchmark::DoNotOptimize(found + remainder);
    }
  });
  for (const Rule& rule : builtin_rules()) measure_sweep(rule.name, rule);
  measure_sweep("formula", parse_rule("c/(20*a+5)"));
  const auto opaque = [](const Step<std::int64_t>& step) { return step.c / (20 * step.a + 5); };
  measure_sweep("opaque", rule_of(Heuristic::opaque(opaque), "opaque"));
  measure_sweep("one thread", parse_rule("eq4"), below / 4, 1);
  measure_sweep("two threads", parse_rule("eq4"), below / 4, 2);
  measure_runs();
  for (const std::size_t digits : root_lengths) measure_roots(digits);
  const BigInt n = number_of(100'000);
  measure("root by eq3", [=] { benchmark::DoNotOptimize(root(n, Eq3{})); });
  measure("boost sqrt", [=] { benchmark::DoNotOptimize(sqrt(n)); });
}

void print_ratios(const std::map<std::string, double>& seconds) {
  fmt::print("\n{:<18}{:<14}{:>9}{:>10}   ({})\n", "work", "beside", "speed", "at least",
             isa_name(default_isa()));
  const auto row = [&](const std::string& work, const std::string& peer, double target) {
    if (!seconds.contains(work) || !seconds.contains(peer)) return;
    const double speed = seconds.at(peer) / seconds.at(work);
    fmt::print("{:<18}{:<14}{:>8.3g}×{:>10}{}\n", work, peer, speed,
               target > 0 ? fmt::format("{:.2g}×", target) : "", speed < target ? "   SHORT" : "");
  };
  // The targets for portable code, AVX2 and AVX-512.
  const auto by_isa = [](const std::array<double, 3>& targets) {
    return targets.at(static_cast<std::size_t>(default_isa()));
  };
  for (const Rule& rule : builtin_rules()) row(rule.name, "mpn_sqrtrem", by_isa({3, 12, 15}));
  row("formula", "mpn_sqrtrem", by_isa({3, 12, 15}));
  row("opaque", "mpn_sqrtrem", 1);
  row("two threads", "one thread", 1.8);
  for (const auto& [name, rule, under] : runs_measured) {
    row("contract " + name, "ends of runs", by_isa({0.7, 2.5, 4}));
    row("counts " + name, "ends of runs", by_isa({0.4, 1.2, 2}));
  }
  row("runs give up", "loop alone", 1 / 1.2);
  row("root 100000", "boost sqrt", 40);
  row("root by eq3", "boost sqrt", 0);
  for (const std::size_t digits : root_lengths)
    row(fmt::format("root {}", digits), fmt::format("gmp {}", digits), digits < 100'000 ? 0 : 0.65);
}

void run_benchmarks() {
  measure_all();
  Fastest reporter;
  benchmark::RunSpecifiedBenchmarks(&reporter);
  print_ratios(reporter.seconds);
}

}  // namespace
}  // namespace fibsqrt::detail

int main(int count, char** words) {
  benchmark::Initialize(&count, words);
  if (benchmark::ReportUnrecognizedArguments(count, words)) return 2;
  try {
    fibsqrt::detail::run_benchmarks();
  } catch (const std::exception& error) {
    static_cast<void>(std::fputs(error.what(), stderr));
    return 1;
  }
}
