#include <algorithm>
#include <tuple>

#include "checker/digit_rules/check.hpp"
#include "checker/frontend/trace/exploration.hpp"
#include "checker/io/error.hpp"
#include "checker/search/random/numbers.hpp"
#include "checker/testing/heuristic_support.hpp"
#include "checker/testing/random_property.hpp"

// Holds the verdicts on random C++ rules to a brute force on the type of their contract.
//
// The compiler builds each rule from a seed, so its conversions are the compiler's own and not a
// model of ours. FIBSQRT_SEED draws the constants. For more rules, compile this file with
// -DFIBSQRT_FIRST_RULE=K and -DFIBSQRT_RULE_COUNT=M.

#ifndef FIBSQRT_FIRST_RULE
#define FIBSQRT_FIRST_RULE 0
#endif
#ifndef FIBSQRT_RULE_COUNT
#define FIBSQRT_RULE_COUNT 24
#endif

namespace fibsqrt::detail {
namespace {

/// Output number `what` of a rule, from 0 to `count` − 1, by SplitMix64.
constexpr std::size_t pick(std::uint64_t seed, std::uint64_t what, std::size_t count) {
  std::uint64_t x = (100 * seed + what + 1) * 0x9E3779B97F4A7C15;
  x = (x ^ (x >> 30U)) * 0xBF58476D1CE4E5B9;
  x = (x ^ (x >> 27U)) * 0x94D049BB133111EB;
  return (x ^ (x >> 31U)) % count;
}

template <std::uint64_t seed, std::uint64_t what, class... Types>
using Picked = std::tuple_element_t<pick(seed, what, sizeof...(Types)), std::tuple<Types...>>;

template <std::uint64_t seed, std::uint64_t what>
using Literal = Picked<seed, what, int, int, int, int, short, unsigned, long, unsigned long>;

struct Constants {
  int shift;
  int large;  ///< it may not fit the type
  int cap;
};

// These rules make a programmer's mistakes on purpose.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wconversion"
#pragma GCC diagnostic ignored "-Wsign-conversion"
#pragma GCC diagnostic ignored "-Wsign-compare"
#pragma GCC diagnostic ignored "-Wtype-limits"
// NOLINTBEGIN(bugprone-*,readability-*)

/// Eq. 3 with one correction, which is exact for a ≥ 4 on unbounded integers if the constants suit.
template <std::uint64_t seed>
struct MixedRule {
  Constants k;

  /// It comes back as an `Int` or as the type that it has.
  template <std::uint64_t what, class Int, class Value>
  static auto stored(const Value& value) {
    return Picked<seed, what, Int, Value, Value>(value);
  }

  template <class Int>
  auto guess(const Step<Int>& s) const {
    const auto q = stored<1, Int>(s.c / (Literal<seed, 2>(20) * s.a));
    const Literal<seed, 3> nine = 9;
    constexpr std::size_t way = pick(seed, 4, 5);
    if constexpr (way == 0) return q > nine ? nine : q;
    if constexpr (way == 1) return choose(q < nine, q, nine);
    if constexpr (way == 2) return std::min<Int>(q, k.cap);
    if constexpr (way == 3) return s.a == 0 ? nine : std::min<Int>(q, 9);
    if constexpr (way == 4) return q - (q > nine) * (q - nine);
  }

  template <class Int, class Q>
  auto correction(const Step<Int>& s, const Q& q) const {
    const auto product = [&] { return (Literal<seed, 5>(20) * s.a + q) * q; };
    const auto rest = [&] { return stored<6, Int>(s.c - product()); };
    using L = Literal<seed, 7>;
    constexpr std::size_t way = pick(seed, 8, 11);
    if constexpr (way == 0) return s.c - product() < L(0) ? 1 : 0;
    if constexpr (way == 1) return rest() <= L(-1) ? 1 : 0;
    if constexpr (way == 2) return product() > s.c;
    if constexpr (way == 3) return -(rest() >> k.shift);
    if constexpr (way == 4) return (product() > s.c) & (q > L(-1));
    if constexpr (way == 5)
      return (rest() - L(k.large) + 1) / L(k.large) != 0 ? rest() < 0 : rest() < -1;
    if constexpr (way == 6) return ((product() > s.c) * L(1) << k.shift) >> k.shift;
    if constexpr (way == 7) return choose(product() > s.c, L(k.large), L(0)) * L(k.large) > 0;
    if constexpr (way == 8) return product() > std::min<Int>(s.c, k.large);
    if constexpr (way == 9) return -(product() > s.c) & L(1);
    if constexpr (way == 10) {
      auto left = stored<9, Int>(s.c + L(0));
      left -= product();
      return left < 0;
    }
  }

  template <class Int>
  Int operator()(const Step<Int>& s) const {
    const auto q = stored<10, Int>(guess(s));
    return q - correction(s, q);
  }
};

// NOLINTEND(bugprone-*,readability-*)
#pragma GCC diagnostic pop

/// A rule as the tracer sees it, with no call on integers that could help the verdict, and the rule
/// on its real type.
struct TracedAndRealRule {
  std::uint64_t seed;
  std::string type;
  Rule traced;
  std::function<BigInt(const Step<int>&)> real;
};

template <std::uint64_t seed>
TracedAndRealRule specimen(const Constants& constants) {
  using Int = Picked<seed, 0, std::int16_t, std::uint16_t, std::int32_t, std::int32_t, std::int32_t,
                     std::uint32_t, std::int64_t, std::uint64_t>;
  const MixedRule<seed> rule{constants};
  Rule traced{.name = "Mine", .origin = Origin::callable};
  traced.traced = traced_rule<false>(rule);
  return {seed, type_name<Int>(), traced,
          [rule](const Step<int>& step) { return BigInt(rule(narrowed<Int>(step))); }};
}

constexpr int first_n = 1600;
constexpr int end_n = 6000;

/// The first N below `end` at which the real rule is wrong once capped, or `end`. It counts roots.
int first_wrong_by_brute_force(const TracedAndRealRule& rule, int end) {
  int root = 0;
  for (int n = first_n; n < end; ++n) {
    while ((root + 1) * (root + 1) <= n) ++root;
    const int a = root / 10;
    const int c = n - 100 * a * a;
    if (cap(rule.real({a, c / 100, c / 10 % 10, c % 10, c})) != root % 10) return n;
  }
  return end;
}

/// The first N at which the verdict does not vouch for the rule, and why.
std::pair<int, StepStatus> first_objection(const TracedAndRealRule& rule) {
  Exploration paths(rule.traced, {"a >= 4", false, end_n, parse_machine_type(rule.type)});
  while (true) {
    const RuleUnderTest& subject = paths.doubted();
    const CheckResult checked = check(subject, {{}, {.depth = 1}, 0});
    if (checked.verdict == Verdict::proved) return {end_n, status_chosen};
    const Counterexample& example = checked.counterexample.value();
    if (!paths.add(example.instance.n))
      return {static_cast<int>(example.instance.n), example.output.code};
  }
}

TEST(RandomRules, AreRightOnTheirRealTypeAsFarAsTheirVerdictSays) {
  // So small a domain is exhausted more quickly than a solver starts.
  const Scratch empty;
  const ScopedVariable path("PATH", empty.path().string());
  const auto makers = []<std::size_t... i>(std::index_sequence<i...> /*all*/) {
    return std::array{specimen<FIBSQRT_FIRST_RULE + i>...};
  }
  (std::make_index_sequence<FIBSQRT_RULE_COUNT>());
  std::map<bool, int> counts;
  const auto property = [&] {
    const auto make = makers.at(
        *rc::gen::resize(rc::kNominalSize, rc::gen::inRange<std::size_t>(0, makers.size())));
    const TracedAndRealRule rule = make({*rc::gen::element(15, 30, 31, 31, 32, 40, 63, 64),
                                         *rc::gen::element(500, 20'000, 40'000, 65'536, 70'000),
                                         *rc::gen::element(9, 9, 9, 10, 65'545)});
    const auto [n, code] = first_objection(rule);
    // Where it is said to overflow, the real rule may have undefined behaviour, so it is not run.
    const bool is_wrong_digit = n < end_n && code == status_chosen;
    RC_ASSERT(first_wrong_by_brute_force(rule, is_wrong_digit ? n + 1 : n) == n);
    ++counts[n == end_n];
  };
  ASSERT_TRUE(holds_at_random(property, {.one_case_in = 8, .most_shrinks = 50}));
  EXPECT_GT(5 * counts[true], counts[false]) << "too few were proved for that to be tested";
  EXPECT_GT(5 * counts[false], counts[true]) << "too few were wrong for that to be tested";
}

}  // namespace
}  // namespace fibsqrt::detail
