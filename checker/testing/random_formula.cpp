#include "checker/testing/random_formula.hpp"

#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <map>

#include "checker/frontend/formula/formula.hpp"
#include "checker/testing/random_property.hpp"

namespace fibsqrt::detail {
namespace {

using Maybe = std::optional<BigInt>;

/// The step, and the values of the names that are bound.
struct Scope {
  Step<BigInt> step;
  std::vector<BigInt> bound;
  Workings* workings = nullptr;

  Maybe noted(Maybe value) const {
    if (value && workings != nullptr) workings->values.push_back(*value);
    return value;
  }

  Scope with(const BigInt& value) const {
    Scope inner = *this;
    inner.bound.push_back(value);
    return inner;
  }
};

constexpr int unary_level = 10;
constexpr int power_level = 11;
constexpr int atom_level = 12;

struct Piece {
  std::string text;
  int level;  ///< 0 for ?: and let, 1 to 9 for C's binary operators, then those below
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
    Piece piece = build_one(depth, names);
    piece.meaning = [meaning = piece.meaning](const Scope& s) { return s.noted(meaning(s)); };
    return piece;
  }

 private:
  Piece build_one(int depth, std::size_t names) {
    const std::size_t kind = depth == 0 ? 0 : pick(18);
    if (kind <= 1) return atom(names);
    if (kind <= 9) return binary(depth, names);
    if (kind == 10) return unary(depth, names);
    if (kind == 11) return conditional(depth, names);
    if (kind <= 13) return bitwise(depth, names);
    if (kind == 14) return table(depth, names);
    if (kind == 15) return leading(depth, names);
    return kind == 16 ? let(depth, names) : search(depth, names);
  }

  std::size_t pick(std::size_t count) {
    return at_ < choices_.size() ? choices_[at_++] % count : 0;
  }

  Piece atom(std::size_t names) {
    const std::vector<std::pair<std::string, BigInt Step<BigInt>::*>> variables{
        {"a", &Step<BigInt>::a},   {"r", &Step<BigInt>::r}, {"b1", &Step<BigInt>::b1},
        {"b0", &Step<BigInt>::b0}, {"c", &Step<BigInt>::c}, {"B", &Step<BigInt>::B}};
    const std::vector<std::string> constants{
        "0", "1", "2", "5", "9", "20", "100", "0xFFFFFF", "4294967296", "100000000000000000000"};
    const std::size_t index = pick(10 + 3 * names);
    if (index < 6) {
      return {variables[index].first, atom_level,
              [member = variables[index].second](const Scope& s) { return s.step.*member; }};
    }
    if (index == 6) {
      return {"N", atom_level, [](const Scope& s) {
                return (s.step.a * s.step.a + s.step.r) * s.step.B * s.step.B +
                       s.step.b1 * s.step.B + s.step.b0;
              }};
    }
    if (index >= 10) {
      const std::size_t name = (index - 10) / 3;
      return {"x" + std::to_string(name), atom_level,
              [=](const Scope& s) { return s.bound[name]; }};
    }
    const std::string& text = constants[pick(constants.size())];
    return {text, atom_level, [value = BigInt(text)](const Scope& /*scope*/) { return value; }};
  }

  Piece binary(int depth, std::size_t names) {
    const std::vector<std::pair<std::string, int>> operators{
        {"-", 8},           {"/", 9},  {"%", 9},  {"*", 9},
        {"+", 8},           {"-", 8},  {"/", 9},  {"<", 6},
        {"<=", 6},          {">", 6},  {">=", 6}, {"==", 6},
        {"!=", 6},          {"&&", 2}, {"||", 1}, {"min", atom_level},
        {"max", atom_level}};
    const std::size_t index = pick(operators.size());
    const std::string op = operators[index].first;
    const int level = operators[index].second;
    const Piece x = build(depth - 1, names);
    const Piece y = build(depth - 1, names);
    // Comparisons chain, so one within another needs brackets on either side.
    const int left_level = level == 6 ? level + 1 : level;
    return {level == atom_level ? op + "(" + x.text + ", " + y.text + ")"
                                : x.at_least(left_level) + " " + op + " " + y.at_least(level + 1),
            level, [=](const Scope& s) -> Maybe {
              const Maybe left = x.meaning(s);
              if (left && op == (*left == 0 ? "&&" : "||")) return *left == 0 ? 0 : 1;
              const Maybe right = left ? y.meaning(s) : std::nullopt;
              if (right && op == "%") s.noted(reference_operation("/", *left, *right));
              return right ? reference_operation(op, *left, *right) : std::nullopt;
            }};
  }

  Piece unary(int depth, std::size_t names) {
    const std::size_t kind = pick(4);
    const Piece x = build(depth - 1, names);
    const std::array texts{"-" + x.at_least(unary_level), "!" + x.at_least(unary_level),
                           x.at_least(atom_level) + (x.text.size() % 2 == 0 ? "^2" : " ** 2"),
                           "abs(" + x.text + ")"};
    return {texts.at(kind), std::array{unary_level, unary_level, power_level, atom_level}.at(kind),
            [=](const Scope& s) -> Maybe {
              const Maybe v = x.meaning(s);
              return v ? Maybe(std::array<BigInt, 4>{-*v, *v == 0, *v * *v, abs(*v)}.at(kind)) : v;
            }};
  }

  /// A shift or a mask, bit by bit in two's complement.
  Piece bitwise(int depth, std::size_t names) {
    const std::vector<std::pair<std::string, int>> operators{
        {"<<", 7}, {">>", 7}, {"&", 4}, {"|", 3}};
    const std::size_t kind = pick(4);
    const int k =
        kind < 2 ? std::array{0, 1, 3, 33}.at(pick(4)) : std::array{1, 6, 0xF5, -4}.at(pick(4));
    const Piece x = build(depth - 1, names);
    const int level = operators[kind].second;
    return {x.at_least(level) + " " + operators[kind].first + " " + std::to_string(k), level,
            [=](const Scope& s) -> Maybe {
              const Maybe v = x.meaning(s);
              if (!v) return std::nullopt;
              if (kind < 2 && s.workings != nullptr)
                s.workings->longest_shift = std::max(s.workings->longest_shift, k);
              if (kind < 2)
                return reference_operation(kind == 0 ? "*" : "/", *v,
                                           pow(BigInt(2), static_cast<unsigned>(k)));
              s.noted(k);
              // Above its low eight bits, the mask is all zeros or all ones.
              const auto low = static_cast<int>(*reference_operation("%", *v, 256));
              const BigInt high = *v - low;
              if (kind == 2) return (k < 0 ? high : BigInt(0)) + (low & k);
              return (k < 0 ? BigInt(-256) : high) + ((low | k) & 255);
            }};
  }

  Piece table(int depth, std::size_t names) {
    const Piece index = build(depth - 1, names);
    return {"[7, -2, 0, 300, 1, 1, 9, 4, 5][" + index.text + "]", atom_level,
            [=](const Scope& s) -> Maybe {
              const Maybe i = index.meaning(s);
              if (!i || *i < 0 || *i > 8) return std::nullopt;
              return std::array{7, -2, 0, 300, 1, 1, 9, 4, 5}.at(static_cast<std::size_t>(*i));
            }};
  }

  Piece leading(int depth, std::size_t names) {
    const auto digits = static_cast<unsigned>(1 + pick(3));
    const bool bits = pick(2) == 0;
    const Piece x = build(depth - 1, names);
    return {"unit(" + x.text + ", " + std::to_string(digits) + (bits ? ", 2)" : ")"), atom_level,
            [=](const Scope& s) -> Maybe {
              const Maybe v = x.meaning(s);
              if (!v || *v < 0) return std::nullopt;
              const BigInt radix = bits ? BigInt(2) : s.step.B;
              BigInt power = 1;
              while (*v / power >= pow(radix, digits)) power *= radix;
              return power;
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
            atom_level, [=](const Scope& s) -> Maybe {
              for (BigInt i = 0; i < s.step.B; ++i) {
                const BigInt digit = largest ? s.step.B - 1 - i : i;
                const Maybe v = test.meaning(s.with(digit));
                if (v != 0) return v ? Maybe(digit) : v;
              }
              return std::nullopt;
            }};
  }

  std::vector<std::uint8_t> choices_;
  std::size_t at_ = 0;
};

RandomFormula formula_from(const std::vector<std::uint8_t>& choices) {
  const Piece piece = Builder(choices).build(4, 0);
  return {piece.text,
          [piece](const Step<BigInt>& step) {
            return piece.meaning({step, {}});
          },
          [piece](const Step<BigInt>& step) {
            Workings workings;
            piece.meaning({step, {}, &workings});
            return workings;
          }};
}

}  // namespace

void expect_for_formulas(int one_in, const std::function<std::string(const RandomFormula&)>& fault,
                         const BigInt& B) {
  const auto choices = rc::gen::container<std::vector<std::uint8_t>>(
      60, rc::gen::resize(rc::kNominalSize, rc::gen::arbitrary<std::uint8_t>()));
  const auto property = [&] {
    std::vector<std::uint8_t> picks = *choices;
    std::rotate(picks.begin(), picks.begin() + static_cast<int>(B % 59), picks.end());
    const RandomFormula formula = formula_from(picks);
    try {
      parse_formula(formula.text, B);
    } catch (const std::invalid_argument& error) {
      RC_PRE(std::string_view(error.what()).find("too large") == std::string_view::npos);
    }
    if (const std::string text = fault(formula); !text.empty()) RC_FAIL(formula.text + "\n" + text);
  };
  // A property that is too slow to try often is also too slow to shrink for long.
  EXPECT_TRUE(holds_at_random(property, {one_in, 5'000 / one_in}));
}

}  // namespace fibsqrt::detail
