#include "checker/printed_math/printed_line.hpp"

#include "checker/io/text.hpp"
#include "checker/printed_math/line_text.hpp"

namespace fibsqrt::detail {
namespace {

/// A line may take so much work, where an operation on small numbers counts 1.
constexpr std::size_t max_line_work = 200'000;

bool compare(const std::string& op, const Quantity& x, const Quantity& y) {
  const bool less = x.high() < y.low();
  const bool more = x.low() > y.high();
  if (!less && !more && !(x.is_exact() && y.is_exact()))
    refuse("the two sides agree in every decimal that was worked out; square them to decide");
  if (op == "==" || op == "!=") return (op == "!=") == (less || more);
  if (op == "<" || op == ">=") return (op == "<") == less;
  return (op == ">") == more;
}

std::string value_text(const Quantity& x) {
  if (x.is_exact()) return with_minus(x.low().str());
  const BigInt millionths = floor_of(abs(x.low()) * 1'000'000);
  return fmt::format("{}{}.{:06}…", x.low() < 0 ? "−" : "", BigInt(millionths / 1'000'000),
                     static_cast<int>(millionths % 1'000'000));
}

class LineReader {
 public:
  LineResult result;  ///< of the latest comparison that came out false
  int links_judged = 0;

  explicit LineReader(const LineContext& context) : scope_(context) {}

  bool holds(const Syntax& syntax) { return value(syntax).exact() != 0; }
  Quantity value(const Syntax& syntax) { return counted(uncounted_value(syntax)); }

 private:
  Quantity counted(Quantity found) {
    const Rational& x = found.high();
    const std::size_t words = msb(abs(BigInt(numerator(x))) + BigInt(denominator(x))) / 64;
    work_ += 1 + words * words / 16;
    if (work_ > max_line_work) refuse("the line takes too long to work out");
    return found;
  }

  Quantity uncounted_value(const Syntax& syntax) {
    const std::vector<Syntax>& parts = syntax.parts;
    switch (syntax.kind) {
      case Syntax::Kind::number: return {Rational(from_decimal(syntax.text))};
      case Syntax::Kind::name:
        return bound_.contains(syntax.text) ? bound_.at(syntax.text) : scope_.named(syntax.text);
      case Syntax::Kind::let: return with(syntax.text, value(parts[0]), parts[1]);
      case Syntax::Kind::conditional: return value(parts[holds(parts[0]) ? 1 : 2]);
      case Syntax::Kind::unary:
        if (syntax.text == "!") return truth_of(!holds(parts[0]));
        return arithmetic(syntax.text, {}, value(parts[0]));
      case Syntax::Kind::call: return call(syntax);
      case Syntax::Kind::table: refuse("a line has no tables");
      case Syntax::Kind::binary: break;
    }
    if (is_comparison(syntax)) return truth_of(chain_holds(Chain(syntax)));
    if (syntax.text == "&&") return truth_of(holds(parts[0]) && holds(parts[1]));
    if (syntax.text == "||") return truth_of(holds(parts[0]) || holds(parts[1]));
    if (syntax.text == "⇒") return truth_of(!holds(parts[0]) || holds(parts[1]));
    const Quantity left = value(parts[0]);
    return arithmetic(syntax.text, left, value(parts[1]));
  }

  Quantity with(const std::string& name, const Quantity& bound, const Syntax& body) {
    const std::map<std::string, Quantity> outer = bound_;
    bound_[name] = bound;
    Quantity found = value(body);
    bound_ = outer;
    return found;
  }

  /// One side of a relation: a value, or a list of them.
  using Side = std::vector<std::pair<const Syntax*, Quantity>>;

  Side side_of(const Syntax& syntax) {
    try {
      if (syntax.text != "list" || syntax.kind != Syntax::Kind::call)
        return {{&syntax, value(syntax)}};
      Side side;
      for (const Syntax& part : syntax.parts) side.emplace_back(&part, value(part));
      return side;
    } catch (const UndefinedValue&) {
      result.blamed = {{syntax.begin, syntax.end}};
      throw;
    }
  }

  /// The unit of the last digit that `written` shows, or of its last fraction.
  std::optional<Rational> last_unit(const Syntax& written) {
    if (written.text == "point" || written.text == "dots")
      return ratio(
          1, power_of_ten(static_cast<std::size_t>(small_whole(value(written.parts[1]), 0, 4000))));
    if (written.kind == Syntax::Kind::number) return 1;
    if (written.text == "+" || written.text == "-") return last_unit(written.parts.back());
    const Quantity term = value(written);
    return term.is_exact() ? std::optional(ratio(1, denominator(term.low()))) : std::nullopt;
  }

  /// Whether `shown`, which `written` gives, is x rounded or cut off at that unit. It is empty if
  /// there is none.
  std::optional<bool> is_near(const Quantity& x, const Syntax& written, const Quantity& shown) {
    std::optional<Rational> unit = shown.is_exact() ? last_unit(written) : std::nullopt;
    if (!unit) return std::nullopt;
    const Rational& y = shown.exact();
    // A whole number may have been rounded to tens or hundreds, if it ends in zeros.
    while (written.kind == Syntax::Kind::number && y > 10 * *unit - 1 &&
           denominator(Rational(y / (10 * *unit))) == 1 && x.is_exact())
      *unit *= 10;
    const Quantity size = y < 0 ? Quantity().with(x, std::minus<>()) : x;
    return compare(">=", size, Rational(abs(y) - *unit / 2)) &&
           compare("<", size, Rational(abs(y) + *unit));
  }

  /// x ≈ y, or x = 1.41…. It is empty if neither side shows how near they are.
  std::optional<bool> are_near(const Syntax& first, const Quantity& x, const Syntax& second,
                               const Quantity& y) {
    // An estimate of a digit is capped, and may be 1 off.
    if (first.kind == Syntax::Kind::name && first.text[0] == 'a' && names_a_digit(first.text))
      return abs(std::min<BigInt>(floor_of(y.low()), 9) - floor_of(x.low())) <= 1;
    if (is_iterate(first, y) || is_iterate(second, x)) return true;
    const std::optional<bool> forth = first.text == "dots" ? std::nullopt : is_near(x, second, y);
    const bool may_go_back =
        !forth || (first.parts.empty() && second.text != "dots") || first.text == "point";
    const std::optional<bool> back =
        may_go_back && forth != true ? is_near(y, first, x) : std::nullopt;
    return back ? back : forth;
  }

  /// Whether y is an iterate of §5 for the root that `root` takes.
  bool is_iterate(const Syntax& root, const Quantity& y) {
    if (root.text != "sqrt" || !y.is_exact()) return false;
    const Quantity n = value(root.parts[0]);
    for (int count = 1; count <= 3 && n.is_exact() && denominator(n.low()) == 1; ++count) {
      for (const char* start : {"from_floor", "from_ceiling"}) {
        if (scope_.call(start, {n, {count}}).exact() == y.exact()) return true;
      }
    }
    return false;
  }

  bool link_holds(const std::string& sign, const Side& left, const Side& right) {
    if (left.size() != right.size())
      refuse("a list can only be compared with a list of its length");
    for (std::size_t i = 0; i < left.size(); ++i) {
      const auto& [first, x] = left[i];
      const auto& [second, y] = right[i];
      const bool is_rough =
          sign == "≈" || (sign == "==" && (first->text == "dots" || second->text == "dots"));
      const std::optional<bool> holds =
          is_rough ? are_near(*first, x, *second, y) : compare(sign, x, y);
      result.skips_a_link = result.skips_a_link || !holds;
      links_judged += holds ? 1 : 0;
      if (holds == false) return false;
    }
    return true;
  }

  bool chain_holds(const Chain& chain) {
    std::vector<Side> sides{side_of(*chain.sides[0])};
    std::vector<std::size_t> broken;
    for (std::size_t i = 0; i < chain.signs.size(); ++i) {
      try {
        sides.push_back(side_of(*chain.sides[i + 1]));
        if (!link_holds(chain.signs[i], sides[i], sides[i + 1])) broken.push_back(i);
      } catch (const std::exception&) {
        if (broken.empty()) throw;
        break;  // the chain is false, however it goes on
      }
    }
    if (!broken.empty()) blame(chain, sides, broken);
    return broken.empty();
  }

  /// Of the two sides of a broken link, one whose value comes again in the chain is likely right.
  void blame(const Chain& chain, const std::vector<Side>& sides,
             const std::vector<std::size_t>& broken) {
    const auto shown = [&](const Side& side) {
      std::vector<std::string> values;
      for (const auto& part : side) values.push_back(value_text(part.second));
      return fmt::format(fmt::runtime(side.size() > 1 ? "({})" : "{}"), fmt::join(values, ", "));
    };
    const auto comes_again = [&](std::size_t i) {
      return std::ranges::count(sides, shown(sides[i]), shown) > 1;
    };
    result.blamed.clear();
    for (const std::size_t link : broken) {
      for (const auto& [own, other] : {std::pair(link, link + 1), std::pair(link + 1, link)}) {
        if (!comes_again(own) || comes_again(other))
          result.blamed.emplace_back(chain.sides[own]->begin, chain.sides[own]->end);
      }
    }
    const std::size_t i = broken.front();
    result.fault = fmt::format("the left side is {}, and the right side {}", shown(sides[i]),
                               shown(sides[i + 1]));
    if (chain.sides.size() > 2) {
      const Syntax link{
          Syntax::Kind::binary, chain.signs[i], 0, {*chain.sides[i], *chain.sides[i + 1]}};
      result.fault = fmt::format("in {}, {}", line_text(link), result.fault);
    }
  }

  Quantity arithmetic(const std::string& op, const Quantity& x, const Quantity& y) {
    if (op == "+") return x.with(y, std::plus<>());
    if (op == "-") return x.with(y, std::minus<>());
    if (op == "*") return x.with(y, std::multiplies<>());
    if (op == "/" && compare("==", y, {})) throw UndefinedValue("it divides by zero");
    if (op == "/") return x.with(y, std::divides<>());
    if (op == "%")
      return arithmetic("-", x, arithmetic("*", y, scope_.call("floor", {arithmetic("/", x, y)})));
    if (op == "@") return scope_.subscripted(x, y);
    if (op != "^") refuse("a line has no {}", quote(op));
    const int exponent = small_whole(y, -4000, 4000);
    Quantity power{1};
    for (int bit = 2048; bit > 0; bit /= 2) {
      power = counted(arithmetic("*", power, power));
      if ((std::abs(exponent) & bit) != 0) power = arithmetic("*", power, x);
    }
    return exponent < 0 ? arithmetic("/", {1}, power) : power;
  }

  Quantity over_digits(const Syntax& syntax) {
    const Syntax& name = syntax.parts[0];
    if (name.kind != Syntax::Kind::name) refuse("{} needs the name of a digit first", syntax.text);
    std::vector<int> digits;
    for (int d = 0; d <= 9; ++d) {
      if (with(name.text, {d}, syntax.parts[1]).exact() != 0) {
        digits.push_back(d);
      } else if (syntax.text == "all") {
        result.fault = fmt::format("it fails for {} = {}", name.text, d);
        return {};
      }
    }
    if (digits.empty()) throw UndefinedValue("no digit meets the condition");
    return {syntax.text == "all" ? 1 : (syntax.text == "largest" ? digits.back() : digits.front())};
  }

  Quantity call(const Syntax& syntax) {
    const std::string& name = syntax.text;
    const LineFunction& function = line_function(name);
    const std::size_t count = syntax.parts.size();
    if (count < function.least_arguments || count > function.most_arguments)
      refuse("{} cannot take {} argument{}", name, count, count == 1 ? "" : "s");
    if (name == "all" || name == "largest" || name == "smallest") return over_digits(syntax);
    std::vector<Quantity> arguments;
    arguments.reserve(count);
    for (const Syntax& part : syntax.parts) {
      // Leading zeros count among joined digits, as in 9₇00.
      if (name == "join" && part.kind == Syntax::Kind::number)
        arguments.resize(arguments.size() +
                         std::min(part.text.find_first_not_of('0'), part.text.size() - 1));
      arguments.push_back(value(part));
    }
    work_ += 100;
    result.fault.clear();
    return scope_.call(name, arguments);
  }

  LineScope scope_;
  std::map<std::string, Quantity> bound_;
  std::size_t work_ = 0;
};

/// A bare number is no statement, and would pass for true.
bool is_statement(const Syntax& syntax) {
  const auto all_parts = [&] {
    return std::all_of(syntax.parts.begin(), syntax.parts.end(), is_statement);
  };
  if (syntax.kind == Syntax::Kind::let) return is_statement(syntax.parts[1]);
  if (syntax.kind == Syntax::Kind::binary)
    return syntax.text == "&&" || syntax.text == "||" || syntax.text == "⇒" ? all_parts()
                                                                            : is_comparison(syntax);
  if (syntax.kind == Syntax::Kind::unary) return syntax.text == "!" && all_parts();
  if (syntax.kind != Syntax::Kind::call) return false;
  if (syntax.text == "all") return is_statement(syntax.parts.back());
  return syntax.text == "same" ? all_parts() : syntax.text == "eq1" || syntax.text == "eq2";
}

}  // namespace

Chain::Chain(const Syntax& relation) { add(relation); }

void Chain::add(const Syntax& part) {
  if (!is_comparison(part)) return sides.push_back(&part);
  add(part.parts[0]);
  signs.push_back(part.text);
  add(part.parts[1]);
}

LineResult evaluate_line(const Syntax& line, const LineContext& context) {
  if (!is_statement(line))
    refuse("{} states nothing: it needs =, < or the like", quote(line_text(line)));
  LineReader reader(context);
  LineResult& result = reader.result;
  try {
    if (!reader.holds(line)) {
      if (result.fault.empty()) result.fault = "it is false";
      return result;
    }
  } catch (const UndefinedValue& absent) {
    result.fault = absent.what();
    return result;
  }
  if (result.skips_a_link && reader.links_judged == 0)
    refuse("≈ does not say how near its sides are, since neither is a fraction");
  return {.skips_a_link = result.skips_a_link};
}

Quantity evaluate_side(const Syntax& side, const LineContext& context) {
  try {
    return LineReader(context).value(side);
  } catch (const UndefinedValue& absent) {
    refuse("{}", absent.what());
  }
}

}  // namespace fibsqrt::detail
