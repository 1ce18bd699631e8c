#pragma once

#include <rapidcheck.h>

#include <tuple>

#include "checker/claims/every_root.hpp"
#include "checker/claims/evidence.hpp"
#include "checker/claims/wording.hpp"
#include "checker/io/error.hpp"
#include "checker/io/figures.hpp"
#include "checker/search/sweep/sweep.hpp"
#include "fibsqrt/generators.hpp"

// The vocabulary of properties/*.cpp. properties/README.md says how a claim is written.

namespace fibsqrt::spec {

using namespace detail;
using enum Premise;

inline constexpr std::tuple<Eq1, Eq2> exact_rules;
inline constexpr std::tuple<Eq3, Eq4, Eq5, Eq5Short> estimates;
inline constexpr auto all_rules = std::tuple_cat(exact_rules, estimates);

/// "eq4-bounds" for Eq4 and "bounds".
template <class Builtin>
std::string id(Builtin rule, std::string_view ending) {
  return fmt::format("{}-{}", rule.name, ending);
}

/// `statement` with the rule's name for its {}.
template <class Builtin>
std::string about(Builtin rule, std::string_view statement) {
  return fmt::format(fmt::runtime(statement), rule.name);
}

/// A built-in rule that may be so far over. Each sample also runs its C++ on BigInt, and holds that
/// to its term.
template <class Builtin>
RuleUnderTest under_test(Builtin builtin, int most_over = 0) {
  Rule rule = parse_rule(builtin.name);
  rule.on_big = [=](const Step<BigInt>& step) { return result_by<BigInt>(builtin, step); };
  return RuleUnderTest(rule, {.tolerance = {most_over, 0}});
}

/// The oracle, which shares no code with the engine.
using detail::floor_sqrt;
inline std::int64_t floor_sqrt(std::int64_t n) {
  return static_cast<std::int64_t>(floor_sqrt_u128(static_cast<UInt128>(n)));
}

template <class Number>
Number square(const Number& x) {
  return x * x;
}

/// N, from its parts and without the engine's c.
template <class Int>
Int n_of(const Step<Int>& s) {
  return 100 * (s.a * s.a + s.r) + 10 * s.b1 + s.b0;
}

template <class Truth>
Truth implies(const Truth& premise, const Truth& conclusion) {
  return !premise || conclusion;
}

/// 0 to 9.
template <class Int>
inline const std::array<Int, 10> digits{0, 1, 2, 3, 4, 5, 6, 7, 8, 9};

/// That 10a + d is the root of N.
template <class Int>
auto is_root(const Step<Int>& s, const Int& d) {
  return square<Int>(10 * s.a + d) <= n_of(s) && n_of(s) < square<Int>(10 * s.a + d + 1);
}

/// The premises without which a theorem must fail.
template <class... Premises>
std::vector<Premise> needs(Premises... premises) {
  return {premises...};
}

template <class... Items, class Visitor>
void for_each_of(const std::tuple<Items...>& items, const Visitor& visit) {
  std::apply([&](const Items&... item) { (visit(item), ...); }, items);
}

template <class Range, class Visitor>
void for_each_of(const Range& items, const Visitor& visit) {
  for (const auto& item : items) visit(item);
}

/// A theorem's one body is tested on integers, and then proved on terms.
template <class Body>
Claim theorem_claim(const Body& body, const ClaimContext& context, const ClaimMetadata& heading,
                    const std::vector<Premise>& premises) {
  return {heading, "proof", [=, &context] {
            const auto at_n = [&](const BigInt& n) {
              Statement<bool> it;
              body(last_step_of(n).step, it);
              RC_PRE(it.assumed);
              if (!it.holds) RC_FAIL(std::string(it.failed));
            };
            Outcome tested =
                test_small_and_random(heading.id, at_n, usual_digits, context.settings);
            if (tested.verdict != Status::holds) return tested;
            Statement<Term> statement;
            body(symbolic_step(), statement);
            return prove(statement, premises, context.proof);
          }};
}

inline Claim property_claim(const std::function<void()>& body, const ClaimContext& context,
                            const ClaimMetadata& heading) {
  return {heading, "random",
          [=, &context] { return test_property(heading.id, body, context.settings); }};
}

/// The N with from ≤ N < below.
struct Range {
  std::int64_t from;
  std::int64_t below;
};

inline Claim every_n_claim(const std::function<void(std::int64_t)>& body,
                           const ClaimMetadata& heading, Range range) {
  return {heading, "exhaustive", [=] { return test_every_n(body, range.from, range.below); }, true};
}

inline Claim outcome_claim(const std::function<Outcome()>& body, const std::string& label,
                           const ClaimMetadata& heading) {
  return {heading, label, [=] { return with_assertions(body); }, label == "exhaustive"};
}

}  // namespace fibsqrt::spec

// A macro's argument that is a name or a type cannot stand in brackets.
// NOLINTBEGIN(bugprone-macro-parentheses)

#define FIBSQRT_PASTE(x, y) x##y
#define FIBSQRT_JOIN(x, y) FIBSQRT_PASTE(x, y)

/// Registers the claim that follows `items` for each `item`. It sees `item` and `context`.
#define FIBSQRT_REGISTER(body, item, items, ...)                                               \
  const bool FIBSQRT_JOIN(body, _declared) = declare(                                          \
      __FILE__, [](std::vector<Claim>& claims, [[maybe_unused]] const ClaimContext& context) { \
        for_each_of(items, [&](const auto& item) { claims.push_back(__VA_ARGS__); });          \
      });

// Each of the next four declares the function `body`, registers its claims, and leaves its
// definition open for the braces that follow. It is static because the numbers in the names start
// anew in each compilation.

#define FIBSQRT_THEOREM(body, ...)                                                         \
  template <class Int, class Truth>                                                        \
  static void body(const Step<Int>& s, Statement<Truth>& statement);                       \
  FIBSQRT_REGISTER(                                                                        \
      body, once, std::tuple(0),                                                           \
      (static_cast<void>(once),                                                            \
       theorem_claim([](const auto& s, auto& it) { body(s, it); }, context, __VA_ARGS__))) \
  template <class Int, class Truth>                                                        \
  void body(const Step<Int>& s, Statement<Truth>& statement)

#define FIBSQRT_PROPERTY(body, item, items, ...)                                   \
  template <class Item>                                                            \
  static void body(const Item& item);                                              \
  FIBSQRT_REGISTER(body, item, items,                                              \
                   property_claim([item] { body(item); }, context, {__VA_ARGS__})) \
  template <class Item>                                                            \
  void body([[maybe_unused]] const Item& item)

#define FIBSQRT_EVERY_N(body, item, items, ...)                                           \
  template <class Item>                                                                   \
  static void body(const Item& item, std::int64_t n);                                     \
  FIBSQRT_REGISTER(body, item, items,                                                     \
                   every_n_claim([item](std::int64_t n) { body(item, n); }, __VA_ARGS__)) \
  template <class Item>                                                                   \
  void body(const Item& item, std::int64_t n)

#define FIBSQRT_OUTCOME(body, label, item, items, ...)                                       \
  template <class Item>                                                                      \
  static Outcome body(const Item& item, const ClaimContext& context);                        \
  FIBSQRT_REGISTER(                                                                          \
      body, item, items,                                                                     \
      outcome_claim([item, &context] { return body(item, context); }, label, {__VA_ARGS__})) \
  template <class Item>                                                                      \
  Outcome body([[maybe_unused]] const Item& item, [[maybe_unused]] const ClaimContext& context)

#define FIBSQRT_NAMED(form, ...) form(FIBSQRT_JOIN(claim_, __COUNTER__), __VA_ARGS__)

// NOLINTEND(bugprone-macro-parentheses)

/// THEOREM({id, section, statement}, needs(…)) is about every step `s`, whose integers are `Int`.
#define THEOREM(...) FIBSQRT_NAMED(FIBSQRT_THEOREM, __VA_ARGS__)

/// PROPERTY(id, section, statement) has the body of a RapidCheck property, which draws one N.
#define PROPERTY_FOR(...) FIBSQRT_NAMED(FIBSQRT_PROPERTY, __VA_ARGS__)
#define PROPERTY(...) PROPERTY_FOR(once, std::tuple(0), __VA_ARGS__)

/// EVERY_N_FOR(item, items, {id, section, statement}, {from, below}) is such a body, but is given
/// each `n` of that range.
#define EVERY_N_FOR(...) FIBSQRT_NAMED(FIBSQRT_EVERY_N, __VA_ARGS__)

// These two are for a theorem, whose body also runs on terms.
#define ASSUME(...) \
  if (!statement.assume(__VA_ARGS__)) return
#define REQUIRE(...) \
  if (!statement.require(__VA_ARGS__, #__VA_ARGS__)) return

// The body of each of these returns an Outcome.
#define PROVED_FOR(...) FIBSQRT_NAMED(FIBSQRT_OUTCOME, "proof", __VA_ARGS__)
#define EXHAUSTIVE_FOR(...) FIBSQRT_NAMED(FIBSQRT_OUTCOME, "exhaustive", __VA_ARGS__)
#define COMPUTED_FOR(...) FIBSQRT_NAMED(FIBSQRT_OUTCOME, "paper", __VA_ARGS__)
#define REPLAYED_FOR(...) FIBSQRT_NAMED(FIBSQRT_OUTCOME, "case", __VA_ARGS__)
#define PROVED(...) PROVED_FOR(once, std::tuple(0), __VA_ARGS__)
#define COMPUTED(...) COMPUTED_FOR(once, std::tuple(0), __VA_ARGS__)
