#pragma once

#include <tuple>

#include "checker/claims/every_root.hpp"
#include "checker/claims/evidence.hpp"
#include "checker/io/error.hpp"
#include "checker/io/figures.hpp"
#include "checker/search/sweep/sweep.hpp"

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

/// A built-in rule that may be so far over. Each sample also runs its C++ on BigInt, and holds that
/// to its term.
template <class Builtin>
RuleUnderTest under_test(Builtin builtin, int most_over = 0) {
  Rule rule = parse_rule(builtin.name);
  rule.on_big = [=](const Step<BigInt>& step) { return result_by<BigInt>(builtin, step); };
  return RuleUnderTest(rule, {.tolerance = {most_over, 0}});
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
Claim theorem_claim(const Body& body, const ClaimContext& context, const Heading& heading,
                    const std::vector<Premise>& premises) {
  return {
      heading, "proof", [=, &context] {
        const auto at_n = [&](const BigInt& n, Statement<bool>& it) {
          body(instance_of(n).step, it);
        };
        Outcome tested = test_property(heading.id, at_n, {usual_digits, 10'000}, context.settings);
        if (tested.verdict != Status::holds) return tested;
        Statement<Term> statement;
        body(symbolic_step(), statement);
        return prove(statement, premises, context.proof);
      }};
}

inline Claim property_claim(const BodyAtN& body, const ClaimContext& context,
                            const Heading& heading, const Sample& sample) {
  return {heading, "random",
          [=, &context] { return test_property(heading.id, body, sample, context.settings); }};
}

inline Claim outcome_claim(const std::function<Outcome()>& body, const std::string& label,
                           const Heading& heading) {
  return {heading, label, body, label == "exhaustive"};
}

}  // namespace fibsqrt::spec

// A macro's argument that is a name or a type cannot stand in brackets.
// NOLINTBEGIN(bugprone-macro-parentheses)

#define FIBSQRT_PASTE(x, y) x##y
#define FIBSQRT_JOIN(x, y) FIBSQRT_PASTE(x, y)

/// Registers the claim that follows `items` for each `item`. It sees `item` and `context`.
#define FIBSQRT_REGISTER(body, item, items, ...)                                      \
  const bool FIBSQRT_JOIN(body, _declared) =                                          \
      declare(__FILE__, [](std::vector<Claim>& claims, const ClaimContext& context) { \
        for_each_of(items, [&](const auto& item) { claims.push_back(__VA_ARGS__); }); \
      });

// Each of the next three declares the function `body`, registers its claims, and leaves its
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

#define FIBSQRT_PROPERTY(body, item, items, ...)                                                   \
  template <class Item>                                                                            \
  static void body(const Item& item, const BigInt& n, Statement<bool>& statement);                 \
  FIBSQRT_REGISTER(                                                                                \
      body, item, items,                                                                           \
      property_claim([item](const BigInt& n, Statement<bool>& it) { body(item, n, it); }, context, \
                     __VA_ARGS__))                                                                 \
  template <class Item>                                                                            \
  void body([[maybe_unused]] const Item& item, const BigInt& n, Statement<bool>& statement)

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

/// PROPERTY({id, section, statement}, sample) is about a number `n`.
#define PROPERTY_FOR(...) FIBSQRT_NAMED(FIBSQRT_PROPERTY, __VA_ARGS__)
#define PROPERTY(...) PROPERTY_FOR(once, std::tuple(0), __VA_ARGS__)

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
