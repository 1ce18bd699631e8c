#include "harness/tests/random_formula.hpp"

#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <map>

#include "harness/generators/falsify.hpp"

namespace fibsqrt::detail {
namespace {

using Maybe = std::optional<BigInt>;

/// The step, and the values of the names that are bound.
struct Scope {
  Step<BigInt> step;
  std::vector<BigInt> bound;

  Scope with(const BigInt& value) const {
    Scope inner = *this;
    inner.bound.push_back(value);
    return inner;
  }
};

struct Piece {
  std::string text;
  int level;  ///< 0 for ?: and let, 1 to 6 for C's binary operators, 7 unary, 8 power, 9 atom
  std::function<Maybe(const Scope&)> meaning;

  /// Brackets only where the grammar needs them, so that precedence is put to the test.
  std::string at_least(int needed) const { return level >= needed ? text : "(" + text + ")"; }
};

Maybe reference_operation(const std::string& op, const BigInt& x, const BigInt& y) {
  if (op == "/" || op == "%") {
    if (y == 0) return std::nullopt;
    const BigInt rest = (x % y + y) % y;  // has the sign of y, as in Python
    return op == "%" ? rest : BigInt((x - rest) / y);
  }
  const std::map<std::string, BigInt> values{
      {"+", x + y},           {"-", x - y},   {"*", x * y},   {"<", x < y},
      {"<=", x <= y},         {">", x > y},   {">=", x >= y}, {"==", x == y},
      {"!=", x != y},         {"&&", y != 0}, {"||", y != 0}, {"min", std::min(x, y)},
      {"max", std::max(x, y)}};
  return values.at(op);
}

/// Builds a formula from a list of choices. A shorter list or smaller choices give a simpler one.
class Builder {
 public:
  explicit Builder(std::vector<std::uint8_t> choices) : choices_(std::move(choices)) {}

  Piece build(int depth, std::size_t names) {
    const std::size_t kind = depth == 0 ? 0 : pick(14);
    if (kind <= 1) return atom(names);
    if (kind <= 9) return binary(depth, names);
    if (kind == 10) return unary(depth, names);
    if (kind == 11) return conditional(depth, names);
    return kind == 12 ? let(depth, names) : search(depth, names);
  }

 private:
  std::size_t pick(std::size_t count) {
    return at_ < choices_.size() ? choices_[at_++] % count : 0;
  }

  Piece atom(std::size_t names) {
    const std::vector<std::pair<std::string, BigInt Step<BigInt>::*>> variables{
        {"a", &Step<BigInt>::a},
        {"r", &Step<BigInt>::r},
        {"b1", &Step<BigInt>::b1},
        {"b0", &Step<BigInt>::b0},
        {"c", &Step<BigInt>::c}};
    const std::vector<std::string> constants{
        "0", "1", "2", "5", "9", "20", "100", "16777215", "4294967296", "100000000000000000000"};
    const std::size_t index = pick(8 + 3 * names);
    if (index < 5) {
      return {variables[index].first, 9,
              [member = variables[index].second](const Scope& s) { return s.step.*member; }};
    }
    if (index >= 8) {
      const std::size_t name = (index - 8) / 3;
      return {"x" + std::to_string(name), 9, [=](const Scope& s) { return s.bound[name]; }};
    }
    const std::string& text = constants[pick(constants.size())];
    return {text, 9, [value = BigInt(text)](const Scope& /*scope*/) { return value; }};
  }

  Piece binary(int depth, std::size_t names) {
    const std::vector<std::pair<std::string, int>> operators{
        {"-", 5},  {"/", 6},  {"%", 6},  {"*", 6},   {"+", 5},  {"-", 5},
        {"/", 6},  {"<", 4},  {"<=", 4}, {">", 4},   {">=", 4}, {"==", 3},
        {"!=", 3}, {"&&", 2}, {"||", 1}, {"min", 9}, {"max", 9}};
    const std::size_t index = pick(operators.size());
    const std::string op = operators[index].first;
    const int level = operators[index].second;
    const Piece x = build(depth - 1, names);
    const Piece y = build(depth - 1, names);
    return {level == 9 ? op + "(" + x.text + ", " + y.text + ")"
                       : x.at_least(level) + " " + op + " " + y.at_least(level + 1),
            level, [=](const Scope& s) -> Maybe {
              const Maybe left = x.meaning(s);
              if (left && op == (*left == 0 ? "&&" : "||")) return *left == 0 ? 0 : 1;
              const Maybe right = left ? y.meaning(s) : std::nullopt;
              return right ? reference_operation(op, *left, *right) : std::nullopt;
            }};
  }

  Piece unary(int depth, std::size_t names) {
    const std::size_t kind = pick(4);
    const Piece x = build(depth - 1, names);
    const std::array texts{"-" + x.at_least(7), "!" + x.at_least(7), x.at_least(9) + "^2",
                           "abs(" + x.text + ")"};
    return {texts.at(kind), std::array{7, 7, 8, 9}.at(kind), [=](const Scope& s) -> Maybe {
              const Maybe v = x.meaning(s);
              return v ? Maybe(std::array<BigInt, 4>{-*v, *v == 0, *v * *v, abs(*v)}.at(kind)) : v;
            }};
  }

  Piece conditional(int depth, std::size_t names) {
    const Piece test = build(depth - 1, names);
    const Piece yes = build(depth - 1, names);
    const Piece no = build(depth - 1, names);
    return {test.at_least(1) + " ? " + yes.text + " : " + no.text, 0, [=](const Scope& s) -> Maybe {
              const Maybe v = test.meaning(s);
              return v ? (*v != 0 ? yes : no).meaning(s) : v;
            }};
  }

  Piece let(int depth, std::size_t names) {
    const Piece value = build(depth - 1, names);
    const Piece body = build(depth - 1, names + 1);
    return {"let x" + std::to_string(names) + " = " + value.text + "; " + body.text, 0,
            [=](const Scope& s) -> Maybe {
              const Maybe v = value.meaning(s);
              return v ? body.meaning(s.with(*v)) : v;
            }};
  }

  Piece search(int depth, std::size_t names) {
    const bool largest = pick(2) == 0;
    const Piece test = build(depth / 2, names + 1);
    return {(largest ? "largest(x" : "smallest(x") + std::to_string(names) + ", " + test.text + ")",
            9, [=](const Scope& s) -> Maybe {
              for (int i = 0; i <= 9; ++i) {
                const Maybe v = test.meaning(s.with(largest ? 9 - i : i));
                if (v != 0) return v ? Maybe(largest ? 9 - i : i) : v;
              }
              return std::nullopt;
            }};
  }

  std::vector<std::uint8_t> choices_;
  std::size_t at_ = 0;
};

RandomFormula formula_from(const std::vector<std::uint8_t>& choices) {
  const Piece piece = Builder(choices).build(4, 0);
  return {piece.text, [piece](const Step<BigInt>& step) { return piece.meaning({step, {}}); }};
}

}  // namespace

void expect_for_formulas(int one_in,
                         const std::function<std::string(const RandomFormula&)>& fault) {
  const Settings asked = Settings::from_environment();
  const auto choices =
      rc::gen::resize(rc::kNominalSize, rc::gen::arbitrary<std::vector<std::uint8_t>>());
  const auto search =
      falsify(choices, {asked.seed, std::max(1, asked.depth / one_in)},
              [&](const auto& picks) { return trial_of(fault(formula_from(picks)).empty()); });
  if (search.passed()) return;
  const RandomFormula shrunk = formula_from(search.failure.value());
  const std::string test = testing::UnitTest::GetInstance()->current_test_info()->name();
  ADD_FAILURE() << shrunk.text << "\n"
                << fault(shrunk) << "\nreplay: " << asked.replay("ctest -R " + test);
}

}  // namespace fibsqrt::detail
