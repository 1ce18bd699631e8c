#pragma once

#include <tuple>

#include "fibsqrt/generators.hpp"
#include "harness/paper/every_root.hpp"
#include "harness/paper/evidence.hpp"
#include "harness/paper/theorem.hpp"
#include "harness/proof/explain.hpp"
#include "harness/sweep/sweep.hpp"
#include "harness/text/error.hpp"
#include "harness/text/figures.hpp"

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

/// The heading of a further form of the claim `id`.
inline Heading also(std::string id) { return {std::move(id)}; }

template <class Builtin>
Subject subject_of(Builtin rule) {
  return Subject(parse_rule(rule.name));
}

/// The premise that asks only what makes a step a step: a ≥ 0, 0 ≤ r ≤ 2a, and two digits.
inline constexpr int every_step = 1;

template <class Number>
Number square(const Number& x) {
  return x * x;
}

/// N, from its parts and without the engine's c.
inline Term n_of(const Step<Term>& s) { return 100 * (s.a * s.a + s.r) + 10 * s.b1 + s.b0; }

inline Term implies(const Term& premise, const Term& conclusion) { return !premise || conclusion; }

template <class Statement>
Term for_every_digit(const Statement& holds) {
  Term all = 1;
  for (int d = 0; d <= 9; ++d) all = all && holds(Term(d));
  return all;
}

/// That 10a + d is the root of N.
inline Term is_root(const Step<Term>& s, const Term& d) {
  return square(10 * s.a + d) <= n_of(s) && n_of(s) < square(10 * s.a + d + 1);
}

template <class... Items, class Visitor>
void for_each_of(const std::tuple<Items...>& items, const Visitor& visit) {
  std::apply([&](const Items&... item) { (visit(item), ...); }, items);
}

template <class Range, class Visitor>
void for_each_of(const Range& items, const Visitor& visit) {
  for (const auto& item : items) visit(item);
}

/// A body that returns nothing is a RapidCheck property.
template <class Item, class Result>
Claim claim_of(const Heading& heading, const std::string& label,
               Result (*body)(const Item&, const ClaimContext&), const Item& item,
               const ClaimContext& context) {
  const auto check = [=, id = heading.id, &context] {
    if constexpr (std::is_void_v<Result>) {
      return check_at_random(id, context.settings, [&] { body(item, context); });
    } else {
      return body(item, context);
    }
  };
  return {heading, label, check, label == "exhaustive"};
}

}  // namespace fibsqrt::spec

// A macro's argument that is a name or a type cannot stand in brackets.
// NOLINTBEGIN(bugprone-macro-parentheses)

/// Declares the function `body`, registers one claim for each `item` of `items`, and leaves the
/// definition of `body` open for the braces that follow. Both the heading and the body see `item`
/// and `context`. It is static because the numbers in the names start anew in each compilation.
#define FIBSQRT_CLAIMS(body, label, Result, item, items, ...)                                  \
  template <class Item>                                                                        \
  static Result body(const Item& item, const ClaimContext& context);                           \
  const bool FIBSQRT_JOIN(body, _declared) =                                                   \
      declare(__FILE__, [](std::vector<Claim>& claims, const ClaimContext& context) {          \
        for_each_of(items, [&]<class Item>(const Item& item) {                                 \
          claims.push_back(claim_of(Heading{__VA_ARGS__}, label, &body<Item>, item, context)); \
        });                                                                                    \
      });                                                                                      \
  template <class Item>                                                                        \
  Result body([[maybe_unused]] const Item& item, [[maybe_unused]] const ClaimContext& context)

// NOLINTEND(bugprone-macro-parentheses)

#define FIBSQRT_PASTE(x, y) x##y
#define FIBSQRT_JOIN(x, y) FIBSQRT_PASTE(x, y)
#define FIBSQRT_FORM(...) FIBSQRT_CLAIMS(FIBSQRT_JOIN(claim_, __COUNTER__), __VA_ARGS__)

#define PROVED_FOR(...) FIBSQRT_FORM("proof", Outcome, __VA_ARGS__)
#define EXHAUSTIVE_FOR(...) FIBSQRT_FORM("exhaustive", Outcome, __VA_ARGS__)
#define RANDOM_FOR(...) FIBSQRT_FORM("random", void, __VA_ARGS__)
#define COMPUTED_FOR(...) FIBSQRT_FORM("paper", Outcome, __VA_ARGS__)
#define REPLAYED_FOR(...) FIBSQRT_FORM("case", Outcome, __VA_ARGS__)

#define PROVED(...) PROVED_FOR(once, std::tuple(0), __VA_ARGS__)
#define EXHAUSTIVE(...) EXHAUSTIVE_FOR(once, std::tuple(0), __VA_ARGS__)
#define RANDOM(...) RANDOM_FOR(once, std::tuple(0), __VA_ARGS__)
#define COMPUTED(...) COMPUTED_FOR(once, std::tuple(0), __VA_ARGS__)
