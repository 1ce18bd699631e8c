#include <sys/resource.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <list>
#include <mutex>
#include <thread>
#include <unordered_map>

#include "checker/io/file.hpp"
#include "checker/search/sweep/shard.hpp"
#include "checker/testing/heuristic_support.hpp"
#include "fibsqrt/detail/decimal.hpp"
#include "fibsqrt/detail/root_tests.hpp"
#include "fibsqrt/root.hpp"

// Whatever a user's code does to its process fails that test with its N, and no other test. Code
// that is only slow on its first call passes.

namespace fibsqrt::detail {
namespace {

void hang() {
  for (volatile bool on = true; on;) continue;
}

/// Each level keeps a long BigInt, so the stack ends inside malloc.
BigInt descend(const BigInt& x) {
  const BigInt next = x + 1;
  return next < 0 ? next : descend(next) - next;
}

void overflow_stack() { descend(BigInt(1) << 500); }

void free_twice() {
  void* volatile block = std::malloc(4000);
  std::free(block);
  std::free(block);
}

std::mutex rules_own_mutex;

void abort_under_a_lock() {
  const std::lock_guard lock(rules_own_mutex);
  std::abort();
}

void lock_twice() {
  const std::lock_guard outer(rules_own_mutex);
  const std::lock_guard inner(rules_own_mutex);
}

void doze_for_ever() {
  for (;;) std::this_thread::sleep_for(std::chrono::milliseconds(1));
}

void hang_and_leak() {
  for (std::list<std::string> kept;;) kept.emplace_back(1 << 16, 'x');
}

struct Misdeed {
  const char* name;
  void (*commit)();
  const char* words;
  /// It is short only where the call never returns, so no result depends on it.
  const char* patience = "10";
  const char* memory = "1024";
};

const std::array<Misdeed, 13> misdeeds{{
    {"Hangs", hang, "had not returned after 0.05 s", "50ms"},
    {"HangsInItsOwnThreadInFull", [] { std::thread(hang).join(); }, "had not returned", "50ms"},
    {"SleepsForEverInFull", [] { ::pause(); }, "asleep or waiting for a lock", "50ms"},
    {"DozesForEverInFull", doze_for_ever, "had not returned", "50ms"},
    {"WaitsOnItsOwnMutexInFull", lock_twice, "asleep or waiting for a lock", "50ms"},
    {"HangsAndLeaksInFull", hang_and_leak, "more than 64 MiB of memory", "10", "64"},
    {"OverflowsItsStack", overflow_stack, "it overflowed its stack"},
    {"FreesABlockTwice", free_twice, "nothing"},
    {"AbortsUnderALock", abort_under_a_lock, "it aborted"},
    {"AbortsInItsOwnThread", [] { std::thread(std::abort).join(); }, "it aborted"},
    {"ExitsWithSuccess", [] { std::exit(0); }, "exit code 0"},
    {"ExitsWithFailure", [] { std::_Exit(1); }, "exit code 1"},
    {"IsKilled", [] { static_cast<void>(std::raise(SIGKILL)); }, "signal 9"},
}};

/// Exact, but from a = 7 on it commits the misdeed where c is 13 or 14: first at N = 4913.
template <class Int>
Int faulty_digit(const Step<Int>& s, void (*commit)()) {
  if (s.a >= 7 && (s.c == 13 || s.c == 14)) commit();
  return Eq1{}(s);
}

class CodeThat : public testing::TestWithParam<Misdeed> {
 protected:
  static void expect_failure(const TestReport& report, const BigInt& n) {
    EXPECT_TRUE(first_refuted_at(report, n));
    EXPECT_TRUE(fails_with(report, GetParam().words));
  }

 private:
  ScopedVariable patience_{"FIBSQRT_PATIENCE", GetParam().patience};
  ScopedVariable memory_{"FIBSQRT_MEMORY", GetParam().memory};
};

TEST_P(CodeThat, FailsAsARuleOrARootWithItsSmallestN) {
  const auto commit = GetParam().commit;
  const auto narrow = [=](const Step<std::int64_t>& s) { return faulty_digit(s, commit); };
  const Reports opaque = reports_for(Heuristic::opaque(narrow));
  expect_failure(opaque.at("Sweep"), 4913);
  EXPECT_TRUE(passes_with(opaque.at("ManuscriptCases"), "checked"));
  const auto generic = [=](const auto& s) { return faulty_digit(s, commit); };
  expect_failure(reports_for(Heuristic::generic(generic)).at("Proof"), 4913);
  const auto whole = [=](std::uint16_t n) {
    if (n >= 4913) commit();
    return root(n);
  };
  expect_failure(Reports(root_tests("Mine", whole)).at("SmallNumbers"), 4913);
}

INSTANTIATE_TEST_SUITE_P(, CodeThat, testing::ValuesIn(misdeeds),
                         [](const auto& it) { return it.param.name; });

/// GoogleTest puts this in the name of each test.
[[maybe_unused]] void PrintTo(const Misdeed& misdeed, std::ostream* out) { *out << misdeed.name; }

TEST(Crash, OfAStackWithoutALimitIsAnOverflowInFull) {
  rlimit before{};
  ::getrlimit(RLIMIT_STACK, &before);
  const rlimit highest{before.rlim_max, before.rlim_max};
  ::setrlimit(RLIMIT_STACK, &highest);
  const auto whole = [](std::uint8_t n) {
    if (n == 9) overflow_stack();
    return root(n);
  };
  // Each level takes more of the heap than of the stack, so either may end first.
  const ScopedVariable memory("FIBSQRT_MEMORY", "64");
  const TestReport report = Reports(root_tests("Mine", whole)).at("SmallNumbers");
  ::setrlimit(RLIMIT_STACK, &before);
  EXPECT_TRUE(first_refuted_at(report, 9));
}

TEST(Crash, OnBigIntAloneOrBeyondTheSweepIsFoundAndShrunk) {
  const auto wide = [](const Step<BigInt>& s) { return faulty_digit(s, std::abort); };
  EXPECT_TRUE(first_refuted_at(reports_for(Heuristic::opaque(wide)).at("Sweep"), 4913));
  const auto far = [](const Step<BigInt>& s) {
    if (s.a >= 1'000'000) std::abort();
    return Eq1{}(s);
  };
  EXPECT_TRUE(
      refuted_at(reports_for(Heuristic::opaque(far)).at("Boundaries"), 100'000'000'000'000));
}

TEST(Crash, OnAPathThatOnlyASolverFindsFailsTheProofInFull) {
  const auto rule = [](const auto& s) {
    if (s.a - 1 == 5'000'000 && s.c == 3) std::exit(0);
    return Eq1{}(s);
  };
  const TestReport report = reports_for(Heuristic::generic(rule)).at("Proof");
  EXPECT_TRUE(fails_with(report, " 2500001000000103 ") && fails_with(report, "exit code 0"));
  EXPECT_FALSE(contains(report.text, "smallest N "));
}

TEST(Crash, DoesNotHideAWrongValueJustBeforeIt) {
  const auto rule = [](const Step<std::int64_t>& s) {
    return faulty_digit(s, std::abort) + (s.a == 7 && s.c == 12 ? 1 : 0);
  };
  EXPECT_TRUE(first_refuted_at(reports_for(Heuristic::opaque(rule)).at("Sweep"), 4912));
  const auto whole = [](std::uint16_t n) {
    if (n == 30) std::exit(0);
    return root(n).root + (n == 29 ? 1 : 0);
  };
  EXPECT_TRUE(first_refuted_at(Reports(root_tests("Mine", whole)).at("SmallNumbers"), 29));
}

TEST(Crash, ThatNeedsEarlierCallsFailsAndSaysSo) {
  const auto whole = [](std::uint16_t n) {
    if (static int calls = 0; ++calls == 100) std::abort();
    return root(n);
  };
  const TestReport report = Reports(root_tests("Mine", whole)).at("SmallNumbers");
  EXPECT_TRUE(fails_with(report, "failed at N 99\n") && fails_with(report, "on that N alone"));
}

TEST(Crash, StopsAShardButAnExceptionIsCounted) {
  const Scratch scratch;
  const ScopedVariable folder("FIBSQRT_SHARD_DIR", scratch.path().string());
  const ScopedVariable share("FIBSQRT_SHARD", "1/1");
  const auto sweep_with = [](void (*fail)()) {
    const auto rule = [=](const Step<std::int64_t>& s) {
      if (s.a == 3 && s.b0 == 1) fail();
      return Eq1{}(s);
    };
    return reports_for(Heuristic::opaque(rule)).at("Sweep");
  };
  const std::filesystem::path file = scratch.path() / "Mine-1-of-1.json";
  EXPECT_TRUE(refuted_at(sweep_with([] { static_cast<void>(std::raise(SIGFPE)); }), 901));
  EXPECT_FALSE(exists(file));
  EXPECT_TRUE(first_refuted_at(sweep_with([] { throw std::domain_error("no digit"); }), 901));
  // The N from 900 to 1599 that end in 1.
  EXPECT_EQ(parse_shard(read_text(file), "file").tally.undefined, (Occurrences{70, 901, 1591}));
}

TEST(Debugging, CallsTheCodeInTheTestsOwnProcessOnlyIfAsked) {
  const auto calls = std::make_shared<int>();
  const auto counted = [=](std::uint8_t n) {
    return ++*calls > 0 ? root(n) : Root<std::uint8_t>{};
  };
  EXPECT_TRUE(Reports(root_tests("Mine", counted)).at("SmallNumbers").passed);
  EXPECT_EQ(*calls, 0);
  const ScopedVariable fork("FIBSQRT_FORK", "0");
  EXPECT_TRUE(Reports(root_tests("Mine", counted)).at("SmallNumbers").passed);
  EXPECT_EQ(*calls, 256);
}

/// floor(sqrt) of each n below 2^24.
std::vector<std::uint16_t> table_of_roots() {
  std::vector<std::uint16_t> table;
  for (std::uint16_t k = 0; k < 4096; ++k) {
    for (int i = 0; i <= 2 * k; ++i) table.push_back(k);
  }
  return table;
}

std::uint16_t by_static_table(std::uint32_t n) {
  static const std::vector<std::uint16_t> table = table_of_roots();
  return table.at(n);
}

/// It has no lock, and the table looks ready before it is.
std::uint16_t by_lazy_table(std::uint32_t n) {
  static std::unique_ptr<std::vector<std::uint16_t>> table;
  if (!table) {
    table = std::make_unique<std::vector<std::uint16_t>>();
    *table = table_of_roots();
  }
  return table->at(n);
}

std::uint32_t by_memory(std::uint32_t n) {
  static std::unordered_map<std::uint32_t, std::uint32_t> known;
  const std::lock_guard lock(rules_own_mutex);
  return known.try_emplace(n, root(n).root).first->second;
}

TEST(RightCode, ThatBuildsATableOnItsFirstCallPassesInFull) {
  for (const auto by_table : {by_static_table, by_lazy_table}) {
    EXPECT_TRUE(
        passes_with(Reports(root_tests("Mine", by_table, {.below = 5000})).at("SmallNumbers"),
                    "proved by exhaustion"));
    const auto rule = [=](const Step<std::int64_t>& s) {
      return by_table(static_cast<std::uint32_t>(radicand(s))) % 10;
    };
    EXPECT_TRUE(passes_with(reports_for(Heuristic::opaque(rule), {.below = "2^24"}).at("Sweep"),
                            "N < 10^6"));
  }
}

TEST(RightCode, ThatRemembersItsResultsPasses) {
  EXPECT_TRUE(
      passes_with(Reports(root_tests("Mine", by_memory, {.below = "2^19"})).at("SmallNumbers"),
                  "proved by exhaustion"));
}

}  // namespace
}  // namespace fibsqrt::detail
