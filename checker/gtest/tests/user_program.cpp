// A user's test program, built without optimisation. Its suites named Wrong… or Undefined… must
// fail, so ctest does not run it itself: user_program_test.cpp does.

#include <array>
#include <cstdlib>
#include <fibsqrt/gtest.hpp>
#include <fibsqrt/rules.hpp>
#include <future>
#include <mutex>
#include <thread>
#include <unordered_map>

namespace {

using fibsqrt::Heuristic;

extern const std::vector<int> twenty;
extern const std::string small_domain;
const auto by_later_global = [](const auto& s) { return s.c / (twenty.at(0) * s.a); };

const auto by_variable_mask = [](const auto& s) { return s.c / (20 * s.a) + (s.a & s.c) * 0; };

// Each of these gives the true digit on a processor that lets the fault pass.

std::int64_t divides_by_zero(const fibsqrt::Step<std::int64_t>& s) {
  return fibsqrt::Eq1{}(s) * (s.r / s.r);  // NOLINT(misc-redundant-expression)
}

std::int64_t overflows(const fibsqrt::Step<std::int64_t>& s) {
  const int scaled = static_cast<int>(s.c) * 1'000'000;
  return fibsqrt::Eq1{}(s) + (scaled == 1 ? 1 : 0);
}

const auto reads_past_an_array = [](const auto& s) {
  const int table[9] = {};  // NOLINT(*-c-arrays)
  const auto digit = fibsqrt::Eq1{}(s);
  return digit + 0 * table[static_cast<std::size_t>(digit)];
};

const auto reads_past_a_container = [](const auto& s) {
  const std::array<int, 9> table{};
  const auto digit = fibsqrt::Eq1{}(s);
  return digit + 0 * table[static_cast<std::size_t>(digit)];
};

unsigned short exits(unsigned short n) {
  if (n == 743) std::exit(0);
  return fibsqrt::root(n).root;
}

unsigned short expects(unsigned short n) {
  EXPECT_NE(n, 743) << "the user's own check";
  return fibsqrt::root(n).root;
}

unsigned char never_lets_go(unsigned char n) {
  static const int registered = std::atexit([] {
    for (std::vector<std::vector<char>> blocks; true;) blocks.emplace_back(1U << 20U, 'x');
  });
  return registered == 0 ? fibsqrt::root(n).root : n;
}

unsigned remembers(unsigned n) {
  static std::unordered_map<unsigned, unsigned> known;
  return known.try_emplace(n, fibsqrt::root(n).root).first->second;
}

bool is_spoilt = false;
unsigned char by_global_state(unsigned char n) { return is_spoilt ? n : fibsqrt::root(n).root; }

/// A thread that runs before main(), as those of a pool do. A fork would lose it. It may still be
/// waiting at the exit, so these two are never destroyed.
std::promise<void>& asked = *new std::promise<void>;
std::promise<void>& answered = *new std::promise<void>;
const bool helper_runs = (std::thread([] {
                            asked.get_future().wait();
                            answered.set_value();
                          }).detach(),
                          true);

unsigned char with_helper(unsigned char n) {
  static const bool has_help = (asked.set_value(), answered.get_future().wait(), helper_runs);
  return has_help ? fibsqrt::root(n).root : n;
}

}  // namespace

TEST(Right, SpoilsAGlobal) { EXPECT_FALSE(std::exchange(is_spoilt, true)); }
TEST(RightDeathTest, Aborts) { EXPECT_DEATH(std::abort(), ""); }

FIBSQRT_TEST(RightLaterGlobal, Heuristic::generic(by_later_global),
             {.max_over = 3, .when = small_domain, .below = 20'000});
FIBSQRT_TEST_ROOT(RightRemembers, remembers, {.below = "2^17"});
FIBSQRT_TEST_ROOT(RightUnspoilt, by_global_state);
FIBSQRT_TEST_ROOT(RightWithHelper, with_helper);

FIBSQRT_TEST(WrongUntraceable, Heuristic::generic(by_variable_mask), {3, 0, "", false, 20'000});
FIBSQRT_TEST(UndefinedQuotient, Heuristic::opaque(divides_by_zero), {.below = 20'000});
FIBSQRT_TEST(UndefinedProduct, Heuristic::opaque(overflows), {.below = 20'000});
FIBSQRT_TEST(UndefinedIndex, Heuristic::generic(reads_past_an_array), {.below = 20'000});
FIBSQRT_TEST(UndefinedElement, Heuristic::generic(reads_past_a_container), {.below = 20'000});
FIBSQRT_TEST(WrongContract, Heuristic::formula("eq3"), {.when = "a >"});
FIBSQRT_TEST_ROOT(WrongExits, exits);
FIBSQRT_TEST_ROOT(WrongExpects, expects);
FIBSQRT_TEST_ROOT(WrongAtExit, never_lets_go);

namespace {
const std::vector<int> twenty{20};
const std::string small_domain = "a < 1000000000000000000";
}  // namespace
