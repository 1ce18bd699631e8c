#include <dlfcn.h>

#include <cstdlib>

#include "fibsqrt/detail/decimal.hpp"
#include "fibsqrt/rules.hpp"
#include "harness/system/thread_guard.hpp"
#include "harness/system/trap.hpp"
#include "harness/tests/heuristic_support.hpp"

// A rule that hangs, aborts or overflows its stack fails its own tests with its N, and no others.

namespace fibsqrt::detail {
namespace {

bool calls_are_abandoned = false;

/// Sets how long a call may take. One that is abandoned frees nothing, which is no leak of ours.
ScopedVariable abandoning_after(const char* patience) {
  calls_are_abandoned = true;
  return {"FIBSQRT_PATIENCE", patience};
}

void hang() {
  for (volatile bool on = true; on;) continue;
}

/// Each level keeps a long BigInt, so the stack ends inside malloc.
BigInt descend(const BigInt& x) {
  const BigInt next = x + 1;
  return next < 0 ? next : descend(next) - next;
}

void overflow_stack() { descend(BigInt(1) << 500); }

struct Fault {
  void (*commit)();
  const char* words;
  const char* patience;
};

const std::array<Fault, 3> faults{{{hang, "had not returned after 0.05 s", "50ms"},
                                   {overflow_stack, "it overflowed its stack", "10"},
                                   {std::abort, "it aborted", "10"}}};

/// Exact, but from a = 7 on it commits the fault where c is 13 or 14: first at N = 4913.
template <class Int>
Int faulty_digit(const Step<Int>& s, const Fault& fault) {
  if (s.a >= 7 && (s.c == 13 || s.c == 14)) fault.commit();
  return Eq1{}(s);
}

TEST(Mishap, OfAnOpaqueRuleIsReportedWithItsSmallestN) {
  for (const Fault& fault : faults) {
    const ScopedVariable patience = abandoning_after(fault.patience);
    const auto narrow = [&](const Step<std::int64_t>& s) { return faulty_digit(s, fault); };
    const auto wide = [&](const Step<BigInt>& s) { return faulty_digit(s, fault); };
    for (const Heuristic& rule : {Heuristic::opaque(narrow), Heuristic::opaque(wide)}) {
      const Reports reports = reports_for(rule);
      EXPECT_TRUE(fails_with(reports.at("Sweep"), "smallest N   4913 "));
      EXPECT_TRUE(fails_with(reports.at("Sweep"), fault.words));
      EXPECT_TRUE(passes_with(reports.at("ManuscriptCases"), "checked"));
    }
  }
}

TEST(Mishap, OfAGenericRuleMakesItsPathUndefined) {
  for (const Fault& fault : faults) {
    const ScopedVariable patience = abandoning_after(fault.patience);
    const auto rule = [&](const auto& s) { return faulty_digit(s, fault); };
    const TestReport report = reports_for(Heuristic::generic(rule)).at("Proof");
    EXPECT_TRUE(fails_with(report, "smallest N   4913 "));
    EXPECT_TRUE(fails_with(report, fault.words));
  }
}

TEST(Mishap, BeyondTheSweepIsReportedWithItsN) {
  const ScopedVariable patience = abandoning_after("50ms");
  const auto rule = [](const Step<BigInt>& s) {
    // It allocates all the time, and must not be left inside malloc.
    for (BigInt x = s.a; x > power_of_ten(50);) x = x * 3 / 3;
    return Eq1{}(s);
  };
  EXPECT_TRUE(
      fails_with(reports_for(Heuristic::opaque(rule)).at("Boundaries"), "had not returned"));
}

#ifdef __x86_64__
/// snprintf needs far more stack than a level does, so the stack ends inside it.
int print_levels(volatile int& level, std::array<char, 16>& text) {
  level = level + 1;
  if (std::snprintf(text.data(), text.size(), "%d", level) < 0) return 0;
  return print_levels(level, text) ^ level;
}

TEST(Mishap, LetsTheLibraryFinishItsCallHoweverLateATimerIs) {
  if (dlsym(RTLD_DEFAULT, "__asan_init") != nullptr)
    GTEST_SKIP() << "the address sanitizer puts its own snprintf and malloc before the library's";
  volatile int level = 0;
  std::array<char, 16> text{};
  const auto without_timers = [&] {
    sigset_t ring;
    sigemptyset(&ring);
    sigaddset(&ring, ThreadGuard::ring);
    pthread_sigmask(SIG_BLOCK, &ring, nullptr);
    level = print_levels(level, text);
  };
  EXPECT_EQ(trap_in(without_timers, {std::chrono::seconds(10)}).text, "it overflowed its stack");
  EXPECT_EQ(text.data(), std::to_string(level));
}
#endif

TEST(Mishap, DoesNotHideAWrongDigitJustBeforeIt) {
  const auto rule = [](const Step<std::int64_t>& s) {
    return faulty_digit(s, faults[2]) + (s.a == 7 && s.c == 12 ? 1 : 0);
  };
  EXPECT_TRUE(fails_with(reports_for(Heuristic::opaque(rule)).at("Sweep"), "smallest N   4912 "));
}

}  // namespace
}  // namespace fibsqrt::detail

// NOLINTNEXTLINE(bugprone-reserved-identifier): the leak sanitizer asks by this name.
extern "C" int __lsan_is_turned_off() { return fibsqrt::detail::calls_are_abandoned ? 1 : 0; }
