#include "checker/printed_math/line_scope.hpp"

#include "checker/contract/rules.hpp"
#include "checker/io/text.hpp"
#include "checker/manuscript/replay.hpp"
#include "checker/printed_math/line_text.hpp"

namespace fibsqrt::detail {
namespace {

constexpr std::size_t many = 1000;

constexpr std::array<LineFunction, 26> line_functions{{
    {"abs", 1, 1, ""},
    {"min", 2, 2, ""},
    {"max", 2, 2, ""},
    {"all", 2, 2, ""},
    {"largest", 2, 2, ""},
    {"smallest", 2, 2, ""},
    {"same", 2, 2, ""},
    {"floor", 1, 1, ""},
    {"ceil", 1, 1, ""},
    {"sqrt", 1, 1, ""},
    {"point", 2, 2, ""},
    {"dots", 2, 2, ""},
    {"list", 2, many, ""},
    {"join", 1, many, ""},
    {"place", 1, 1, "place(s) is the column where step s ends, from 1 at the right"},
    {"columns", 1, 1, "columns(s) are the digits of N in the columns of step s"},
    {"row", 1, 1, "row(−k) is the number in the k-th row under N"},
    {"eq1", 1, 1, "eq1(d) says that N − (10a + d)² ≥ 0"},
    {"eq2", 1, 1, "eq2(d) says that N − (10a + d)² ≤ 2(10a + d)"},
    {"eq4", 1, 1, "eq4(N) is ⌊(10r + β₁)/2a⌋ at the last step of N"},
    {"eq5", 1, 1, "eq5(N) is ⌊r/⌊2a/10⌋⌋ at the last step of N, or −1 if that divides by zero"},
    {"eq5short", 1, 1, "eq5short(N) is ⌊⌊r/10⌋/⌊2a/100⌋⌋ at the last step of N"},
    {"from_floor", 2, 3,
     "from_floor(N, k) is the k-th iterate of §5 from ⌊√N⌋; a third number scales N by that power "
     "of 100"},
    {"from_ceiling", 2, 3, "from_ceiling(N, k) is the k-th iterate of §5 from ⌈√N⌉"},
    {"in_abaci", 1, many, "in_abaci counts the numbers that are examples of Liber Abaci"},
    {"in_practica", 1, many, "in_practica counts the numbers that are examples of the Practica"},
}};

BigInt natural(const Quantity& value) {
  const Rational& exact = value.exact();
  if (denominator(exact) != 1 || exact < 0) refuse("{} is not a natural number", exact.str());
  return BigInt(numerator(exact));
}

/// Exact for the square of a fraction, and otherwise within 10^−60.
Quantity root_of_quantity(const Quantity& x) {
  if (x.low() < 0) refuse("a negative number has no square root");
  const auto root = [](const Rational& square, bool round_up) {
    const BigInt unit = BigInt(denominator(square)) * power_of_ten(60);
    const BigInt scaled = floor_of(square * unit * unit);
    const BigInt floor = floor_sqrt(scaled);
    return ratio(round_up && floor * floor != scaled ? BigInt(floor + 1) : floor, unit);
  };
  return {root(x.low(), false), root(x.high(), true)};
}

}  // namespace

bool is_line_function(std::string_view name) {
  return std::ranges::count(line_functions, name, &LineFunction::name) > 0;
}

const LineFunction& line_function(std::string_view name) {
  std::vector<std::string> names;
  for (const LineFunction& function : line_functions) {
    if (function.name == name) return function;
    names.emplace_back(function.name);
  }
  refuse("unknown function {}{}", quote(name), suggestion(name, names));
}

int small_whole(const Quantity& value, int least, int most) {
  const Rational& exact = value.exact();
  if (denominator(exact) != 1 || exact < least || exact > most)
    refuse("{} is no whole number from {} to {}", quote(exact.str()), least, most);
  return static_cast<int>(BigInt(numerator(exact)));
}

std::map<std::string, Quantity> names_of_iterates(const Rational& n, const Rational& start,
                                                  int last) {
  Iterate<Rational> it{start, n - start * start};
  std::map<std::string, Quantity> names{{"N", n}, {"a", start}, {"r", it.residual}};
  for (int i = 0; i <= last && start != 0; ++i, it = fibonacci_step(it))
    names.insert({{fmt::format("a_{}", i), it.value}, {fmt::format("r_{}", i), it.residual}});
  return names;
}

LineScope::LineScope(const LineContext& context) : context_(context) {
  const Case* const example = context.example;
  if (example == nullptr) return;
  grid_ = computed_grid(*example);
  last_ = last_step_of(example->n);
  names_ = {{"N", Rational(last_.n)},
            {"n", Rational(last_.n / 100)},
            {"a", Rational(last_.step.a)},
            {"r", Rational(last_.step.r)}};
  for (auto [letter, rest] : {std::pair("b", last_.n), std::pair("a", floor_sqrt(last_.n))}) {
    for (int place = 0; rest > 0; ++place, rest /= 10)
      names_[letter + std::to_string(place)] = Rational(rest % 10);
  }
  // The paper pairs the digits of N, so the first may be 0.
  if (const std::size_t length = to_decimal(last_.n).size(); length % 2 == 1)
    names_["b" + std::to_string(length)] = 0;
}

void LineScope::require_case(std::string_view what) const {
  if (names_.empty()) refuse("{} has a meaning only in a case, such as practica-864", what);
}

Quantity LineScope::named(const std::string& name) const {
  if (context_.names.contains(name)) return context_.names.at(name);
  require_case("the name " + quote(name));
  if (!names_.contains(name) && names_a_digit(name)) {
    throw UndefinedValue(fmt::format("{} has no digit {}", name[0] == 'a' ? "the root" : "N",
                                     (name[0] == 'a' ? "α" : "β") + subscript(name.substr(1))));
  }
  if (!names_.contains(name)) refuse("unknown name {}", quote(name));
  return names_.at(name);
}

/// From the left, without the root's second row.
std::vector<Cell> LineScope::cells_of(int step) const {
  std::map<int, Cell, std::greater<>> by_place;
  for (const Cell& cell : grid_.cells) {
    if (cell.step == step) by_place.emplace(cell.place, cell);
  }
  std::vector<Cell> cells;
  cells.reserve(by_place.size());
  for (const auto& entry : by_place) cells.push_back(entry.second);
  return cells;
}

Rational LineScope::subscripted(const Quantity& digits, const Quantity& step) const {
  require_case("a subscript");
  const int number = small_whole(step, 0, 1'000'000);
  std::string written;
  for (const Cell& cell : cells_of(number)) written += std::to_string(cell.digit);
  if (grid_.corner && grid_.corner->step == number) written = to_decimal(grid_.corner->value);
  if (context_.checks_subscripts &&
      written.find(to_decimal(natural(digits))) == std::string::npos) {
    throw UndefinedValue(fmt::format("step {} writes {}, not {}", number,
                                     written.empty() ? "nothing" : written, natural(digits)));
  }
  return digits.exact();
}

Rational LineScope::about_table(const std::string& name, int argument) const {
  std::string digits;
  if (name == "row") {
    for (const Cell& cell : grid_.cells) {
      if (cell.row == argument) digits.insert(0, std::to_string(cell.digit));
    }
  } else {
    const std::vector<Cell> cells = cells_of(argument);
    if (name == "place" && !cells.empty()) return cells.back().place + 1;
    for (const Cell& cell : cells) digits += grid_.radicand_digit(cell.place);
  }
  if (digits.empty()) throw UndefinedValue("the table has no such cells");
  return {from_decimal(digits)};
}

Rational LineScope::count_cases(Book book, const std::vector<Quantity>& numbers) const {
  return std::count_if(numbers.begin(), numbers.end(), [&](const Quantity& n) {
    return std::any_of(context_.cases->begin(), context_.cases->end(), [&](const Case& example) {
      return example.book == book && example.n == natural(n);
    });
  });
}

Quantity LineScope::call(const std::string& name, const std::vector<Quantity>& arguments) const {
  const Quantity& x = arguments.at(0);
  if (name == "join") {
    std::string digits;
    for (const Quantity& part : arguments) digits += to_decimal(natural(part));
    return {Rational(from_decimal(digits))};
  }
  if (name == "same") return truth_of((x.exact() != 0) == (arguments.at(1).exact() != 0));
  if (name == "min" || name == "max") {
    return x.with(arguments.at(1), [&](const Rational& p, const Rational& q) {
      return (p < q) == (name == "min") ? p : q;
    });
  }
  if (name == "abs") return call("max", {x, Quantity().with(x, std::minus<>())});
  if (name == "floor") return {Rational(floor_of(x.low())), Rational(floor_of(x.high()))};
  if (name == "ceil") return {Rational(-floor_of(-x.low())), Rational(-floor_of(-x.high()))};
  if (name == "list") refuse("a list can only be compared with a list of its length");
  if (name == "point" || name == "dots")
    return ratio(natural(x),
                 power_of_ten(static_cast<std::size_t>(small_whole(arguments.at(1), 0, 4000))));
  if (name == "sqrt") return root_of_quantity(x);
  if (name.starts_with("in_"))
    return count_cases(name == "in_abaci" ? Book::liber_abaci : Book::practica, arguments);
  if (name.starts_with("from_")) {
    const FractionOptions options{small_whole(arguments.at(1), 0, 64),
                                  name == "from_floor" ? Start::floor : Start::ceiling,
                                  arguments.size() > 2 ? small_whole(arguments[2], 0, 1000) : 0};
    return approximate(natural(x), options).back().value;
  }
  if (name.starts_with("eq4") || name.starts_with("eq5")) {
    const Rule rule = parse_rule(name == "eq5short" ? "eq5-short" : name);
    return {Rational(engine_rule(rule)(last_step_of(natural(x)).step).value_or(-1))};
  }
  require_case(name);
  if (!name.starts_with("eq")) return about_table(name, small_whole(x, -1'000'000, 1'000'000));
  const BigInt digit = natural(x);
  const BigInt rest = residual(last_.step, digit);
  return truth_of(name == "eq1" ? meets_eq1(rest)
                                : meets_eq2(extended_root(last_.step, digit), rest));
}

}  // namespace fibsqrt::detail
