#include "harness/paper/printed_line.hpp"

#include <algorithm>
#include <map>

#include "fibsqrt/detail/fraction.hpp"
#include "harness/cases/replay.hpp"
#include "harness/formula/syntax.hpp"
#include "harness/rule/subject.hpp"
#include "harness/text/error.hpp"
#include "harness/text/text.hpp"

namespace fibsqrt::detail {
namespace {

using Values = std::vector<Rational>;

/// A line that refers to something that is not there is false, however it goes on.
struct Absent : std::runtime_error {
  using std::runtime_error::runtime_error;
};

BigInt whole(const Rational& value) {
  if (denominator(value) != 1) refuse("{} is not a whole number", value.str());
  return BigInt(numerator(value));
}

int small(const Rational& value) { return static_cast<int>(whole(value)); }

std::optional<bool> compare(const std::string& op, const Rational& x, const Rational& y) {
  if (op == "==") return x == y;
  if (op == "!=") return x != y;
  if (op == "<") return x < y;
  if (op == "<=") return x <= y;
  if (op == ">") return x > y;
  if (op == ">=") return x >= y;
  return std::nullopt;
}

class LineReader {
 public:
  std::string last_false;  ///< the latest comparison that came out false, with its values

  LineReader(const Case* example, const std::vector<Case>& cases) : cases_(cases) {
    if (example == nullptr) return;
    grid_ = computed_grid(*example);
    last_ = instance_of(example->n);
    names_ = {{"N", Rational(last_.n)},
              {"n", Rational(last_.n / 100)},
              {"a", Rational(last_.step.a)},
              {"r", Rational(last_.step.r)}};
    name_digits("b", last_.n);
    name_digits("a", oracle_root(last_.n));
  }

  Rational value(const Syntax& syntax) {
    const std::vector<Syntax>& parts = syntax.parts;
    switch (syntax.kind) {
      case Syntax::Kind::number: return {from_decimal(syntax.text)};
      case Syntax::Kind::name:
        if (!names_.contains(syntax.text)) refuse("unknown name {}", quote(syntax.text));
        return names_.at(syntax.text);
      case Syntax::Kind::let: return with(syntax.text, value(parts[0]), parts[1]);
      case Syntax::Kind::conditional: return value(parts[value(parts[0]) != 0 ? 1 : 2]);
      case Syntax::Kind::unary:
        if (syntax.text == "!") return value(parts[0]) == 0 ? 1 : 0;
        return value(parts[0]) * (syntax.text == "-" ? -1 : 1);
      case Syntax::Kind::call: return call(syntax);
      case Syntax::Kind::table: refuse("the ledger has no tables");
      case Syntax::Kind::binary: break;
    }
    if (is_comparison(syntax)) return chain(syntax) ? 1 : 0;
    if (syntax.text == "&&") return value(parts[0]) != 0 && value(parts[1]) != 0 ? 1 : 0;
    const Rational left = value(parts[0]);
    return arithmetic(syntax.text, left, value(parts[1]));
  }

 private:
  static bool is_comparison(const Syntax& syntax) {
    return syntax.kind == Syntax::Kind::binary && compare(syntax.text, 0, 0).has_value();
  }

  void name_digits(const std::string& letter, BigInt number) {
    for (int place = 0; number > 0; ++place, number /= 10) {
      names_[letter + std::to_string(place)] = Rational(number % 10);
    }
  }

  Rational with(const std::string& name, const Rational& bound, const Syntax& body) {
    const std::map<std::string, Rational> outer = names_;
    names_[name] = bound;
    Rational result = value(body);
    names_ = outer;
    return result;
  }

  /// "x == y <= z" is a chain, as on paper. Gives its first and last values if every link holds.
  std::optional<std::pair<Rational, Rational>> chain(const Syntax& syntax) {
    if (!is_comparison(syntax)) {
      const Rational single = value(syntax);
      return std::pair(single, single);
    }
    const auto left = chain(syntax.parts[0]);
    const auto right = left ? chain(syntax.parts[1]) : std::nullopt;
    if (!right) return std::nullopt;
    if (*compare(syntax.text, left->second, right->first)) {
      return std::pair(left->first, right->second);
    }
    last_false =
        fmt::format("{} {} {} is false", left->second.str(), syntax.text, right->first.str());
    return std::nullopt;
  }

  Rational arithmetic(const std::string& op, const Rational& x, const Rational& y) const {
    if (op == "+") return x + y;
    if (op == "-") return x - y;
    if (op == "*") return x * y;
    if (op == "/" && y == 0) throw Absent("it divides by zero");
    if (op == "/") return x / y;
    if (op == "@") return subscripted(whole(x), small(y));
    if (op != "^" || y < 0) refuse("the ledger has no such use of {}", quote(op));
    Rational result = 1;
    for (int i = 0; i < small(y); ++i) result *= x;
    return result;
  }

  /// The cells of a step from the left, without the root's second row.
  std::vector<Cell> cells_of(int step) const {
    std::map<int, Cell, std::greater<>> by_place;
    for (const Cell& cell : grid_.cells) {
      if (cell.step == step) by_place.emplace(cell.place, cell);
    }
    std::vector<Cell> cells;
    cells.reserve(by_place.size());
    for (const auto& entry : by_place) cells.push_back(entry.second);
    return cells;
  }

  Rational subscripted(const BigInt& digits, int step) const {
    std::string written;
    for (const Cell& cell : cells_of(step)) written += std::to_string(cell.digit);
    if (grid_.corner && grid_.corner->step == step) written = to_decimal(grid_.corner->value);
    if (written.find(to_decimal(digits)) == std::string::npos) {
      throw Absent(fmt::format("step {} writes {}, not {}", step,
                               written.empty() ? "nothing" : written, digits));
    }
    return {digits};
  }

  Rational over_digits(const Syntax& syntax) {
    std::vector<int> digits;
    for (int d = 0; d <= 9; ++d) {
      if (with(syntax.parts.at(0).text, d, syntax.parts.at(1)) != 0) digits.push_back(d);
    }
    if (syntax.text == "all") return digits.size() == 10 ? 1 : 0;
    if (digits.empty()) throw Absent("no digit meets the condition");
    return syntax.text == "largest" ? digits.back() : digits.front();
  }

  std::optional<Rational> about_table(const std::string& name, int argument) const {
    std::string digits;
    if (name == "row") {
      for (const Cell& cell : grid_.cells) {
        if (cell.row == argument) digits.insert(0, std::to_string(cell.digit));
      }
    } else if (name == "columns" || name == "place") {
      const std::vector<Cell> cells = cells_of(argument);
      if (name == "place" && !cells.empty()) return Rational(cells.back().place + 1);
      for (const Cell& cell : cells) digits += grid_.radicand_digit(cell.place);
    } else {
      return std::nullopt;
    }
    if (digits.empty()) throw Absent("the table has no such cells");
    return Rational(from_decimal(digits));
  }

  /// The engine's own eqs. 1 and 2 for a digit, and its estimates, at the case's last step.
  std::optional<Rational> about_rules(const std::string& name, const Rational& argument) const {
    if (name == "eq1" || name == "eq2") {
      const BigInt digit = whole(argument);
      const BigInt rest = residual(last_.step, digit);
      const bool met =
          name == "eq1" ? meets_eq1(rest) : meets_eq2(extended_root(last_.step, digit), rest);
      return Rational(met ? 1 : 0);
    }
    if (name != "eq4" && name != "eq5" && name != "eq5short") return std::nullopt;
    const auto rule = engine_rule(parse_rule(name == "eq5short" ? "eq5-short" : name));
    return Rational(rule(instance_of(whole(argument)).step).value_or(-1));
  }

  Rational count_cases(Book book, const Values& numbers) const {
    return std::count_if(numbers.begin(), numbers.end(), [&](const Rational& n) {
      return std::any_of(cases_.begin(), cases_.end(), [&](const Case& example) {
        return example.book == book && example.n == whole(n);
      });
    });
  }

  Rational call(const Syntax& syntax) {
    const std::string& name = syntax.text;
    if (name == "all" || name == "largest" || name == "smallest") return over_digits(syntax);
    Values x;
    for (const Syntax& part : syntax.parts) x.push_back(value(part));
    if (name == "join") {
      std::string digits;
      for (const Rational& part : x) digits += to_decimal(whole(part));
      return {from_decimal(digits)};
    }
    if (name == "same") return (x.at(0) != 0) == (x.at(1) != 0) ? 1 : 0;
    if (name == "floor") return {floor_of(x[0])};
    if (name == "sqrt") {
      const BigInt unit = power_of_ten(30);
      return ratio(oracle_root(whole(x[0]) * unit * unit), unit);
    }
    if (name == "in_abaci") return count_cases(Book::liber_abaci, x);
    if (name == "in_practica") return count_cases(Book::practica, x);
    if (name == "from_floor" || name == "from_ceiling") {
      const FractionOptions options{small(x.at(1)),
                                    name == "from_floor" ? Start::floor : Start::ceiling,
                                    x.size() > 2 ? small(x[2]) : 0};
      return approximate(whole(x[0]), options).back().value;
    }
    if (const auto result = about_rules(name, x[0])) return *result;
    if (const auto result = about_table(name, small(x[0]))) return *result;
    refuse("unknown function {}", quote(name));
  }

  const std::vector<Case>& cases_;
  Grid grid_;
  Instance last_;
  std::map<std::string, Rational> names_;
};

/// A bare number is no statement, and would pass for true.
bool is_statement(const Syntax& syntax) {
  if (syntax.kind == Syntax::Kind::let) return is_statement(syntax.parts[1]);
  if (syntax.text == "&&") return is_statement(syntax.parts[0]) && is_statement(syntax.parts[1]);
  if (syntax.text == "all") return is_statement(syntax.parts.back());
  return compare(syntax.text, 0, 0).has_value() || syntax.text == "same" || syntax.text == "eq1" ||
         syntax.text == "eq2";
}

}  // namespace

std::string fault_in_line(std::string_view line, const Case* example,
                          const std::vector<Case>& cases) {
  const Syntax syntax = parse_syntax(line);
  if (!is_statement(syntax)) refuse("{} states nothing", quote(line));
  LineReader reader(example, cases);
  try {
    if (reader.value(syntax) != 0) return "";
  } catch (const Absent& absent) {
    return absent.what();
  }
  const bool quantified = line.find("all(") != std::string_view::npos;
  if (quantified) return "it fails for some digit";
  return reader.last_false.empty() ? "it is false" : reader.last_false;
}

}  // namespace fibsqrt::detail
